"""The report's section on the contact under the design's load."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from markupsafe import Markup

from bevelcad.arrays import Floats
from bevelcad.contact.result import Contact
from bevelcad.contact.side import tooth_place
from bevelcad.errors import DesignError, Notice
from bevelcad.export.report import svg
from bevelcad.export.report.plane import band_loops, in_plane, tooth_outline
from bevelcad.export.report.svg import INK, MUTED, RULE
from bevelcad.strength.iso import FlankRating
from bevelcad.strength.loaded.cycle import EDGE_LOAD, SIDES, Cycle, on_edges
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.loaded import Progress, cycles, design_torque, with_load
from bevelcad.synthesis.rating import rating_of

_WIDTH = 560
_SHARES = (1 / 16, 1 / 8, 1 / 4, 3 / 8, 1 / 2, 3 / 4, 1.0)  # of the torque
_PICTURED = {1 / 4: "A quarter", 1 / 2: "Half", 1.0: "All"}
_HEAT = np.array([[255, 243, 196], [250, 200, 90], [236, 124, 48], [190, 48, 48], [96, 16, 64]])
_TOOTH, _EDGE, _MEMBERS = "#e4e8ec", "#0b4fd1", ("#d9730d", "#1d5fa8")


def under_design_load(gearset: Gearset, contact: Contact, progress: Progress) -> Contact:
    """With its figures under load, or with a warning that says why it has none."""
    try:
        return with_load(contact, gearset, gearset.meshing, design_torque(gearset), progress)
    except DesignError as error:
        notice = Notice("not-loaded", f"The report has no contact under load. {error.cause} {error.remedy}")
        return replace(contact, warnings=(*contact.warnings, notice))


def loaded_section(gearset: Gearset, torque: float) -> dict[str, Any]:
    """What loaded.html shows."""
    try:
        series = {share: cycles(gearset, gearset.meshing, share * torque) for share in _SHARES}
    except DesignError as error:
        return {"note": f"The figures for the full torque are in report.json. At part of it: {error.cause}"}
    rating, highest = rating_of(gearset), max(series[1.0][name].peak[0] for name in SIDES)
    sides = {}
    for name in SIDES:
        own, iso = {share: found[name] for share, found in series.items()}, getattr(rating, name, None)
        unloaded = getattr(gearset.meshing, name).transmission_error
        sides[name] = {
            "iso": iso,
            "pressure": Markup(pressure_svg(gearset, own, torque, highest)),
            "error": Markup(error_svg(unloaded, own, torque)),
            "root": Markup(root_svg(gearset, own[1.0], iso)),
        }
    return {"sides": sides}


def pressure_svg(gearset: Gearset, series: dict[float, Cycle], torque: float, highest: float) -> str:
    """The greatest pressure that each point of the gear's tooth meets, at three torques on one scale."""
    gear = gearset.gear.part
    outline = tooth_outline(gear)
    (toe, _), (heel, tip) = outline.min(0), outline.max(0)
    scale = min((_WIDTH - 88) / (heel - toe), 130 / tip)
    stretch = max(1, int(np.ceil(70 / (scale * tip))))
    height, step = stretch * scale * tip, svg.round_step(highest, 10)
    levels = step * np.arange(np.ceil(highest / step) + 1)
    shades = [svg.shade(_HEAT, share) for share in np.linspace(0, 1, len(levels) - 1)]
    elements, root = [], 0.0
    for share, words in _PICTURED.items():
        cycle, root = series[share], root + height + 34

        def placed(points: Floats, root: float = root) -> Floats:
            return np.asarray((points - [(toe + heel) / 2, 0]) * [scale, -stretch * scale] + [_WIDTH / 2, root])

        points = placed(in_plane(gear, np.array([line.slices.section for line in cycle.lines])))
        sections, pressures = cycle.pattern()
        grid = placed(in_plane(gear, sections))
        loads = np.array([line.forces / line.lengths for line in cycle.lines])
        edges = np.any([on_edges(line) for line in cycle.lines], 1) & (loads > EDGE_LOAD * loads.max())
        (start, _), (end, _) = placed(np.array([[toe, 0], [heel, 0]]))
        elements += [
            svg.area([placed(outline)], _TOOTH),
            *(
                svg.area(band_loops(grid, pressures, level + step / 20 * (level == 0), np.inf), shade, class_="band")
                for level, shade in zip(levels[:-1], shades, strict=True)
            ),
            svg.area([placed(outline)], "none", INK),
            *(svg.box(x - 1.5, y - 1.5, 3, 3, _EDGE) for x, y in np.unique(np.round(points[edges] / 2) * 2, axis=0)),
            svg.dot(*placed(in_plane(gear, cycle.peak[1]))),
            svg.text(44, root - height - 12, f"{words}: {share * torque:.4g} N m", "start", INK),
            svg.text(_WIDTH - 44, root - height - 12, f"{cycle.peak[0]:.0f} MPa", "end", INK),
            svg.text(start - 8, root - height / 2, "Toe", "end"),
            svg.text(end + 8, root - height / 2, "Heel", "start"),
        ]
    xs = np.linspace(44, _WIDTH - 100, len(levels))
    elements += [svg.box(x, root + 16, to - x, 10, shade) for (x, to), shade in zip(pairwise(xs), shades, strict=True)]
    elements += [svg.text(x, root + 37, svg.figure(level)) for x, level in zip(xs, levels, strict=True)]
    elements += [
        svg.text(_WIDTH - 90, root + 21, "MPa", "start"),
        svg.dot(50, root + 60),
        svg.text(62, root + 60, "Greatest clear of the edges", "start"),
        svg.box(245, root + 58, 18, 3, _EDGE),
        svg.text(270, root + 60, "Loaded edge", "start"),
        svg.text(_WIDTH - 44, root + 60, f"depth drawn ×{stretch}", "end") if stretch > 1 else "",
    ]
    return svg.document(_WIDTH, root + 74, "Pressure on the gear's tooth", elements)


