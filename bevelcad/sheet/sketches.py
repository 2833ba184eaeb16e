"""The pictures on a printed sheet: each blade to grind from, and the contact pattern to expect."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.cutting.blade import FOOT, SHOULDER, half_outline
from bevelcad.cutting.setup import Setup
from bevelcad.sheet.pages import LEFT, LINE, RIGHT, Pages

BLADE_HEIGHT, PATTERN_HEIGHT, BLADES_A_ROW = 150.0, 118.0, 3  # heights in points
_CELL = (RIGHT - LEFT) / BLADES_A_ROW


class Pattern(NamedTuple):
    """Loops of (distance from toe to heel, height) on the gear's tooth."""

    title: str
    outline: Floats
    marked: Sequence[Floats]
    compound: float  # its thickness in mm


def draw_blade(pages: Pages, cell: int, title: str, blade: Setup, depth: float, texts: Mapping[str, str]) -> None:
    """Tip down and cutting edge to the right, up to `depth` from the tip. `texts` are its sizes by symbol."""
    front, back = (half_outline(blade, depth, half) for half in (False, True))
    # From the sharp corner that the point radius measures.
    edge, rear = (
        np.column_stack([half.across + blade.blade_depth * np.tan(blade.blade_angle), half.down - blade.blade_depth])
        for half in (front, back)
    )
    scale = min(78 / depth, 0.56 * _CELL / (edge[-1, 0] - rear[-1, 0]))
    middle, tip = LEFT + (cell + 0.5) * _CELL, pages.y + 112
    origin = np.array([middle - scale * (edge[-1, 0] + rear[-1, 0]) / 2, tip])
    edge, rear, corners = (
        origin + scale * points for points in (edge, rear, np.array([[0, 0], [-blade.top_width, 0]]))
    )
    pages.label(middle, pages.y + 1.3 * LINE, title, bold=True, ha="center")
    pages.area(np.concatenate([rear[::-1], edge]), "0.9", 0.5)
    pages.line(edge[FOOT:], 1.5)

    small = {"size": 7.0}
    for half, corner, way, (angle, radius) in (
        (edge, corners[0], 1, ("ALFW", "EDGE")),
        (rear, corners[1], -1, ("BACK", "BACK_EDGE")),
    ):
        outwards = "left" if way > 0 else "right"
        pages.line(np.array([half[SHOULDER], corner, half[FOOT]]), 0.3)
        pages.line(np.array([corner + np.array([0, 14]), [corner[0], half[-1, 1]]]), 0.3, linestyle=(0, (8, 3, 2, 3)))
        pages.label(half[-1, 0], half[-1, 1] - 4, f"{angle} {texts[angle]}", ha="center", **small)
        knee = np.array([corner[0] + way * 16, tip - 3])
        pages.line(np.array([half[SHOULDER // 2 + 1], knee]), 0.3)
        pages.label(knee[0] + way * 2, tip - 5, radius, ha=outwards, **small)
        pages.label(knee[0] + way * 2, tip + 3, f"R {texts[radius]}", ha=outwards, **small)
    pages.line(corners + np.array([0, 11]), marker="|", markersize=4, markeredgewidth=0.4)
    pages.label(corners[:, 0].mean(), tip + 22, f"TOP {texts['TOP']}", ha="center", **small)
    shape = "straight edge"
    if blade.blade_curvature:
        shape = f"edge {'hollow' if blade.blade_curvature > 0 else 'bulged'}, R {texts['RHSP'].lstrip('-')}"
        if blade.blade_depth < depth:
            level = tip - scale * blade.blade_depth
            pages.line(np.array([[corners[0, 0], level], [edge[-1, 0] + 6, level]]), 0.3)
            pages.label(edge[-1, 0] + 2, level + 8, "S890", **small)
    pages.label(middle, tip + 32, f"{shape}; ground depth {texts['depth']}", ha="center", **small)


def draw_patterns(pages: Pages, patterns: Sequence[Pattern]) -> None:
    """Side by side, with the toe on the left."""
    width = (RIGHT - LEFT) / len(patterns)
    for index, pattern in enumerate(patterns):
        (toe, _), (heel, tip) = pattern.outline.min(0), pattern.outline.max(0)
        along = (width - 60) / (heel - toe)
        scale = np.array([along, -float(np.clip(along * tip, 45, 80)) / tip])
        middle, root = LEFT + (index + 0.5) * width, pages.y + 22 - scale[1] * tip
        origin = np.array([middle - along * (toe + heel) / 2, root])
        pages.label(middle, pages.y + 1.3 * LINE, pattern.title, bold=True, ha="center")
        pages.area(origin + scale * pattern.outline, "0.95", 0.6)
        for loop in pattern.marked:
            pages.area(origin + scale * loop, "0.45")
        for x, word in ((middle - width / 2 + 30, "Toe"), (middle, "Root"), (middle + width / 2 - 30, "Heel")):
            pages.label(x, root + 10, word, ha="center", size=7.0)
    pages.y += PATTERN_HEIGHT
