"""The `plombercad` command. It imports the engine only once there is work for it."""

import io
import sys
from collections.abc import Callable, Sequence
from contextlib import closing, nullcontext
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import click

from .. import __version__
from ..core.base.errors import InputError
from ..core.base.gc_pause import collection_paused
from ..core.base.messages import LANGUAGES, Language, Locale, say
from ..core.calculators.forms import FORMS, Field
from .outcome import INTERRUPTED, REFUSED, Outcome, backup_lines, refusal
from .process_tuning import exit_at_once, on_roomy_stack, prepare_process
from .progress_line import progress_shown
from .stopping import is_stopping

# Values are checked by the engine, so that each refusal is one sentence in the user's language.
# This is how the help shows the value of each option.
_SAMPLE_VALUES = {
    "config": "FILE",
    "method": "NAME",
    "methods": "NAME,NAME",
    "material": "NAME",
    "pressure": "3bar",
    "tap-pressure": "1bar",
    "origin": "X,Y[,Z]",
    "region": "X1,Y1,X2,Y2",
    "units": "mm|cm|m|in|ft",
    "view": "plan|elevation",
    "layout": "branch|manifold",
    "building": "TYPE",
    "losses": "equivalent-length|percent",
    "friction": "colebrook|flamant|hazen-williams|dtu|fair-whipple-hsiao",
    "format": "dxf,json,html,pdf,xlsx,csv,inp,ifc,bcf",
    "paper": "A3",
    "scale": "1:50",
    "label": '"{label} {flow}"',
    "prices": "FILE",
    "objective": "price|pipe-price|mass|hot-volume",
    "checks-off": "CODE,CODE",
    "drainage": "en-12056-2|dtu-60.11|ipc|upc|npc",
    "drain-material": "NAME",
    "rainfall": "100mm/h",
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
    "tap-pressure",
    "origin",
    "region",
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
    """Run the command that `arguments` give, or else the process's own, and exit with its status."""
    owns_process = arguments is None
    if owns_process:
        prepare_process()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old console may lack Ø
    lang = _language(arguments)
    try:
        status = on_roomy_stack(
            partial(_commands(lang).main, arguments or ["--help"], "plombercad", standalone_mode=False)
        )
    except click.ClickException as misuse:
        click.echo(say("summary.misuse", lang, reason=misuse.format_message()), err=True)
        status = REFUSED
    except click.Abort:
        status = INTERRUPTED
    if owns_process and not is_stopping():
        exit_at_once(status or 0)
    sys.exit(status)


def _language(arguments: list[str]) -> Language:
    """Find the language ahead of click, as the help and click's own refusals need it."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    asked = next((value.lower() for flag, value in pairwise(words) if flag == "--lang"), "")
    return next((language for language in LANGUAGES if language == asked), "en")


def _commands(lang: Locale) -> click.Group:
    """Build every command, with its help in this language."""

    def options(*names: str) -> list[click.Parameter]:
        return [_option(name, lang) for name in (*names, *_WORDING)]

    def command(name: str, run: Callable[..., int], *parameters: click.Parameter) -> click.Command:
        about = say(f"about.{name}", lang)
        return click.Command(name.removeprefix("calc-"), params=list(parameters), callback=run, help=about)

    file = click.Argument(["file"])
    paths = click.Argument(["paths"], nargs=-1, required=True, metavar="PATH...")
    as_json = click.Option(["--json"], is_flag=True, help=say("help.json", lang))
    force = click.Option(["--force"], is_flag=True, help=say("help.force", lang))
    optimise = click.Option(["--optimise/--no-optimise"], default=None, help=say("help.optimise", lang))

    calculators = []
    for name, form in FORMS.items():
        fields = [_calculator_option(field, lang) for field in form]
        calculators.append(command(f"calc-{name}", partial(_calc, lang, name), *fields, *options("config"), as_json))
    outfall = click.Option(["--outfall"], multiple=True, metavar="X,Y[,Z]", help=say("help.outfall", lang))
    for_drains = [_option("drainage", lang), outfall, _option("drain-material", lang), _option("rainfall", lang)]
    for_sizing = [*for_drains, *options(*_FOR_DRAWINGS, "paper", "scale", "label", "objective")]
    for_inspecting = [outfall, *options("drainage", "config", "units", "origin", "region", "view", "out")]
    heater = click.Option(["--heater"], multiple=True, metavar="X,Y", help=say("help.heater", lang))
    for_laying = [heater, _option("layout", lang)]
    commands = [
        command("design", partial(_drawings, lang, "design"), paths, *for_laying, *for_sizing, force, optimise),
        command("size", partial(_drawings, lang, "size"), paths, *for_sizing, force, optimise),
        command("check", partial(_drawings, lang, "check"), paths, *for_drains, *options(*_FOR_DRAWINGS), force),
        command("inspect", partial(_inspect, lang), file, *for_inspecting, as_json),
        command("compare", partial(_compare, lang), file, *options("methods", *_FOR_ANY_NETWORK), as_json),
        command("template", partial(_template, lang), file, *options("drainage")),
        click.Group("calc", calculators, help=say("about.calc", lang)),
    ]
    group = click.Group(
        commands=commands, help=say("about.main", lang), context_settings={"help_option_names": ["-h", "--help"]}
    )
    return click.version_option(__version__, prog_name="plombercad", help=say("help.version", lang))(group)


def _option(name: str, lang: Locale) -> click.Option:
    about = say(f"help.{name}", lang)
    return click.Option([f"--{name}"], metavar=_SAMPLE_VALUES[name], default=_DEFAULTS.get(name), help=about)


def _calculator_option(field: Field, lang: Locale) -> click.Option:
    return click.Option(
        [f"--{field.name}"],
        multiple=field.is_repeated,
        required=field.is_required,
        metavar=f'"{field.example}"',
        help=say(f"ask.{field.name}", lang),
    )


def _tell(outcome: Outcome, lang: Locale) -> int:
    """Print an outcome, and return its exit status."""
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


def _run_and_tell(run: Callable[[], Outcome], lang: Locale, file: str = "") -> int:
    """The progress of the work is shown if it is on a `file`."""
    try:
        with progress_shown(Path(file), lang) if file else nullcontext():
            outcome = run()
        return _tell(outcome, lang)
    except InputError as refused:
        return _tell(refusal(refused, lang), lang)


# Click calls the functions below with each option as a keyword, and each returns the exit status.


def _drawings(lang: Locale, command: str, /, paths: tuple[str, ...], **typed: Any) -> int:
    with collection_paused(keeps_all=True):
        from .drawings_command import run_drawings
        from .options import Options

    with closing(run_drawings(command, [Path(path) for path in paths], Options(**typed), lang)) as outcomes:
        return max(_tell(outcome, lang) for outcome in outcomes)


def _inspect(lang: Locale, /, file: str, **typed: Any) -> int:
    from .inspect_command import run_inspection
    from .options import Options

    return _run_and_tell(partial(run_inspection, Path(file), Options(**typed), lang), lang, file)


def _compare(lang: Locale, /, file: str, **typed: Any) -> int:
    from .compare_command import run_comparison
    from .options import Options

    return _run_and_tell(partial(run_comparison, Path(file), Options(**typed)), lang, file)


def _template(lang: Locale, /, file: str, **typed: Any) -> int:
    from .options import Options
    from .small_commands import run_template

    return _run_and_tell(partial(run_template, Path(file), Options(**typed), lang), lang)


def _calc(lang: Locale, name: str, /, **typed: Any) -> int:
    from .options import Options
    from .small_commands import run_calculator

    entries = {field.name: typed.pop(field.name) for field in FORMS[name]}
    return _run_and_tell(partial(run_calculator, name, entries, Options(**typed)), lang)
