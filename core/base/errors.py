"""The one exception that bad input raises."""

from collections.abc import Collection
from difflib import get_close_matches

from .messages import Message


class InputError(ValueError):
    """An input was refused. `code` is stable; the text names the cause and the cure."""

    def __init__(self, code: str, /, **values: object) -> None:
        super().__init__(code)
        self.code = code
        self.message = Message(f"error.{code}", **values)

    def __str__(self) -> str:
        return self.message.text()


def nearest(word: str, known: Collection[str]) -> str:
    return get_close_matches(word.lower(), known, n=1, cutoff=0)[0]


def choose(name: str, value: object, known: Collection[str]) -> str:
    """`value` as one of `known`, whatever its case; anything else is refused."""
    word = str(value).strip().lower()
    if word not in known:
        raise InputError("unknown-value", name=name, value=str(value), known=list(known))
    return word
