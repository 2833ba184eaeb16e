"""A CSV table, however a spreadsheet or a person has saved it: its text, its header, its rows and their numbers."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from bevelcad.design.quantities import LENGTH_UNITS, read_angle, read_number
from bevelcad.design.text import decode, fold, shown
from bevelcad.errors import DesignError

KEY = "settings"
LARGEST_FILE = 1_000_000  # bytes
OWNERS = ("pair", "pinion", "gear")  # what the column `member` may hold
MEMBERS = OWNERS[1:]

_DEGREES = {"deg": 1.0, "°": 1.0, "degree": 1.0, "degrees": 1.0}
_UNITS = {
    "mm": LENGTH_UNITS,
    "deg": _DEGREES,
    "mm/rad": {f"{unit}/rad": factor for unit, factor in LENGTH_UNITS.items()},
    "1/rad": {"1/rad": 1.0},
    "1/rad2": {"1/rad2": 1.0, "1/rad²": 1.0, "1/rad^2": 1.0},
    "": {"": 1.0, "-": 1.0},
}
_HANDS = {"l": "left", "lh": "left", "r": "right", "rh": "right"}
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 1,234 and 1.234 mean either of two numbers
_DECIMAL = re.compile(r"[+-]?\d*([.,])\d+")


class Header(NamedTuple):
    line: int
    names: list[str]
    delimiter: str


class Row(NamedTuple):
    """A row of settings, in lower case."""

    line: int
    member: str
    flank: str
    name: str
    value: str
    unit: str

    def refusal(self, cause: str, remedy: str) -> DesignError:
        return DesignError(KEY, f"Line {self.line}: {cause}", remedy)


def file_text(path: Path, key: str = KEY, wanted: str = "settings.csv", largest: int = LARGEST_FILE) -> str:
    """`wanted` names the kind of file in a refusal."""
    try:
        if not path.is_file():
            raise DesignError(key, f"There is no file {str(path)!r}.", f"Give the path of a {wanted}.")
        with path.open("rb") as file:
            data = file.read(min(path.stat().st_size, largest) + 1)
    except OSError as error:
        cause = f"{str(path)!r} cannot be read: {error.strerror}."
        raise DesignError(key, cause, f"Give the path of a readable {wanted}.") from None
    if len(data) > largest:
        raise DesignError(key, f"The file is over {largest:,} bytes long.", f"Give the path of a {wanted}.")
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise DesignError(key, "The file is a workbook or a PDF, not CSV text.", "Save the sheet as CSV.")
    return decode(data, key)


def find_header(text: str, word: str, complete: Callable[[list[str]], bool]) -> Header | None:
    """The first line that holds `word` and whose cells are the `complete` names of the columns."""
    for number, line in enumerate(io.StringIO(text), 1):
        if word in fold(line):
            for delimiter in ",;\t|":
                names = [fold(cell).strip('" ') for cell in line.split(delimiter)]
                if complete(names):
                    return Header(number, names, delimiter)
    return None


def records(text: str, delimiter: str, key: str = KEY) -> Iterator[tuple[int, list[str]]]:
    """Each record with the number of its last line."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        for record in reader:
            yield reader.line_num, record
    except csv.Error as error:
        raise DesignError(key, f"Line {reader.line_num} is not CSV: {error}.", "Close its quotes.") from None


def settings_header(text: str, naming: str) -> Header | None:
    """`naming` is the column that names each row."""
    return find_header(text, naming, lambda names: all(names.count(name) == 1 for name in _columns(naming)))


def settings_rows(text: str, header: Header, naming: str) -> Iterator[Row]:
    """All rows but titles, comments and warnings."""
    columns, width, below_header = [header.names.index(name) for name in _columns(naming)], len(header.names), False
    for line, record in records(text, header.delimiter):
        cells = [fold(cell) for cell in record] + [""] * (width - len(record))
        row = Row(line, *(cells[column] for column in columns))
        if row[1:] == _columns(naming):
            below_header = True
        elif cells[0].startswith("#") or not (row.name or row.value) or row.name == "warning":
            continue
        elif below_header or row.member in OWNERS:  # anything else above the header is a title
            if any(cells[width:]):
                cause = f"The row {shown(row.name.upper() if naming == 'symbol' else row.name)} has more cells"
                raise row.refusal(
                    f"{cause} than the header.", "Write decimals with a point, and put text with commas in quotes."
                )
            yield row


def is_grouped(value: str) -> str | None:
    """The mark, if a value's could stand for decimals or thousands."""
    return match[1] if (match := _GROUPED.fullmatch(value)) else None


def decimal_marks(values: Iterable[str]) -> set[str]:
    """Those that the unambiguous numbers use."""
    return {match[1] for value in values if not is_grouped(value) and (match := _DECIMAL.fullmatch(value))}


def number_in(row: Row, unit: str, marks: set[str]) -> float:
    """A row's value in `unit`. `marks` are the file's decimal marks."""
    name, text = " ".join(filter(None, (row.member, row.flank, row.name))), row.value
    if row.unit not in _UNITS[unit]:
        remedy = f"Use {' or '.join(dict.fromkeys([unit, unit.replace('mm', 'in')]))}." if unit else "Leave it empty."
        cause = f"{name} cannot have the unit {shown(row.unit)}." if row.unit else f"{name} has no unit."
        raise row.refusal(cause, remedy)
    if mark := is_grouped(text):
        if (marks or {"."}) != {mark}:
            cause = f"The mark in {name}'s value {text} could stand for decimals or thousands."
            raise row.refusal(cause, f"Write {text}0 or {text.replace(mark, '')}.")
        text = text.replace(",", ".")
    factor = _UNITS[unit][row.unit]
    own = {word: same for word, same in _UNITS[unit].items() if same == factor}  # a cell may repeat its row's unit
    try:
        return read_angle(KEY, text) if unit == "deg" else read_number(KEY, text, own, factor)
    except DesignError as error:
        raise row.refusal(f"{name}: {error.cause}", "Give one finite number, in the row's unit.") from None


def hand_in(value: str) -> str:
    """Left or right, from a cell such as lh or right-hand. Any other word is left for the caller to refuse."""
    word = value.removesuffix("hand").strip(" -")
    return _HANDS.get(word, word)


def _columns(naming: str) -> tuple[str, ...]:
    return "member", "flank", naming, "value", "unit"
