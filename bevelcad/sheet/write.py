"""CSV for spreadsheets and shop programs: numbers in the design's units, and text that stays text."""

import csv
import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from bevelcad.design.quantities import INCH

DECIMALS = 9
# A spreadsheet that expects another delimiter starts a new cell in the middle of ours.
_FORMULA = re.compile(r"""(^|[,;|\t\n\r])([\s"]*)(?=[-+=@\uff0b\uff0d\uff1d\uff20])""")

# Excel misreads UTF-8 that has no byte-order mark, and other programs misread the mark.
_SPELLED = str.maketrans({"°": " deg", "µ": "u", "Ø": "dia. ", "×": "x", "−": "-", "–": "-"})

Cell = float | str


def in_units(value: float, unit: str, units: str) -> tuple[float, str]:
    """A value and its unit, with inches for mm if the design's `units` say so."""
    return (value / INCH, unit.replace("mm", "in")) if units == "inch" and "mm" in unit else (value, unit)


def figure(value: float, decimals: int) -> str:
    """Whole numbers as they are, and the rest to fixed decimals; empty for NaN."""
    if isinstance(value, int):
        return str(value)
    return f"{value:z.{decimals}f}" if math.isfinite(value) else ""


def write_csv(path: Path, rows: Iterable[Sequence[Cell]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [_FORMULA.sub(r"\1\2'", cell) if isinstance(cell, str) else figure(cell, DECIMALS) for cell in row]
            for row in map(_spelled, rows)
        )


def _spelled(row: Sequence[Cell]) -> Sequence[Cell]:
    """A warning's signs in ASCII. The user's own text stays as it is."""
    if len(row) > 2 and row[2] == "warning":
        return [cell.translate(_SPELLED) if isinstance(cell, str) else cell for cell in row]
    return row