def error_svg(unloaded: float, series: dict[float, Cycle], torque: float) -> str:
    errors = [(0, unloaded), *((share * torque, cycle.transmission_error) for share, cycle in series.items())]
    curve = np.array(errors) * [1, 1e6]
    elements = _chart([(curve, INK, "", False)], (0, torque), "µrad", "Torque at the pinion, N m")
    return svg.document(_WIDTH, 236, "Transmission error against torque", elements)


def root_svg(gearset: Gearset, cycle: Cycle, iso: FlankRating | None) -> str:
    """The greatest stress that each section of the fillet meets, and ISO's nominal stress."""
    curves = []
    for number, (member, root, colour) in enumerate(zip(gearset.members, cycle.roots, _MEMBERS, strict=True), 1):
        along = tooth_place(member.cones, 0.0, root.section[:, root.peak[2]])[:, 0]
        curves.append((np.column_stack([along, root.stresses.max((0, 2))]), colour, member.name.title(), False))
        if iso:
            nominal = iso.factors[f"sigma_F0{number}"]
            curves.append((np.array([[0, nominal], [1, nominal]]), colour, "ISO nominal", True))
    alongs = np.concatenate([points[:, 0] for points, *_ in curves])
    elements = _chart(curves, (alongs.min(), alongs.max()), "MPa", "Face width, from the toe (0) to the heel (1)")
    return svg.document(_WIDTH, 236, "Root stress along the face", elements)


def _chart(
    curves: Sequence[tuple[Floats, str, str, bool]], span: tuple[float, float], up: str, across: str
) -> Iterator[str]:
    """Each curve is points, a colour, a name and whether it is dashed."""
    left, right, top, bottom = 62, _WIDTH - 20, 30, 190
    highest = 1.08 * max(1e-3, *(float(points[:, 1].max()) for points, *_ in curves))

    def placed(points: Floats) -> Floats:
        x, y = np.interp(points[:, 0], span, [left, right]), np.interp(points[:, 1], [0, highest], [bottom, top])
        return np.column_stack([x, y])

    for value in svg.ticks(0, highest, 6):
        ends = placed(np.array([[span[0], value], [span[1], value]]))
        yield svg.line(ends, RULE) + svg.text(left - 7, ends[0, 1], svg.figure(value), "end")
    for value in svg.ticks(*span, 8):
        ends = placed(np.array([[value, 0], [value, highest]]))
        yield svg.line(ends, RULE) + svg.text(ends[0, 0], bottom + 13, svg.figure(value))
    yield svg.box(left, top, right - left, bottom - top, "none", MUTED)
    yield svg.text(left - 7, top - 14, up, "end") + svg.text((left + right) / 2, bottom + 32, across)
    for index, (points, colour, name, dashed) in enumerate(curves):
        style, x = {"stroke_dasharray": "5,4"} if dashed else {}, left + 20 + 115 * index
        yield svg.line(placed(points), colour, 1.3 if dashed else 2.2, class_="curve", **style)
        if name:
            yield svg.line([(x, top - 14), (x + 22, top - 14)], colour, 2, **style)
            yield svg.text(x + 28, top - 14, name, "start")
