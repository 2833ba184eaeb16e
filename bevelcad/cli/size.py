"""`bevelcad size`."""

from typing import TYPE_CHECKING, Annotated

import typer

from bevelcad.cli.common import AsJson, print_json

if TYPE_CHECKING:
    from bevelcad.synthesis.sizing import SizedPair

_KEYS_HELP = (
    "ratio=R or teeth=Z1,Z2; load.torque or load.power; load.speed; material; and any other design keys. "
    "For example: ratio=3 load.torque=120 load.speed=1450 material=case-hardened"
)


def size(
    words: Annotated[list[str], typer.Argument(metavar="KEYS", help=_KEYS_HELP, show_default=False)],
    as_json: AsJson = False,
) -> None:
    """List the smallest pairs that carry a load."""
    from bevelcad.cli.terminal import progress
    from bevelcad.design.read import parse_words

    source, keys = parse_words(words)
    with progress("Sizing the pair"):
        from bevelcad.synthesis import sizing

        found = sizing.size(source, **keys)
    if as_json:
        print_json(found.summary())
    else:
        _print_pairs(found.candidates)


def _print_pairs(pairs: tuple["SizedPair", ...]) -> None:
    from bevelcad.cli.terminal import plain_console, print_text_table
    from bevelcad.export import rating as tables

    console, first = plain_console(), pairs[0]
    inch, figures = first.design.units == "inch", tables.rating_summary(first.rating)
    console.print(
        f"{first.design.teeth[0]}/{first.design.teeth[1]} is the smallest. {figures['verdict']}", style="bold"
    )
    print_text_table(console, tables.sizes_table([pair.summary() for pair in pairs], inch))
    console.print("\nGive one of these lines to `bevelcad rate`, `check` or `build`:")
    for pair in pairs:
        console.print(f"  {pair.words}", soft_wrap=True)  # unbroken, to be copied
    for table in tables.assumed_tables(figures, inch):
        print_text_table(console, table)
    console.print("", *figures["notes"], sep="\n")
