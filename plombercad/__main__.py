"""`plombercad` and `python -m plombercad` start here."""

from .cli.stopping import run_until_stopped


def main() -> None:
    """Run the command line. It is imported only once Ctrl-C is taken care of, as that takes a while."""
    run_until_stopped(_command_line)


def _command_line() -> None:
    from .cli import main as command_line

    command_line.main()


if __name__ == "__main__":
    main()
