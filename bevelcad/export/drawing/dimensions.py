"""Placing dimensions round the section, each with its figure where it hides least."""

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from bevelcad.blank.contour import Segment
from bevelcad.export.drawing.features import Side, Size
from bevelcad.export.drawing.lettering import DEGREE, PLUS_MINUS, TEXT, width
from bevelcad.export.drawing.pen import ARROW, OVERSHOOT, Pen
from bevelcad.export.drawing.profile import Profile
from bevelcad.export.drawing.space import Box, Points, Space

CLEAR = 16.0  # mm on paper from the part to its first dimension: room for angles and tolerance frames
ROW = 8.0
_LIFT = 2.3  # from a dimension line to the middle of its figure


@dataclass(frozen=True)
class Row:
    """A linear dimension on paper, and the two ends of its dimension line."""

    size: Size
    ends: tuple[complex, complex]
    line: tuple[complex, complex]


def margins(sizes: Sequence[Size]) -> dict[Side, float]:
    """The paper that the dimensions need on each side of the part."""
    counts = Counter(size.side for size in sizes)
    sides: tuple[Side, ...] = ("left", "right", "above", "below")
    return {side: CLEAR + ROW * counts[side] for side in sides}


def stack(
    pen: Pen, space: Space, part: Box, crossing: complex | None, sizes: Sequence[Size], clear: float = CLEAR
) -> list[Row]:
    """Give each size a row, the shortest nearest the part, and take the space of its lines."""
    edges = {"left": part.low.real, "right": part.high.real, "above": part.high.imag, "below": part.low.imag}
    steps = dict.fromkeys(edges, clear)
    rows = []
    for size in sizes:
        sign = 1 if size.side in ("right", "above") else -1
        place = edges[size.side] + sign * steps[size.side]
        if size.upright and crossing is not None and -5 < place - crossing.real < 9:
            place = crossing.real + (9 if sign > 0 else -5)
        steps[size.side] = abs(place - edges[size.side]) + ROW
        ends = pen.paper(size.ends[0]), pen.paper(size.ends[1])
        feet = [complex(place, end.imag) if size.upright else complex(end.real, place) for end in ends]
        feet.sort(key=lambda foot: foot.real + foot.imag)
        for end in ends:
            beyond = place + sign * OVERSHOOT
            space.take_line([end, complex(beyond, end.imag) if size.upright else complex(end.real, beyond)])
        space.take_line(feet)
        rows.append(Row(size, ends, (feet[0], feet[1])))
    return rows


def draw_linear(pen: Pen, space: Space, row: Row) -> None:
    """The figure goes in the middle of its line if it can, else along it or beyond an end."""
    size, (start, end) = row.size, row.line
    length = width(size.text.replace("<>", f"{size.value / pen.units.size:.{pen.units.decimals}f}".rstrip("0")))
    span, along = abs(end - start), 1j if size.upright else 1 + 0j

    def box(shift: float) -> Box:
        centre = (start + end) / 2 + along * complex(shift, _LIFT)
        return Box(centre, TEXT, length) if size.upright else Box(centre, length, TEXT)

    def cost(shift: float) -> float:
        # The figure's own line lies under it, and is no obstacle.
        clear = Box(box(shift).centre + 0.3j * along, box(shift).width - 0.4, box(shift).height - 0.4)
        return space.cost(clear) + abs(shift) / 10

    inside = [shift for shift in range(-60, 61, 3) if abs(shift) + length / 2 + 1 <= span / 2]
    outside = [sign * (span / 2 + length / 2 + gap) for sign in (1, -1) for gap in range(5, 70, 3)]
    shift = min([*inside, *outside], key=cost)
    space.take_box(Box(box(shift).centre, box(shift).width + 1.2, box(shift).height + 1.2))
    pen.linear(row.ends, start, size.upright, size.text, box(shift).centre)
    if abs(shift) > span / 2:
        reach = (start + end) / 2 + along * (shift + math.copysign(length / 2, shift))
        pen.line("DIMENSIONS", end if shift > 0 else start, reach)
        space.take_line([end if shift > 0 else start, reach])


