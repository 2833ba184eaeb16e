"""The report's rating section, with a sketch of the forces on each flank."""

import cmath
from typing import Any

import numpy as np
from markupsafe import Markup

from bevelcad.cutting.member import Member
from bevelcad.export import rating as tables
from bevelcad.export.report import svg
from bevelcad.strength.geometry import FLANKS
from bevelcad.synthesis.gearset import Gearset

_WIDTH, _HEIGHT, _MARGIN, _GAP, _ARROW = 560, 360, 34, 90, 42  # pixels
_COLOURS = {"pinion": ("#1d5fa8", "#dfeaf6"), "gear": ("#a8480d", "#fbeadb")}


def section(gearset: Gearset, figures: dict[str, Any]) -> dict[str, Any]:
    """What rating.html shows of a rating's summary."""
    return {
        "load": tables.load_line(figures),
        "results": [tables.strength_table(figures), tables.force_table(figures)],
        "signs": tables.SIGNS,
        "sketches": {flank: Markup(forces_svg(gearset, figures[flank])) for flank in FLANKS},
        "assumed": tables.assumed_tables(figures),
        "factors": tables.factor_table(figures),
    }


def forces_svg(gearset: Gearset, side: dict[str, Any]) -> str:
    """Both axial sections, drawn apart, with the forces at each mean point. A hypoid's are turned into one plane.

    Points are complex: x to the right and y down. The gear's back lies below, and the pinion's to the right.
    """
    gear_frame, turn = (1 + 0j, 1j), cmath.exp(-1j * gearset.cones.shaft_angle)
    frames = {"pinion": (-turn, 1j * turn), "gear": gear_frame}  # towards the mean point, and towards the back
    apart = cmath.exp(-1j * gearset.cones.gear.pitch.angle) * _GAP / 2
    shifts = {"pinion": apart, "gear": -apart}
    shapes = {member.name: _shapes(member, *frames[member.name]) for member in gearset.members}
    points = np.concatenate([shape for member in shapes.values() for shape in member])
    room = complex(_WIDTH - 2 * abs(apart.real), _HEIGHT - 2 * abs(apart.imag)) - _MARGIN * (4 + 1.5j)
    scale = min(room.real / np.ptp(points.real), room.imag / np.ptp(points.imag))
    placed = {name: [scale * shape + shifts[name] for shape in member] for name, member in shapes.items()}
    points = np.concatenate([shape for member in placed.values() for shape in member])
    corners = complex(points.real.min(), points.imag.min()) + complex(points.real.max(), points.imag.max())
    origin = (complex(_WIDTH, _HEIGHT) - corners) / 2

    bodies, arrows = [], []
    for name, (*halves, axis) in placed.items():
        ink, fill = _COLOURS[name]
        bodies += [svg.area([_xy(origin + half)], fill, svg.MUTED) for half in halves]
        bodies.append(svg.line(_xy(origin + axis), svg.MUTED, 0.8, stroke_dasharray="10 3 2 3"))
        mean, (outwards, backwards), forces = origin + shifts[name], frames[name], side[name]
        arrows += _arrow(mean, backwards, forces["axial_force"], "axial", ink)
        arrows += _arrow(mean, -outwards, forces["radial_force"], "radial", ink)
        # Turning clockwise, the pinion carries the mesh towards the reader, and takes the gear along.
        towards = (side["pinion_rotation"] == "clockwise") == (name == "gear")
        arrows += _end_on(mean, towards, ink)
        legend = complex(16, 16 if name == "pinion" else 36)
        words = f"{name}: tangential {tables.rounded(forces['tangential_force'])} N"
        arrows += _end_on(legend, towards, ink)
        arrows.append(svg.text(30, legend.imag, f"{words}, {'towards' if towards else 'away from'} you", "start", ink))
    return svg.document(_WIDTH, _HEIGHT, "Forces on the pinion and the gear", bodies + arrows)


def _shapes(member: Member, outwards: complex, backwards: complex) -> list[Any]:
    """Both halves of the section and then the axis, from the mean point, in mm. A long shaft is cut short."""
    radius, z = member.body.contour.polygon(4).T
    z = np.minimum(z, member.body.mounting_distance + radius.max() / 2)
    mean = member.cones.pitch.point(member.cones.mean_cone_distance)
    overhang = 0.12 * radius.max()
    shapes = [(radius, z), (-radius, z), (np.zeros(2), np.array([z.min() - overhang, z.max() + overhang]))]
    return [(across - mean[0]) * outwards + (along - mean[1]) * backwards for across, along in shapes]


def _arrow(start: complex, positive: complex, force: float, name: str, colour: str) -> list[str]:
    way = positive if force >= 0 else -positive
    tip = start + _ARROW * way
    label = tip + complex(5 * way.real, 10 * way.imag)
    anchor = "start" if way.real > 0.4 else "end" if way.real < -0.4 else "middle"
    words = f"{name} {tables.rounded(abs(force))} N"
    width = 6.6 * len(words)
    left = label.real - width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
    return [
        svg.box(left - 1, label.imag - 8, width + 2, 16, "#fff"),
        svg.line(_xy([start, tip - 8 * way]), colour, 2.5),
        svg.area([_xy([tip, tip - (11 + 5j) * way, tip - (11 - 5j) * way])], colour),
        svg.text(label.real, label.imag, words, anchor, colour),
    ]


def _end_on(at: complex, towards: bool, colour: str) -> list[str]:
    """An arrow seen along its length: its point, or its feathers."""
    circle = np.exp(2j * np.pi * np.arange(24) / 24)
    ring = svg.area([_xy(at + 7 * circle)], "#fff", colour, stroke_width="1.5")
    if towards:
        return [ring, svg.area([_xy(at + 2.5 * circle)], colour)]
    return [ring, *(svg.line(_xy([at - arm, at + arm]), colour, 1.5) for arm in (5 + 5j, 5 - 5j))]


def _xy(points: Any) -> Any:
    return np.column_stack([np.real(points), np.imag(points)])
