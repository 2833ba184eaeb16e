"""The sheet round the view: frame (ISO 5457), title block, tables and notes."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from bevelcad.export.drawing.lettering import TEXT, fitted
from bevelcad.export.drawing.pen import LEFT, RIGHT, Pen
from bevelcad.export.drawing.space import Box
from bevelcad.export.drawing.tables import Rows

_COLUMN = 122.0  # mm: the width of the tables and the title block
_LINE = 5.0
_TITLE_ROW = 12.0


@dataclass(frozen=True)
class Title:
    """The title block's entries, as DXF text."""

    name: str
    number: str
    part: str
    material: str
    scale: str
    sheet: str


def frame(sheet: complex) -> Box:
    return Box.between(20 + 10j, sheet - (10 + 10j))


def view_area(sheet: complex, notes: int) -> Box:
    """What the tables and notes leave of the frame."""
    inner = frame(sheet)
    return Box.between(inner.low + complex(2, 4 + _LINE * notes), inner.high - complex(_COLUMN + 2, 2))


def under_tables(sheet: complex, data: Rows, points: Rows) -> Box:
    """What the tables leave above the title block. Its height is negative if they do not fit."""
    inner = frame(sheet)
    low = complex(inner.high.real - _COLUMN, inner.low.imag + 3 * _TITLE_ROW)
    return Box.between(low, inner.high - 1j * _LINE * (len(data) + len(points) + 4))


def draw_border(pen: Pen, sheet: complex, title: Title, data: Rows, points: Rows, notes: Sequence[str]) -> None:
    inner = frame(sheet)
    pen.loop("TABLES", Box.between(0j, sheet).corners)
    pen.loop("FRAME", inner.corners)
    top = _table(pen, inner.high - _COLUMN, f"GEAR DATA ({pen.units.name})", data, (68, 54))
    heading = "CONTOUR POINTS: X is a diameter, Z runs from datum B"
    _table(pen, top - 0.5j * _LINE, heading, [("To the end of", "X", "Z", "Radius"), *points], (44, 27, 27, 24))
    for index, note in enumerate(reversed(notes)):
        pen.text(note, inner.low + complex(4, 4 + _LINE * index))
    _title_block(pen, complex(inner.high.real - _COLUMN, inner.low.imag), title)


def _table(pen: Pen, corner: complex, heading: str, rows: Rows, columns: Sequence[float]) -> complex:
    """From its top left corner; returns its bottom left one."""
    walls, bottom = [0, *accumulate(columns)], corner - 1j * _LINE * (len(rows) + 1)
    pen.loop("TABLES", Box.between(bottom, corner + _COLUMN).corners)
    pen.text(heading, corner + complex(1.5, -_LINE / 2))
    for wall in walls[1:-1]:
        pen.line("TABLES", corner + wall - 1j * _LINE, bottom + wall)
    for number, row in enumerate(rows, 1):
        left = corner - 1j * _LINE * number
        pen.line("TABLES", left, left + _COLUMN)
        for index, cell in enumerate(row):
            if cell:
                words, height = fitted(cell, columns[index] - 3, TEXT)
                x, align = (walls[index + 1] - 1.5, RIGHT) if index else (1.5, LEFT)
                pen.text(words, left + complex(x, -_LINE / 2), align, height)
    return bottom


def _title_block(pen: Pen, corner: complex, title: Title) -> None:
    """From its bottom left corner."""
    cells = (
        (0, 2, 76, "Title", title.name, 5.0),
        (76, 2, 46, "Drawing number", title.number, 3.5),
        (0, 1, 52, "Part", title.part, 3.5),
        (52, 1, 70, "Material", title.material, 3.5),
        (0, 0, 26, "Scale", title.scale, 3.5),
        (26, 0, 26, "Units", pen.units.name, 3.5),
        (52, 0, 40, "Sheet", title.sheet, 3.5),
    )
    for x, row, wide, label, words, height in cells:
        low = corner + complex(x, row * _TITLE_ROW)
        pen.loop("TABLES", Box.between(low, low + complex(wide, _TITLE_ROW)).corners)
        pen.text(label, low + complex(1.5, _TITLE_ROW - 2), height=1.8)
        if words:
            words, height = fitted(words, wide - 3, height)
            pen.text(words, low + complex(1.5, 4.6), height=height)
    pen.loop("FRAME", Box.between(corner, corner + complex(_COLUMN, 3 * _TITLE_ROW)).corners)
    _first_angle_symbol(pen, corner + complex(107, _TITLE_ROW / 2))


def _first_angle_symbol(pen: Pen, centre: complex) -> None:
    """ISO 5456-2: a truncated cone, and to its right the view of its small end."""
    pen.loop("EDGES", [centre + corner for corner in (-9 + 1.75j, -9 - 1.75j, -2 - 3.5j, -2 + 3.5j)])
    for radius in (1.75, 3.5):
        pen.circle("EDGES", centre + 5, radius)
    pen.line("CENTRE", centre - 11, centre + 10.5)
    pen.line("TABLES", centre + 5 - 4.8j, centre + 5 + 4.8j)
