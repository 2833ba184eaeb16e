"""The axial section itself: outline, hatching, holes, and the chain lines of axis and cones."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import Cone
from bevelcad.blank.cuts import X
from bevelcad.export.drawing.pen import Pen
from bevelcad.export.drawing.profile import Profile
from bevelcad.export.drawing.space import LETTERING, LINE, METAL, Box, Space, points_along
from bevelcad.solid.drilled import left_over

Stroke = tuple[str, complex, complex]  # a layer, and two ends on paper


def bounds(profile: Profile) -> Box:
    """Of the whole section, in real mm."""
    z, radius = profile.polygon.real, profile.polygon.imag.max()
    return Box.between(complex(z.min(), -radius), complex(z.max(), radius))


def draw_section(pen: Pen, space: Space, profile: Profile) -> None:
    """Cut through the keyway or flat, the set screw and the first bolt hole, which are in the upper half."""
    voids, pieces = _voids(profile), []
    for side in (1, -1):
        corners = _outline(profile, side)
        pen.arcs("OUTLINE", [(_paper(pen, p, side), side * sweep) for p, sweep in corners], bool(profile.body.bore))
        space.take_line([_paper(pen, p, side) for p in [*profile.polygon, profile.polygon[0]]], 2 * METAL)
        for edge, radius in _behind_the_cut(profile, [point for point, _ in corners]):
            ends = [_paper(pen, point, side) for point in (edge, complex(edge.real, radius))]
            pen.line("EDGES", *ends)
            space.take_line(ends)
        loop = np.column_stack([profile.polygon.real, side * profile.polygon.imag])[::side]
        pieces += [piece @ [1, 1j] for piece in left_over(loop, [_array(void) for void in voids])]
    for start, end in (ends for piece in pieces for ends in pairwise([*piece, piece[0]])):
        if any(_on_wall(void, (start + end) / 2) for void in voids):
            pen.line("EDGES", pen.paper(start), pen.paper(end))
    # Hatching should not run along the pitch and root cones.
    pen.hatch([[*map(pen.paper, piece)] for piece in pieces], 35 < math.degrees(profile.cones.pitch.angle) < 52)
    _draw_radial(pen, space, profile)
    _take_metal(pen, space, profile)


def chain_lines(pen: Pen, profile: Profile, axis_end: complex) -> list[Stroke]:
    """The axis as far as `axis_end`, the pitch and root cones, and the axes of bolt holes."""
    part, cones, bolts = bounds(profile), profile.cones, profile.body.bolts
    last = max(axis_end.real, pen.paper(part.high).real)
    first = min(axis_end.real, pen.paper(part.low).real)
    strokes = [("CENTRE", complex(first - 4, axis_end.imag), complex(last + 4, axis_end.imag))]
    for side in (1, -1):
        for layer, cone in (("PITCH_CONE", cones.pitch), ("ROOT_CONE", cones.root)):
            toe, heel = (_paper(pen, point, side) for point in _through_teeth(profile, cone))
            beyond = 3 * (heel - toe) / abs(heel - toe) if layer == "PITCH_CONE" else 0
            apex = pen.paper(profile.place((0.0, -cone.apex)))
            to_apex = layer == "PITCH_CONE" and abs(apex - axis_end) < 1e-6
            strokes.append((layer, apex if to_apex else toe - beyond, heel + beyond))
        if bolts:
            radius = bolts.circle_diameter / 2
            stretches = profile.body.contour.metal_at(radius)
            ends = stretches[-1][1], bolts.floor(profile.body.contour) if bolts.depth else stretches[0][0]
            back, front = (_paper(pen, profile.place((radius, z)), side) for z in ends)
            strokes.append(("CENTRE", back - 3, front + 3))
    if radial := profile.body.radial:
        mouth = profile.place((radial.radius, radial.z))
        strokes.append(("CENTRE", pen.paper(mouth) + 3j, pen.paper(mouth.conjugate()) - 3j))
    return strokes


def draw_round_lettering(pen: Pen, space: Space, strokes: Sequence[Stroke]) -> None:
    """Draw lines, with a gap wherever they would cross lettering."""
    for layer, start, end in strokes:
        points = points_along([start, end], 0.4)
        clear = space.costs(points) < LETTERING
        for is_clear, group in groupby(range(len(points)), key=clear.item):
            run = points[list(group)]
            if is_clear and abs(run[-1] - run[0]) > 1:
                pen.line(layer, run[0], run[-1])


def _paper(pen: Pen, point: complex, side: int) -> complex:
    return pen.paper(complex(point.real, side * point.imag))


def _through_teeth(profile: Profile, cone: Cone) -> tuple[complex, complex]:
    """Where a cone enters the metal at the toe, and leaves it or passes well behind the heel."""
    cones = profile.cones
    toe, heel = cone.locate(cones.pitch.point(np.array([cones.toe_distance, cones.heel_distance])))[0]
    depth = 2 * (cones.addendum + cones.dedendum)
    points = cone.point(np.linspace(toe - depth, heel + depth, 801))
    inside = points[(profile.body.contour.distance(points) < 0) & (points[:, 0] > 0)]
    ends = inside if len(inside) > 1 else cone.point(np.array([toe, heel]))
    return profile.place(tuple(ends[0])), profile.place(tuple(ends[-1]))


def _outline(profile: Profile, side: int) -> list[tuple[complex, float]]:
    """One half's corners, each with the sweep of the side from it. A shaped bore's wall takes the pilot's place."""
    hole = profile.body.hole
    wall = hole.walls[side < 0] if hole.shape != "round" else -1.0
    corners: list[tuple[complex, float]] = []
    for segment in (segment for segment in profile.segments if max(segment.start[0], segment.end[0]) > wall):
        start, end = (at if at[0] >= wall else (wall, segment.z_at(wall)) for at in (segment.start, segment.end))
        corners.append((profile.place(start), replace(segment, start=start, end=end).sweep))
        if end[0] <= max(wall, 0):
            corners.append((profile.place(end), 0.0))
    return corners


