"""`bevelcad correct`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from bevelcad.cli.common import AsJson, Words, finish

_FLANKS = ("concave", "convex")
_DECIMALS = {"mm": 4, "deg": 4, "mm/rad": 4, "in": 5, "in/rad": 5}
_RATIO_DECIMALS = 7


def correct(
    design: Words,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help="The output folder. Default: exports/NAME-corrected."),
    ] = None,
    cut_from: Annotated[
        Path | None, typer.Option(metavar="SHEET", help="The earlier corrected sheet that cut the measured part.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Write setting sheets that cancel a measured part's errors."""
    from bevelcad.cli.terminal import progress
    from bevelcad.design.read import parse_words, read_design
    from bevelcad.design.write import folder_name

    request = read_design(*parse_words(design))
    from bevelcad.correction import Correction

    with progress("Correcting the settings"):
        found = Correction(request, cut_from)
        files = found.export(output or Path("exports", f"{folder_name(request.name)}-corrected"))
    summary = found.summary()
    if not as_json:
        for member, figures in summary["correction"].items():
            _print_changes(member, figures, summary["design"]["units"])
        print(*files, sep="\n")
    finish(summary, as_json)


def _print_changes(member: str, figures: Mapping[str, Any], units: str) -> None:
    from rich import box
    from rich.table import Table

    from bevelcad.cli.terminal import plain_console
    from bevelcad.sheet.symbols import SYMBOLS
    from bevelcad.sheet.write import in_units

    print(f"{member.title()}: {figures['before']:.1f} µm RMS as measured, {figures['after']:.1f} µm predicted.")
    if not figures["changes"]:
        print("No change of a machine setting would gain more than the measurement's own scatter.\n")
        return
    table = Table("Setting", "Flank", box=box.SIMPLE_HEAD, show_edge=False)
    for heading in ("Change", "Set to"):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_column("")
    for flank in ("both", *_FLANKS):
        for symbol, changes in figures["changes"].items():
            if change := (changes if isinstance(changes, Mapping) else {"both": changes}).get(flank):
                row = SYMBOLS[symbol]
                factor, unit = in_units(1.0, row.unit or "", units)
                decimals = _DECIMALS.get(unit, _RATIO_DECIMALS)
                value = figures[flank.replace("both", "concave")][symbol]
                numbers = f"{factor * change:+.{decimals}f}", f"{factor * value:z.{decimals}f}"
                table.add_row(f"{symbol}  {row.name}", flank, *numbers, unit)
    plain_console().print(table, "")
