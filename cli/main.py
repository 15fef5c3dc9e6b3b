"""The `plombercad` command. It imports the engine only once there is work for it."""

import atexit
import gc
import io
import sys
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import click

from .. import __version__
from ..core.base.errors import InputError
from ..core.base.gc_pause import collection_paused
from ..core.base.messages import LANGUAGES, say
from ..core.calculators.forms import FORMS, Field
from .outcome import REFUSED, Outcome, backup_lines, refusal
from .stopping import is_stopping

# Values are checked by the engine, so that each refusal is one sentence in the user's language.
_OPTIONS = {
    "config": "FILE",
    "method": "NAME",
    "methods": "NAME,NAME",
    "material": "NAME",
    "pressure": "3bar",
    "origin": "X,Y[,Z]",
    "units": "mm|cm|m|in|ft",
    "view": "plan|elevation",
    "building": "TYPE",
    "losses": "equivalent-length|percent",
    "friction": "colebrook|flamant|hazen-williams|dtu",
    "format": "dxf,json,html,pdf,xlsx,csv,inp,ifc",
    "paper": "A3",
    "scale": "1:50",
    "label": '"{label} {flow}"',
    "prices": "FILE",
    "objective": "price|mass|hot-volume",
    "checks-off": "CODE,CODE",
    "out": "DIR",
    "jobs": "N",
    "timeout": "SECONDS",
    "scheduler": "ADDRESS",
    "unit-system": "metric|imperial",
    "lang": "en|fr",
}
_DEFAULTS = {"out": "."}
_FOR_ANY_NETWORK = (
    "config",
    "material",
    "pressure",
    "origin",
    "units",
    "view",
    "building",
    "losses",
    "friction",
    "checks-off",
)
_FOR_DRAWINGS = ("method", *_FOR_ANY_NETWORK, "format", "prices", "out", "jobs", "timeout", "scheduler")
_WORDING = ("unit-system", "lang")


def main(arguments: Sequence[str] | None = None) -> None:
    if arguments is None:
        # The process is ending, so a last search for garbage would only keep the user waiting.
        atexit.register(gc.freeze)
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old console may lack Ø
    lang = _language(arguments)
    try:
        status = _commands(lang).main(arguments or ["--help"], "plombercad", standalone_mode=False)
    except click.ClickException as misuse:
        click.echo(say("summary.misuse", lang, reason=misuse.format_message()), err=True)
        status = REFUSED
    except click.Abort:
        status = 130
    sys.exit(status)


def _language(arguments: list[str]) -> str:
    """Read ahead of click, as the help and click's own refusals need it."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    asked = words[words.index("--lang") + 1].lower() if "--lang" in words[:-1] else ""
    return asked if asked in LANGUAGES else "en"


def _commands(lang: str) -> click.Group:
    def options(*names: str) -> list[click.Parameter]:
        return [
            click.Option([f"--{n}"], metavar=_OPTIONS[n], default=_DEFAULTS.get(n), help=say(f"help.{n}", lang))
            for n in (*names, *_WORDING)
        ]

    def command(name: str, run: Callable[..., int], *parameters: click.Parameter) -> click.Command:
        return click.Command(
            name.split("-")[-1], params=list(parameters), callback=run, help=say(f"about.{name}", lang)
        )

    def asked(field: Field) -> click.Parameter:
        shown: dict[str, Any] = {"metavar": f'"{field.example}"', "help": say(f"ask.{field.name}", lang)}
        return click.Option([f"--{field.name}"], multiple=field.is_repeated, required=field.is_required, **shown)

    file, paths = click.Argument(["file"]), click.Argument(["paths"], nargs=-1, required=True, metavar="PATH...")
    as_json = click.Option(["--json"], is_flag=True, help=say("help.json", lang))
    force = click.Option(["--force"], is_flag=True, help=say("help.force", lang))
    optimise = click.Option(["--optimise/--no-optimise"], default=None, help=say("help.optimise", lang))
    calculators = [
        command(
            f"calc-{name}", partial(_other, lang, "calculator", name), *map(asked, form), *options("config"), as_json
        )
        for name, form in FORMS.items()
    ]
    commands = [
        command(
            "size",
            partial(_drawings, lang, "size"),
            paths,
            *options(*_FOR_DRAWINGS, "paper", "scale", "label", "objective"),
            force,
            optimise,
        ),
        command("check", partial(_drawings, lang, "check"), paths, *options(*_FOR_DRAWINGS), force),
        command(
            "inspect",
            partial(_other, lang, "inspection"),
            file,
            *options("config", "units", "origin", "view", "out"),
            as_json,
        ),
        command("compare", partial(_other, lang, "comparison"), file, *options("methods", *_FOR_ANY_NETWORK), as_json),
        command("template", partial(_other, lang, "template"), file, *options()),
        click.Group("calc", calculators, help=say("about.calc", lang)),
    ]
    group = click.Group(
        commands=commands, help=say("about.main", lang), context_settings={"help_option_names": ["-h", "--help"]}
    )
    return click.version_option(__version__, prog_name="plombercad", help=say("help.version", lang))(group)


def _tell(outcome: Outcome, lang: str) -> int:
    if is_stopping() and outcome.status == REFUSED:
        raise click.Abort
    if outcome.is_json:
        # A program reads it, and expects UTF-8 whatever the console's own encoding is.
        click.echo(outcome.text.encode("utf-8", errors="replace"))
        for line in backup_lines(outcome.backups, lang):
            click.echo(line, err=True)
    else:
        click.echo(outcome.text, err=outcome.status == REFUSED)
    return outcome.status


def _drawings(lang: str, command: str, /, paths: tuple[str, ...], **options: Any) -> int:
    with collection_paused():
        from .drawings_command import run_drawings

    with closing(run_drawings(command, [Path(path) for path in paths], options, lang)) as outcomes:
        return max(_tell(outcome, lang) for outcome in outcomes)


def _other(lang: str, function: str, /, *arguments: str, **options: Any) -> int:
    from . import other_commands

    try:
        return _tell(getattr(other_commands, function)(*arguments, options, lang), lang)
    except InputError as refused:
        return _tell(refusal(refused, lang), lang)
