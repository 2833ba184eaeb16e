"""The command line. Each command imports what it needs, so that `--help` is immediate."""

import io
import sys
from typing import Annotated

import typer

from bevelcad.cli import build, check, contact, correct, identify, rate, setup, size
from bevelcad.errors import BevelcadError, DesignError

app = typer.Typer(
    help="Spiral bevel and hypoid gears: solids, drawings and machine settings.",
    epilog="Try: bevelcad build teeth=13,35 module=3",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def main() -> None:
    """Run a command. The exit status is 0 when done, 2 for refused input, and 1 for any other failure."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a narrow code page must not fail a finished build
    try:
        app(prog_name="bevelcad")
    except (BevelcadError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, DesignError) else 1)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"bevelcad {version('bevelcad')}")
        raise typer.Exit


@app.callback()
def _options(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version and exit.")
    ] = False,
) -> None:
    """Carries the options that come before a command."""


for _command in (
    build.build,
    check.check,
    contact.contact,
    rate.rate,
    size.size,
    correct.correct,
    identify.identify,
    setup.new,
    setup.examples,
    setup.install_freecad,
):
    app.command()(_command)