@dataclass(frozen=True)
class _Angle:
    vertex: complex
    legs: tuple[complex, complex]
    radius: float
    label: Box
    lines: list[Points]


def draw_angle(pen: Pen, space: Space, profile: Profile, cone: Segment) -> None:
    """The angle between a cone and the axis. A plane or a cylinder needs none."""
    start, end = profile.ends(cone)
    angle = math.atan2(abs((end - start).imag), abs((end - start).real))
    if not 1e-4 < angle < math.pi / 2 - 1e-4:
        return
    # Paulins' face cone is fixed by its two circles, and the customary one by its crown and this angle.
    text = "<>" if cone.name != "face" else "(<>)" if profile.body.ends else f"<> {PLUS_MINUS}0.1{DEGREE}"
    length = width(text.replace("<>", f"{math.degrees(angle):.2f}".rstrip("0") + DEGREE))
    best = min(_angles(pen, start, end, length), key=lambda way: space.cost(way.label, way.lines) + 2 * way.radius)
    space.take_box(best.label)
    for line in best.lines:
        space.take_line(line)
    pen.angular(best.vertex, best.legs, best.radius, text, best.label.centre)


def _angles(pen: Pen, start: complex, end: complex, length: float) -> Iterator[_Angle]:
    """From either end of the cone, in either half of the section, along the cone or beyond it."""
    halves = ((start, end), (end, start), (start.conjugate(), end.conjugate()), (end.conjugate(), start.conjugate()))
    for (near, far), beyond, radius in product(halves, (False, True), (10, 14, 20, 28, 38)):
        vertex, drawn = pen.paper(near), abs(far - near) * pen.scale
        slope = (far - near) / abs(far - near) * (-1 if beyond else 1)
        level = complex(math.copysign(1, slope.real))
        turn = cmath.phase(slope / level)
        arc = vertex + radius * level * np.exp(1j * np.linspace(0, turn, 5))
        lines = [arc, vertex + level * np.array([2, radius])]
        if beyond or drawn < radius:
            lines.append(vertex + slope * np.array([2 if beyond else drawn, radius]))
        legs = 0.1 * level, slope * (0.1 if beyond else min(drawn, radius))
        outward = level * cmath.exp(0.5j * turn)
        spots = [(arc[2], outward, 1.5)] if radius * abs(turn) > 2 * TEXT else []
        spots += [(arc[0], -1j * math.copysign(1, turn) * level, 2.2 * ARROW)]
        spots += [(arc[4], 1j * math.copysign(1, turn) * slope, 2.2 * ARROW)]
        for point, away, gap in spots:
            reach = gap + (abs(away.real) * length + abs(away.imag) * TEXT) / 2
            label = Box(point + reach * away, length + 1, TEXT + 1)
            yield _Angle(vertex, legs if turn > 0 else legs[::-1], radius, label, lines)


def draw_radius(pen: Pen, space: Space, profile: Profile, arc: Segment) -> None:
    assert arc.centre is not None
    centre, radius, prefix = profile.place(arc.centre), arc.radius * pen.scale, "S" * (arc.centre[0] == 0)
    length = width(f"{prefix}R{arc.radius / pen.units.size:.{pen.units.decimals}f}") + 1
    ways = []
    for share, lower, reach in product((0.5, 0.3, 0.7, 0.1, 0.9), (False, True), (10, 12, 16, 22, 30, 40)):
        radial = (profile.place(tuple(arc.at(share))) - centre) / arc.radius
        start, radial = (centre.conjugate(), radial.conjugate()) if lower else (centre, radial)
        line = [pen.paper(start) + (radius + step) * radial for step in (1, reach)]
        # The figure lies along its leader, to one side of it.
        label = Box(
            line[1], abs(radial.real) * length + 7 * abs(radial.imag), abs(radial.imag) * length + 7 * abs(radial.real)
        )
        ways.append((space.cost(label, [line]) + reach, pen.paper(start), line, label))
    _, start, line, label = min(ways, key=lambda way: way[0])
    space.take_box(label)
    space.take_line(line)
    pen.radial(start, radius, line[1], f"{prefix}<>")
