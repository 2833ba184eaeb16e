"""Reading a measurement of a member's flanks: points in the part frame, or deviations on the inspection grid."""

import math
import re
from dataclasses import dataclass
from operator import itemgetter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from bevelcad.arrays import Floats
from bevelcad.cutting.setup import SIDES
from bevelcad.design.quantities import LENGTH_UNITS, read_number
from bevelcad.design.text import fold, shown
from bevelcad.errors import DesignError
from bevelcad.sheet.table import MEMBERS, Header, decimal_marks, file_text, find_header, is_grouped, records

LARGEST_FILE, MOST_POINTS = 200_000_000, 1_000_000  # bytes and rows
_FURTHEST = 1e9  # any number: beyond this, squares and casts would overflow long before it made sense
_POINT, _CELL = ("x", "y", "z"), ("column", "row", "deviation")
_LENGTH = re.compile(r"(x|y|z|deviation)(?:[ _/]*[(\[]? *([a-z]+) *[)\]]?)?")


@dataclass(frozen=True)
class Measurement:
    """One entry for each row of the file, in mm. It has points, deviations or both."""

    key: str  # of the design, for refusals
    lines: NDArray[np.int64]
    sides: NDArray[np.int64]
    points: Floats | None  # (n, 3)
    cells: NDArray[np.int64] | None  # (n, 2): column and row, from 1
    deviations: Floats | None  # positive is excess material


def read_measurement(path: Path, member: str, bare_unit: float = 1.0) -> Measurement:
    """The rows for `member`. `bare_unit` is the length in mm of a coordinate whose column names no unit."""
    key = f"{member}.measured"
    text = file_text(path, key, "file of measured flanks", LARGEST_FILE)
    header = find_header(text, "flank", lambda names: "flank" in names and bool(_wanted(list(map(_meaning, names)))))
    if header is None:
        raise DesignError(
            key,
            "No line of the file names the columns flank, x_mm, y_mm and z_mm, or flank, column, row and deviation_um.",
            "Add such a header; the flank grids that `bevelcad build` writes are a model.",
        )
    meanings = list(map(_meaning, header.names))
    wanted = _wanted(meanings)
    for name in ("member", "flank", *wanted):
        if meanings.count(name) > 1:
            raise DesignError(key, f"Line {header.line} names the column {name} twice.", "Delete one of the two.")
    places = [meanings.index(name) for name in wanted]
    lines, sides, rows = _rows(text, header, places, member, key)
    factors = [_factor(header.names[place], bare_unit, key) for place in places]
    numbers = dict(zip(wanted, (_numbers(rows, lines, wanted, key) * factors).T, strict=True))
    points = np.column_stack([numbers[name] for name in _POINT]) if "x" in numbers else None
    if "deviation" not in numbers:
        return Measurement(key, np.array(lines), np.array(sides), points, None, None)
    cells = np.column_stack([numbers["column"], numbers["row"]])
    if (wrong := ((cells < 1) | (cells % 1 != 0)).any(1)).any():
        cause = f"Line {lines[wrong.argmax()]}: its column or row is not a whole number from 1."
        raise DesignError(key, cause, "Count columns from 1 at the toe, and rows from 1 at the root.")
    return Measurement(key, np.array(lines), np.array(sides), points, cells.astype(np.int64), numbers["deviation"])


def _meaning(name: str) -> str:
    match = _LENGTH.fullmatch(name)
    return match[1] if match and (match[2] is None or match[2] in LENGTH_UNITS) else name


def _wanted(meanings: list[str]) -> list[str]:
    return [name for group in (_POINT, _CELL) if set(group) <= set(meanings) for name in group]


def _factor(name: str, bare_unit: float, key: str) -> float:
    if not (match := _LENGTH.fullmatch(name)):
        return 1.0
    if name == "deviation":
        raise DesignError(key, "The column deviation names no unit.", "Call it deviation_um, or deviation_mm.")
    return LENGTH_UNITS[match[2]] if match[2] else bare_unit


def _rows(
    text: str, header: Header, places: list[int], member: str, key: str
) -> tuple[list[int], list[int], list[tuple[str, ...]]]:
    """The line, the side and the wanted cells of each of this member's rows."""
    width, flank = len(header.names), header.names.index("flank")
    owner = header.names.index("member") if "member" in header.names else None
    lines, sides, pick = [], [], itemgetter(*places)
    rows: list[tuple[str, ...]] = []
    for line, record in records(text, header.delimiter, key):
        record += [""] * (width - len(record))
        side, cells = SIDES.get(record[flank]) or SIDES.get(fold(record[flank])), pick(record)
        if record[0].startswith("#") or not "".join(cells).strip():
            continue
        if side is None:
            if line <= header.line or fold(record[flank]) == "flank":  # a title, or the header again
                continue
            cause = f"Line {line}: the flank {shown(record[flank])} is unknown."
            raise DesignError(key, cause, "Use concave or convex, or start the line with #.")
        if len(record) > width and "".join(record[width:]).strip():
            raise DesignError(key, f"Line {line} has more cells than the header.", "Write decimals with a point.")
        if owner is not None and (name := fold(record[owner])) != member:
            if name in MEMBERS:
                continue
            raise DesignError(key, f"Line {line}: the member {shown(name)} is unknown.", "Use pinion or gear.")
        if len(rows) == MOST_POINTS:
            raise DesignError(key, f"The file has over {MOST_POINTS:,} points.", "Thin the scan: a thousand are ample.")
        lines.append(line)
        sides.append(side)
        rows.append(cells)
    if not rows:
        raise DesignError(key, f"The file has no rows for the {member}.", "Check that it is this member's file.")
    return lines, sides, rows


def _numbers(rows: list[tuple[str, ...]], lines: list[int], names: list[str], key: str) -> Floats:
    """Shape (rows, columns). Plain numbers with one decimal mark are converted at once, and the rest one by one."""
    cells = [cell for row in rows for cell in row]
    joined = "\0".join(cells)
    if "_" not in joined and not ("." in joined and "," in joined):
        try:
            numbers = np.array(joined.replace(",", ".").split("\0"), float)
            if (np.abs(numbers) < _FURTHEST).all():
                return numbers.reshape(len(rows), -1)
        except ValueError:
            pass
    cells = [fold(cell) for cell in cells]
    marks = decimal_marks(cells)
    return np.array(
        [
            _number(cell, marks, f"Line {lines[at // len(names)]}, {names[at % len(names)]}", key)
            for at, cell in enumerate(cells)
        ]
    ).reshape(len(rows), -1)


def _number(cell: str, marks: set[str], place: str, key: str) -> float:
    if (mark := is_grouped(cell)) and (marks or {"."}) != {mark}:
        cause = f"{place}: the mark in {cell} could stand for decimals or thousands."
        raise DesignError(key, cause, "Use one decimal mark throughout, and none for thousands.")
    try:
        number = read_number(key, cell.replace(",", "."))
    except DesignError:
        number = math.inf
    if abs(number) >= _FURTHEST:
        cause = f"{place}: {shown(cell)} is not a usable number." if cell else f"{place}: the value is missing."
        raise DesignError(key, cause, "Give a plain number in the column's unit, or delete the line.")
    return number
