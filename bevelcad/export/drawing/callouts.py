"""Datums (ISO 5459), run-out frames (ISO 1101), surface finish (ISO 1302) and remarks, each on a leader."""

from collections.abc import Sequence
from itertools import product

from bevelcad.blank.contour import Segment
from bevelcad.export.drawing.lettering import TEXT, width
from bevelcad.export.drawing.pen import CENTRE, Pen
from bevelcad.export.drawing.profile import Profile
from bevelcad.export.drawing.space import Box, Space

Anchor = tuple[complex, complex]  # a point on paper, and the unit direction in which a leader leaves it
_CELL = 5.5
_LAYER = "TOLERANCES"
_REACHES = (5, 7, 10, 14, 19, 25, 32, 40, 50, 65, 80)  # mm on paper
_SLANTS = (1, 0.6 + 0.8j, 0.6 - 0.8j)


def anchors(pen: Pen, profile: Profile, surface: Segment) -> list[Anchor]:
    """Places on a surface, in the upper half of the section and then the lower, facing out of the metal."""
    surface, upper = profile.body.contour.named(surface.name) or surface, []
    for share in (0.5, 0.25, 0.75):
        before, point, after = (profile.place(tuple(surface.at(share + step))) for step in (-0.01, 0, 0.01))
        upper.append((point, -1j * (after - before) / abs(after - before)))
    lower = [(point.conjugate(), outward.conjugate()) for point, outward in upper]
    return [(pen.paper(point), outward) for point, outward in upper + lower]


def draw_datum(pen: Pen, space: Space, letter: str, places: Sequence[Anchor]) -> None:
    foot, tail, box = _settle(space, places, _CELL, _CELL)
    away = (tail - foot) / abs(tail - foot)
    pen.triangle(_LAYER, foot + 1.4j * away, foot - 1.4j * away, foot + 2.4 * away)
    pen.line(_LAYER, foot, tail)
    pen.loop(_LAYER, box.corners)
    pen.text(letter, box.centre, CENTRE)


def draw_runout(pen: Pen, space: Space, value: str, datum: str, places: Sequence[Anchor]) -> None:
    cells = _CELL, width(value) + 2, _CELL
    foot, tail, box = _settle(space, places, sum(cells), _CELL)
    pen.arrow(_LAYER, tail, foot)
    pen.loop(_LAYER, box.corners)
    for wall in (cells[0], cells[0] + cells[1]):
        pen.line(_LAYER, box.low + wall, box.low + wall + 1j * _CELL)
    pen.arrow(_LAYER, box.low + 1.5 + 1j, box.low + 4 + 4.6j, 2.2)
    pen.text(value, box.centre, CENTRE)
    pen.text(datum, box.high - _CELL * (1 + 1j) / 2, CENTRE)


def draw_finish(pen: Pen, space: Space, value: str, places: Sequence[Anchor]) -> None:
    """The symbol for a machined surface stands on a shelf at the end of its leader."""
    wide, high = width(value) + 6.5, 7.5
    ways = []
    for (foot, away), reach, slant, way in product(places, _REACHES[:7], _SLANTS, (1, -1)):
        leader = reach * away * slant
        # A leader that comes down on to the shelf would cross the symbol.
        if leader.imag > 1 or leader.real * way > 1:
            box = Box(foot + leader + complex(way * wide, high) / 2, wide, high)
            cost = space.cost(Box(box.centre, wide + 1, high + 1), [[foot + 1.5 * away, foot + leader]])
            ways.append((cost + 2 * reach, foot, foot + leader, box))
    _, foot, tail, box = min(ways, key=lambda way: way[0])
    space.take_box(Box(box.centre, wide + 1, high + 1))
    space.take_line([foot, tail], 100)
    point = box.low + 2.2
    pen.arrow(_LAYER, tail, foot)
    pen.line(_LAYER, tail, point + (2 if tail.real < point.real else -2))
    arms = (point + 2 + 3.5j, point - 2 + 3.5j, point, point + 4.2 + 7.3j, complex(box.high.real, point.imag + 7.3))
    pen.arcs(_LAYER, [(corner, 0.0) for corner in arms], closed=False)
    pen.text(value, point + 4.2 + 4.9j)


def draw_remark(pen: Pen, space: Space, lines: Sequence[str], places: Sequence[Anchor]) -> None:
    pitch = 1.6 * TEXT
    foot, tail, box = _settle(space, places, max(map(width, lines)) + 1, len(lines) * pitch + 1)
    pen.arrow("DIMENSIONS", tail, foot)
    for index, line in enumerate(lines):
        pen.text(line, box.centre + 1j * pitch * ((len(lines) - 1) / 2 - index), CENTRE)


def _settle(space: Space, places: Sequence[Anchor], wide: float, high: float) -> tuple[complex, complex, Box]:
    """Take the best place for a box at the end of a leader: the leader's two ends, and the box."""
    ways = []
    for (foot, away), reach in product(places, _REACHES):
        tail = foot + reach * away
        sideways, upwards = (wide / 2 if away.real > 0 else -wide / 2), (high / 2 if away.imag > 0 else -high / 2)
        if abs(away.real) > abs(away.imag):
            shifts = [complex(sideways)]
        else:
            shifts = [complex(share * (wide - _CELL) / 2, upwards) for share in (0, -1, 1)]
        for shift in shifts:
            room = Box(tail + shift, wide + 1, high + 1)
            cost = space.cost(room, [[foot + 1.5 * away, tail]]) + 3 * space.cost(room) + 2 * reach
            ways.append((cost, foot, tail, Box(tail + shift, wide, high)))
    _, foot, tail, box = min(ways, key=lambda way: way[0])
    space.take_box(Box(box.centre, wide + 1, high + 1))
    space.take_line([foot, tail], 100)
    return foot, tail, box
