"""`bevelcad rate`."""

from typing import Annotated, Any

import typer

from bevelcad.cli.common import AsJson, Words, finish, load


def rate(
    design: Words,
    as_json: AsJson = False,
    full: Annotated[bool, typer.Option("--full", help="Add every factor of the calculation.")] = False,
) -> None:
    """Print stresses, safety factors and forces under the design's load."""
    pair = load(design)
    pair.rate()  # refuses what the summary would only warn of
    summary = pair.summary()
    if not as_json:
        _print_rating(summary, full)
    finish(summary, as_json)


def _print_rating(summary: dict[str, Any], full: bool) -> None:
    from bevelcad.cli.terminal import plain_console, print_text_table
    from bevelcad.export import rating as tables

    console, figures, inch = plain_console(), summary["rating"], summary["design"]["units"] == "inch"
    console.print(f"{summary['design']['name']}: {figures['verdict']}", style="bold")
    console.print(tables.load_line(figures, inch))
    for table in (tables.strength_table(figures, inch), tables.force_table(figures, inch)):
        print_text_table(console, table)
    console.print(f"\n{tables.SIGNS}")
    for table in tables.assumed_tables(figures, inch) + [tables.factor_table(figures)] * full:
        print_text_table(console, table)
    console.print("", *figures["notes"], sep="\n")
