"""`bevelcad check`."""

from typing import Annotated

import typer

from bevelcad.cli.common import AsJson, Words, finish, load


def check(
    design: Words,
    as_json: AsJson = False,
    full: Annotated[bool, typer.Option("--full", help="Add every key, figure and machine setting.")] = False,
) -> None:
    """Print the main dimensions and the warnings."""
    summary = load(design).summary()
    if not as_json:
        from bevelcad.cli.dimensions import print_everything, print_main, print_measured

        print_main(summary)
        print_measured(summary)
        if full:
            print_everything(summary)
    finish(summary, as_json)