def _voids(profile: Profile) -> list[Box]:
    """What the holes take from the plane of the section, in real mm."""
    body, part, found = profile.body, bounds(profile), []
    back, front = part.low.real - 1, part.high.real + 1
    if body.keyway or body.hole.shape != "round":
        low = 0.0 if body.keyway else -body.hole.walls[1]
        found.append(Box.between(complex(back, low), complex(front, body.hole.floor)))
    if bolts := body.bolts:
        end = body.mounting_distance - bolts.floor(body.contour) if bolts.depth else front
        middles = [complex(back + end, side * bolts.circle_diameter) / 2 for side in (1, -1)[: 2 - bolts.count % 2]]
        found += [Box(middle, end - back, bolts.diameter) for middle in middles]
    for cut in body.radial.cuts(body.hole) if body.radial else ():
        if cut.axis == X:
            middle = complex(body.mounting_distance - cut.centre.imag, sum(cut.span) / 2)
            found.append(Box(middle, 2 * abs(cut.outline[0][0] - cut.centre), cut.span[1] - cut.span[0]))
    return found


def _array(box: Box) -> Floats:
    return np.array([[corner.real, corner.imag] for corner in (box.low, box.high)])


def _on_wall(void: Box, point: complex) -> bool:
    away = point - void.centre
    return abs(max(abs(away.real) - void.width / 2, abs(away.imag) - void.height / 2)) < 1e-5


def _behind_the_cut(profile: Profile, corners: list[complex]) -> Iterator[tuple[complex, float]]:
    """The corners whose circles show in the bore or the recess, each with the radius down to which it does."""
    body = profile.body
    for corner in corners:
        radii = corner.imag * np.linspace(1, 0, 401)[1:]
        z = np.full_like(radii, body.mounting_distance - corner.real)
        open_air = (body.contour.distance(np.column_stack([radii, z])) > 1e-6) | (radii < max(body.hole.walls))
        if corner.imag and open_air[0]:
            yield corner, 0.0 if open_air.all() else float(radii[open_air.argmin()])


def _draw_radial(pen: Pen, space: Space, profile: Profile) -> None:
    """The set screw's thread (ISO 6410), and a pin's hole that is square to the section."""
    body, radial = profile.body, profile.body.radial
    if radial is None:
        return
    middle = profile.place((0.0, radial.z))
    if radial.screw:
        for foot in (middle + side * radial.screw.diameter / 2 for side in (1, -1)):
            pen.line("THREADS", pen.paper(foot + 1j * body.hole.floor), pen.paper(foot + 1j * radial.radius))
    if radial.pin and radial.pin_axis != X:
        pen.circle("EDGES", pen.paper(middle), pen.scale * radial.pin / 2)
        space.take_box(Box(pen.paper(middle), pen.scale * radial.pin, pen.scale * radial.pin), LINE)


def _take_metal(pen: Pen, space: Space, profile: Profile) -> None:
    part, step = bounds(profile), 1 / pen.scale
    z, radius = np.meshgrid(np.arange(part.low.real, part.high.real, step), np.arange(0, part.high.imag, step))
    inside = profile.body.contour.distance(np.stack([radius, profile.body.mounting_distance - z], -1)) < 0
    for side in (1, -1):
        space.take_points(pen.origin + pen.scale * (z + 1j * side * radius)[inside], METAL)
