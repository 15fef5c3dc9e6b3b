"""What a command has to say, and its exit status."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from ..core.base.errors import InputError
from ..core.base.messages import say
from ..core.files.outputs import Backup

SIZED, SIZED_WITH_ERRORS, REFUSED = 0, 1, 2


class Outcome(NamedTuple):
    status: int
    text: str
    written: tuple[Path, ...] = ()
    read: tuple[Path, ...] = ()
    figures: dict[str, float | str | None] | None = None  # for a batch's summary
    backups: tuple[Backup, ...] = ()
    is_json: bool = False


def refusal(refused: InputError, lang: str, file: Path | None = None) -> Outcome:
    """One line, which names the file unless the sentence itself does."""
    key = (
        "summary.refused" if file is None or refused.message.values.get("file") == str(file) else "summary.refused-file"
    )
    line = " ".join(say(key, lang, file=str(file), reason=refused.message).splitlines())
    return Outcome(REFUSED, line, figures={"message": refused.message.text(lang)})


def told(path: Path, outcome: Outcome, lang: str) -> Outcome:
    """With the drawing's name above it, and its outputs below."""
    if outcome.status == REFUSED:
        return outcome
    written = say("summary.written", lang, files=[str(target) for target in outcome.written])
    lines = [str(path), *outcome.text.splitlines(), written, *backup_lines(outcome.backups, lang)]
    return outcome._replace(text="\n  ".join(lines))


def backup_lines(backups: Iterable[Backup], lang: str) -> list[str]:
    """A line for each file of the user's that was kept under another name."""
    return [backup.message.text(lang) for backup in backups]
