"""The cells of a setting sheet, however a spreadsheet or a person has saved it, as values in mm and degrees."""

import csv
import difflib
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from bevelcad.cutting.passes import MOST_PASSES
from bevelcad.cutting.setup import SIDES
from bevelcad.design.quantities import LENGTH_UNITS, read_angle, read_number
from bevelcad.design.text import decode, fold, shown
from bevelcad.errors import DesignError
from bevelcad.sheet.order import flank_name, parsed
from bevelcad.sheet.symbols import SHEET_FORMAT, SYMBOLS

KEY = "settings"
LARGEST_FILE = 1_000_000  # bytes
MEMBERS = ("pair", "pinion", "gear")

_COLUMNS = ("member", "flank", "symbol", "value", "unit")
_DEGREES = {"deg": 1.0, "°": 1.0, "degree": 1.0, "degrees": 1.0}
_UNITS = {
    "mm": LENGTH_UNITS,
    "deg": _DEGREES,
    "mm/rad": {f"{unit}/rad": factor for unit, factor in LENGTH_UNITS.items()},
    "1/rad": {"1/rad": 1.0},
    "1/rad2": {"1/rad2": 1.0, "1/rad²": 1.0, "1/rad^2": 1.0},
    "": {"": 1.0, "-": 1.0},
}
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 1,234 and 1.234 mean either of two numbers
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+")


class Place(NamedTuple):
    """What a row is about. `flank` is empty for a whole member or the pair."""

    member: str
    flank: str
    symbol: str

    def __str__(self) -> str:
        return " ".join(filter(None, self))


class _Row(NamedTuple):
    line: int
    member: str
    flank: str
    symbol: str
    value: str
    unit: str

    def refusal(self, cause: str, remedy: str) -> DesignError:
        return DesignError(KEY, f"Line {self.line}: {cause}", remedy)


def read_values(path: Path) -> dict[Place, float | str]:
    """Every row but the warnings. A setting given for both flanks appears under each."""
    rows = list(_rows(_text(path)))
    numbers = [row.value for row in rows if not _GROUPED.fullmatch(row.value)]
    marks = {match[1] for number in numbers if (match := _DECIMAL.fullmatch(number))}
    # A newer format may have rows that this one does not know, so it is named before they are.
    for row in rows:
        if row.symbol == "FORMAT" and _value(row, marks) != SHEET_FORMAT:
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


def _text(path: Path) -> str:
    try:
        if not path.is_file():
            raise DesignError(KEY, f"There is no file {str(path)!r}.", "Give the path of a settings.csv.")
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        cause = f"{str(path)!r} cannot be read: {error.strerror}."
        raise DesignError(KEY, cause, "Give the path of a readable settings.csv.") from None
    if len(data) > LARGEST_FILE:
        raise DesignError(KEY, f"The file is over {LARGEST_FILE:,} bytes long.", "Give the path of a settings.csv.")
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise DesignError(KEY, "The file is a workbook or a PDF, not CSV text.", "Save the sheet as CSV.")
    return decode(data, KEY)


def _rows(text: str) -> Iterator[_Row]:
    header, delimiter = _header(text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    columns, below_header = [header.index(name) for name in _COLUMNS], False
    try:
        for record in reader:
            cells = [fold(cell) for cell in record] + [""] * (len(header) - len(record))
            member, flank, symbol, value, unit = (cells[column] for column in columns)
            row = _Row(reader.line_num, member, flank, symbol.upper(), value, unit)
            if (member, flank, symbol, value, unit) == _COLUMNS:
                below_header = True
            elif cells[0].startswith("#") or not (symbol or value) or row.symbol == "WARNING":
                continue
            elif below_header or member in MEMBERS:  # anything else above the header is a title
                if any(cells[len(header) :]):
                    cause = f"The row {shown(row.symbol)} has more cells than the header."
                    raise row.refusal(cause, "Write decimals with a point, and put text with commas in quotes.")
                yield row
    except csv.Error as error:
        raise DesignError(KEY, f"Line {reader.line_num} is not CSV: {error}.", "Close its quotes.") from None


def _header(text: str) -> tuple[list[str], str]:
    """The header's names and the delimiter between them."""
    for line in text.split("\n"):
        if "symbol" not in line.lower():
            continue
        for delimiter in ",;\t|":
            names = [fold(cell).strip('" ') for cell in line.split(delimiter)]
            if all(names.count(name) == 1 for name in _COLUMNS):
                return names, delimiter
    raise DesignError(
        KEY,
        f"No line of the file names the columns {', '.join(_COLUMNS)}, once each.",
        "Start from the settings.csv that `bevelcad build` writes, and keep its header.",
    )


def _places(row: _Row) -> list[Place]:
    if row.symbol not in SYMBOLS:
        near = difflib.get_close_matches(row.symbol[:20], SYMBOLS, 1)
        remedy = f"Did you mean {near[0]}?" if near else "Delete it, or start it with #."
        raise row.refusal(f"The row {shown(row.symbol)} is unknown.", remedy)
    if row.member not in MEMBERS:
        raise row.refusal(f"{row.symbol} is for an unknown member, {shown(row.member)}.", "Use pinion, gear or pair.")
    if not row.flank:
        return [Place(row.member, "", row.symbol)]
    if not (named := parsed(row.flank)):
        remedy = f"Use concave, convex or both; for a roughing pass, after rough-, rough2- and so on to {MOST_PASSES}."
        raise row.refusal(f"{row.symbol} is for an unknown flank, {shown(row.flank)}.", remedy)
    roughing, sides = named
    return [Place(row.member, flank_name(roughing, side), row.symbol) for side in SIDES if sides in (side, "both")]


def _value(row: _Row, marks: set[str]) -> float | str:
    """`marks` are the decimal marks that the file's unambiguous numbers use."""
    unit, text = SYMBOLS[row.symbol].unit, row.value
    if unit is None:
        return text
    name = " ".join(filter(None, (row.member, row.flank, row.symbol)))
    if row.unit not in _UNITS[unit]:
        remedy = f"Use {' or '.join(dict.fromkeys([unit, unit.replace('mm', 'in')]))}." if unit else "Leave it empty."
        cause = f"{name} cannot have the unit {shown(row.unit)}." if row.unit else f"{name} has no unit."
        raise row.refusal(cause, remedy)
    if grouped := _GROUPED.fullmatch(text):
        if (marks or {"."}) != {grouped[1]}:
            cause = f"The mark in {name}'s value {text} could stand for decimals or thousands."
            raise row.refusal(cause, f"Write {text}0 or {text.replace(grouped[1], '')}.")
        text = text.replace(",", ".")
    factor = _UNITS[unit][row.unit]
    own = {word: same for word, same in _UNITS[unit].items() if same == factor}  # a cell may repeat its row's unit
    try:
        return read_angle(KEY, text) if unit == "deg" else read_number(KEY, text, own, factor)
    except DesignError as error:
        raise row.refusal(f"{name}: {error.cause}", "Give one finite number, in the row's unit.") from None
