"""The three pictures of one side's contact, each a standalone SVG document.

They follow the layout in Stadtfeld, "Gear Mathematics for Bevel & Hypoid Gears". The toe is always on the left.
"""

from collections.abc import Iterator

import numpy as np

from bevelcad.arrays import Floats, Real
from bevelcad.contact.meshing import Meshing
from bevelcad.contact.side import MARKING, STEPS, SideMesh
from bevelcad.export.report import svg
from bevelcad.export.report.plane import (
    in_plane,
    path_of_contact,
    pattern_loops,
    tooth_outline,
    working_area,
)
from bevelcad.export.report.svg import INK, MUTED, RULE

_WIDTH = 560
_TOOTH, _WORKING, _PATTERN, _LINES = "#e4e8ec", "#cfe3f5", "#f5a742", "#9a4a0b"
_PAIRS = ("#2a9d8f", "#1d5fa8", "#d9730d")
_SHADES = np.array([[38, 96, 168], [72, 170, 196], [168, 216, 160], [250, 214, 104], [228, 110, 56]])
_LINES_A_PITCH = 8
# The least full scales, so that rounding noise on a conjugate pair is not blown up into a shape.
_LEAST_EASE_OFF, _LEAST_LAG = 1.0, 1.0  # µm, µrad


def pattern_svg(meshing: Meshing, side: SideMesh, marking: float = MARKING) -> str:
    """The pattern at this thickness of compound, on the gear's tooth outline."""
    gear = meshing.gear
    outline, working = tooth_outline(gear), working_area(gear, side)
    (toe, _), (heel, tip) = outline.min(0), outline.max(0)
    left, top = 44, 30
    scale = min((_WIDTH - 2 * left) / (heel - toe), 260 / tip)
    stretch = max(1, int(np.ceil(90 / (scale * tip))))
    root = top + stretch * scale * tip

    def placed(points: Floats) -> Floats:
        return np.asarray((points - [(toe + heel) / 2, 0]) * [scale, -stretch * scale] + [_WIDTH / 2, root])

    marked = pattern_loops(working, side, marking)
    every = STEPS // _LINES_A_PITCH
    lines = in_plane(gear, side.lines[::every])
    pitch_line = in_plane(gear, gear.cones.pitch.point(np.array([gear.cones.toe_distance, gear.cones.heel_distance])))
    (start, _), (end, _) = placed(np.array([[toe, 0], [heel, 0]]))
    bar = svg.round_step(heel - toe, 7)
    elements = [
        svg.area([placed(outline)], _TOOTH),
        svg.area([placed(working.border)], _WORKING, "#7fa9cf", class_="working-area"),
        svg.area(map(placed, marked), _PATTERN, class_="pattern"),
        *(svg.line(placed(points), _LINES, 0.7, stroke_opacity="0.55", class_="contact-line") for points in lines),
        svg.line(placed(pitch_line), MUTED, 0.8, stroke_dasharray="9,3,2,3"),
        svg.area([placed(outline)], "none", INK, class_="outline"),
        *(svg.line(placed(run), INK, 2.2, class_="path") for run in path_of_contact(gear, side)),
        svg.dot(*placed(in_plane(gear, side.mean_point)), class_="mean-point"),
        svg.text(start - 8, (top + root) / 2, "Toe", "end", INK),
        svg.text(end + 8, (top + root) / 2, "Heel", "start", INK),
        svg.text(_WIDTH / 2, top - 14, "Tip", colour=INK),
        svg.text(_WIDTH / 2, root + 14, "Root", colour=INK),
        svg.line([(start, root + 14), (start + bar * scale, root + 14)], MUTED, 2),
        svg.text(start + bar * scale + 6, root + 14, f"{bar:g} mm", "start"),
        svg.text(end, root + 14, f"depth drawn ×{stretch}", "end") if stretch > 1 else "",
        *_pattern_key(left, root + 44, marking),
    ]
    return svg.document(_WIDTH, root + 80, "Contact pattern on the gear's tooth", elements)


def _pattern_key(left: float, top: float, marking: float) -> Iterator[str]:
    xs, ys = (left, left + 195, left + 350), (top, top + 20)
    yield svg.box(xs[0], ys[0] - 6, 20, 12, _PATTERN)
    yield svg.box(xs[0], ys[1] - 6, 20, 12, _WORKING, "#7fa9cf")
    yield svg.line([(xs[1], ys[0]), (xs[1] + 20, ys[0])], INK, 2.2)
    yield svg.line([(xs[1], ys[1]), (xs[1] + 20, ys[1])], _LINES, 0.8)
    yield svg.dot(xs[2] + 10, ys[0])
    yield svg.line([(xs[2], ys[1]), (xs[2] + 20, ys[1])], MUTED, 0.8, stroke_dasharray="9,3,2,3")
    words = (
        (f"Pattern at {marking * 1e3:g} µm", "Common working area"),
        ("Path of contact", "Contact lines"),
        ("Mean point", "Pitch line"),
    )
    for x, column in zip(xs, words, strict=True):
        yield from (svg.text(x + 27, y, word, "start") for y, word in zip(ys, column, strict=True))


