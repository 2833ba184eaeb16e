"""The set-up seen from the front of the machine: the blank's section, the zero, the tilt and the tool."""

import math

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.export.mill.program import Program
from bevelcad.sheet.pages import LEFT, LINE, RIGHT, Pages

_HEIGHT, _ARROW = 225.0, 34.0  # points


def draw_setup(pages: Pages, program: Program) -> None:
    mount, tool, part = program.operation.path.mount, program.operation.tool, program.member.part
    flip = np.array([-1 if program.shop.on_right else 1, 1])

    def placed(section: Floats) -> Floats:
        """From (radius, z) of the part to the machine's (X, Z)."""
        points = np.insert(section, 1, 0, axis=1)
        return np.asarray(mount.to_machine(points, np.zeros(len(points)))[:, ::2] * flip)

    outline = part.contour.polygon()
    halves = placed(outline), placed(outline * [-1, 1])
    size = float(np.ptp(outline * [2, 1], axis=0).max() + outline[:, 0].max()) / 2
    axis = placed(np.array([[0, outline[:, 1].min() - 0.3 * size], [0, outline[:, 1].max() + 0.3 * size]]))
    root = placed(part.cones.root.point(part.slot.distances[[0, -1]]))
    mark = placed(outline[[outline[:, 0].argmax()]])[0]
    radius, neck, end = tool.ball.radius, tool.ball.neck(tool.reach) / 2, tool.stick_out + 0.15 * size
    ball = radius * np.array([[math.sin(angle), 1 - math.cos(angle)] for angle in np.linspace(0, math.pi / 2, 6)])
    side = np.vstack([ball, [[neck, tool.reach], [tool.shank / 2, tool.reach], [tool.shank / 2, end]]])
    cutter = np.vstack([side, side[::-1] * [-1, 1]]) + root.mean(0)

    shown = np.vstack([*halves, axis, cutter])
    low, high = shown.min(0), shown.max(0)
    scale = min((RIGHT - LEFT - 260) / (high - low)[0], (_HEIGHT - 2 * LINE) / (high - low)[1])
    middle = np.array([(LEFT + RIGHT) / 2, pages.y + _HEIGHT / 2 + LINE / 2])

    def paper(points: Floats) -> Floats:
        return np.asarray(middle + (points - (low + high) / 2) * [scale, -scale])

    for half in halves:
        pages.area(paper(half), "0.88", 0.6)
    pages.area(paper(cutter), "0.55", 0.4)
    pages.line(paper(axis), linestyle="-.")
    pages.line(paper(root), linestyle="--")
    zero = paper(np.zeros(2))
    for name, way in (("+X", np.array([1.0, 0.0])), ("+Z", np.array([0.0, -1.0]))):
        tip, barb = zero + _ARROW * way, 2 * way[::-1]
        pages.line(np.array([zero, tip]), 1.0)
        pages.area(np.array([tip + 3 * way, tip - 4 * way + barb, tip - 4 * way - barb]), "0")
        x, y = tip + 10 * way
        pages.label(x, y + 3, name, bold=True, ha="center")
    pages.line(zero[None], marker="o", markersize=4)

    left, right = paper(np.array([low, high]))[:, 0]
    behind, ahead = (right + 14, left - 14) if program.shop.on_right else (left - 14, right + 14)
    held = "The table is below" if mount.axes == 3 else "To the chuck"
    notes = [(zero, "Zero: axis and mounting face", behind, -LINE), (paper(axis[1]), held, behind, LINE / 2)]
    notes += [(paper(axis[0]), f"Axis, {math.degrees(mount.tilt):.4f}° above the table", ahead, 0.0)]
    notes += [(paper(mark), "Mark: slot 1" + " at A0" * (mount.axes == 4), behind, -2.5 * LINE)]
    for (x, y), text, at, lift in notes:
        pages.line(np.array([[x, y], [at, y + lift]]), 0.25)
        pages.label(at + math.copysign(3, at - x), y + lift + 3, text, ha="left" if at > x else "right")
    pages.label(RIGHT, pages.y + _HEIGHT, "From the front: +Y points away from you.", color="0.35", ha="right")
    pages.y += _HEIGHT + LINE / 2
