"""The one exception that bad input raises, and the check of a word against those that are allowed."""

from collections.abc import Collection
from difflib import get_close_matches
from typing import TypeVar, cast

from .messages import Message

_Word = TypeVar("_Word", bound=str)


class InputError(ValueError):
    """An input was refused. `code` is stable; the text names the cause and the cure."""

    def __init__(self, code: str, /, **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.message = Message(f"error.{code}", **values)

    def __str__(self) -> str:
        return self.message.text()


def nearest(word: str, known: Collection[str]) -> str:
    """Return the known word that is most like a misspelt one."""
    return get_close_matches(word.lower(), known, n=1, cutoff=0)[0]


def choose(name: str, value: object, known: Collection[_Word]) -> _Word:
    """Return the word of `known` that `value` spells, in any case. Anything else is refused as a bad `name`."""
    word = str(value).strip().lower()
    if word not in known:
        raise InputError("unknown-value", name=name, value=str(value), known=list(known))
    return cast(_Word, word)


def choose_flag(name: str, value: object) -> bool:
    """Return a value that is true or false, or a text that spells either. Anything else is refused as a bad `name`."""
    return choose(name, value, ("true", "false")) == "true"