def ease_off_svg(meshing: Meshing, side: SideMesh) -> str:
    """The ease-off as a surface over the gear's tooth, seen obliquely from the root."""
    outline, working = tooth_outline(meshing.gear), working_area(meshing.gear, side)
    (toe, _), (heel, tip) = outline.min(0), outline.max(0)
    # Both sides share one scale, so that they can be compared by eye.
    greatest = max(_LEAST_EASE_OFF, *(1e3 * float(np.nanmax(each.ease_off)) for each in (meshing.drive, meshing.coast)))
    step = svg.round_step(greatest, 6)
    full = step * np.ceil(greatest / step - 1e-9)
    left, floor, rise = 72, 256, 130

    def placed(points: Floats, microns: Real = 0.0) -> Floats:
        along, up = (points[..., 0] - toe) / (heel - toe), points[..., 1] / tip
        return np.stack([left + 360 * along + 100 * up, floor - 110 * up - rise * microns / full], -1)

    columns = np.unique(np.linspace(0, len(working.points) - 1, 33).round().astype(int))
    points, microns = working.points[columns, ::4], 1e3 * working.ease_off[columns, ::4]
    surface, ground = placed(points, microns), placed(points)
    elements = [svg.area([placed(outline)], _TOOTH, MUTED), svg.area([placed(working.border)], "#cdd4db")]
    for row in (0, -1):
        posts = zip(ground[::4, row], surface[::4, row], strict=True)
        elements += [svg.line(np.array(post), "#9aa5b1", 0.7) for post in posts]
    # From the back to the front, so that nearer facets cover further ones.
    for row in reversed(range(points.shape[1] - 1)):
        for column in range(len(points) - 1):
            corners = [column, column + 1, column + 1, column], [row, row, row + 1, row + 1]
            shade = svg.shade(_SHADES, microns[corners].mean() / full)
            elements.append(svg.area([surface[corners]], shade, INK, stroke_width="0.4", stroke_opacity="0.45"))
    elements += [
        svg.box(left - 26, floor - rise * (i + 1) / 28, 10, rise / 28 + 0.4, svg.shade(_SHADES, (i + 0.5) / 28))
        for i in range(28)
    ]
    for value in np.arange(0, full + step / 2, step):
        y = floor - rise * value / full
        elements += [svg.line([(left - 30, y), (left - 16, y)], INK, 0.7), svg.text(left - 34, y, f"{value:g}", "end")]
    elements += [
        svg.text(left - 26, floor - rise - 18, "µm"),
        svg.text(left + 12, floor + 14, "Toe", colour=INK),
        svg.text(left + 180, floor + 14, "Root", colour=INK),
        svg.text(left + 348, floor + 14, "Heel", colour=INK),
        svg.text(placed(outline)[:, 0].max() + 5, floor - 104, "Tip", "start", INK),
    ]
    return svg.document(_WIDTH, floor + 28, "Ease-off over the gear's tooth", elements)


def motion_svg(meshing: Meshing, side: SideMesh) -> str:
    """How far the gear lags on each of three neighbouring tooth pairs. The uppermost curve carries."""
    pitch = np.degrees(meshing.gear.slot.pitch)
    lag = 1e6 * (side.gaps - np.nanmin(side.motion))
    turn = np.degrees(side.rolls - side.rolls[side.carrying].mean())
    deepest, reach = max(2.5e6 * side.transmission_error, _LEAST_LAG), 2.2 * pitch
    left, right, top, bottom = 62, _WIDTH - 20, 30, 190

    def placed(turns: Real, lags: Real) -> Floats:
        x, y = np.interp(turns, [-reach, reach], [left, right], np.nan, np.nan), (lags / deepest + 0.1) / 1.1
        return np.stack(np.broadcast_arrays(x, np.where(y <= 1, top + (bottom - top) * y, np.nan)), -1)

    elements = []
    for value in svg.ticks(0, deepest * (1 - 1e-6), 6):
        y = placed(0.0, value)[1]
        elements += [svg.line([(left, y), (right, y)], RULE), svg.text(left - 7, y, svg.figure(-value), "end")]
    for value in svg.ticks(-reach * (1 - 1e-6), reach * (1 - 1e-6), 10):
        x = placed(value, 0.0)[0]
        elements += [svg.line([(x, top), (x, bottom)], RULE), svg.text(x, bottom + 13, f"{svg.figure(value)}°")]
    error = 1e6 * side.transmission_error
    elements.append(svg.line(placed(np.array([-reach, reach]), error), INK, 0.8, stroke_dasharray="4,3"))
    for shift, colour in zip((-pitch, 0, pitch), _PAIRS, strict=True):
        elements += [
            svg.line(placed(turn + shift, lag), colour, 1.1, class_="tooth-pair"),
            svg.line(placed(turn + shift, np.where(side.carrying, lag, np.nan)), colour, 3),
        ]
    elements += [
        svg.box(left, top, right - left, bottom - top, "none", MUTED),
        svg.text(left - 7, top - 14, "µrad", "end"),
        svg.text(right, top - 14, f"Transmission error {error:.1f} µrad", "end", INK),
        svg.text((left + right) / 2, bottom + 32, f"Gear rotation (one pitch is {pitch:.2f}°)"),
    ]
    return svg.document(_WIDTH, bottom + 46, "Motion graph of three neighbouring tooth pairs", elements)
