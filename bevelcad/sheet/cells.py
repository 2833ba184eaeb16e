"""The cells of a setting sheet, however a spreadsheet or a person has saved it, as values in mm and degrees."""

import difflib
from pathlib import Path
from typing import NamedTuple

from bevelcad.cutting.passes import MOST_PASSES
from bevelcad.cutting.setup import SIDES
from bevelcad.design.text import shown
from bevelcad.errors import DesignError
from bevelcad.sheet.order import flank_name, parsed
from bevelcad.sheet.symbols import SHEET_FORMAT, SYMBOLS
from bevelcad.sheet.table import KEY, OWNERS, Row, decimal_marks, file_text, number_in, settings_header, settings_rows


class Place(NamedTuple):
    """What a row is about. `flank` is empty for a whole member or the pair."""

    member: str
    flank: str
    symbol: str

    def __str__(self) -> str:
        return " ".join(filter(None, self))


def read_values(path: Path) -> dict[Place, float | str]:
    """Every row but the warnings. A setting given for both flanks appears under each."""
    rows = _rows(file_text(path))
    marks = decimal_marks(row.value for row in rows)
    # A newer format may have rows that this one does not know, so it is named before they are.
    for row in rows:
        if row.name == "FORMAT" and _value(row, marks) != SHEET_FORMAT:
            cause = f"The sheet is in FORMAT {shown(row.value)}, and this version reads format {SHEET_FORMAT}."
            raise row.refusal(cause, "Upgrade bevelcad, or undo the edit of that row.")
    values: dict[Place, float | str] = {}
    lines: dict[Place, int] = {}
    for row in rows:
        for place in _places(row):
            if place in lines:
                raise row.refusal(f"The row {place} repeats line {lines[place]}.", "Delete one of the two.")
            values[place], lines[place] = _value(row, marks), row.line
    return values


def _rows(text: str) -> list[Row]:
    if (header := settings_header(text, "symbol")) is None:
        raise DesignError(
            KEY,
            "No line of the file names the columns member, flank, symbol, value, unit, once each.",
            "Start from the settings.csv or basic_settings.csv that `bevelcad build` writes, and keep its header.",
        )
    return [row._replace(name=row.name.upper()) for row in settings_rows(text, header, "symbol")]


def _places(row: Row) -> list[Place]:
    if row.name not in SYMBOLS:
        near = difflib.get_close_matches(row.name[:20], SYMBOLS, 1)
        remedy = f"Did you mean {near[0]}?" if near else "Delete it, or start it with #."
        raise row.refusal(f"The row {shown(row.name)} is unknown.", remedy)
    if row.member not in OWNERS:
        raise row.refusal(f"{row.name} is for an unknown member, {shown(row.member)}.", "Use pinion, gear or pair.")
    if not row.flank:
        return [Place(row.member, "", row.name)]
    if not (named := parsed(row.flank)):
        remedy = f"Use concave, convex or both; for a roughing pass, after rough-, rough2- and so on to {MOST_PASSES}."
        raise row.refusal(f"{row.name} is for an unknown flank, {shown(row.flank)}.", remedy)
    roughing, sides = named
    return [Place(row.member, flank_name(roughing, side), row.name) for side in SIDES if sides in (side, "both")]


def _value(row: Row, marks: set[str]) -> float | str:
    """`marks` are the decimal marks that the file's unambiguous numbers use."""
    unit = SYMBOLS[row.name].unit
    return row.value if unit is None else number_in(row, unit, marks)
