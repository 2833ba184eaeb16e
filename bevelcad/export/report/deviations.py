"""The report's section on measured flanks, each drawn as a measuring machine draws it."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from markupsafe import Markup

from bevelcad.arrays import Floats
from bevelcad.cutting.inspection import Inspection
from bevelcad.cutting.setup import SIDES
from bevelcad.export.report import svg

_WIDTH, _LEFT, _LENGTH, _SLANT, _DEPTH, _RISE = 560, 62, 350, 100, 104, 52  # pixels
_EXCESS, _LACK, _SURFACE = "#b5400d", "#1d5fa8", "#1f2933"
_LEAST_SCALE, _MOST_LINES = 5.0, (13, 7)  # µm; along the face and up the profile


def section(inspections: Iterable[Inspection]) -> dict[str, dict[str, Any]]:
    """What deviations.html shows beside the summary, by member and flank. A member's flanks share one scale."""
    drawn: dict[str, dict[str, Any]] = {}
    for each in inspections:
        grids = {flank: _thinned(getattr(each, flank).grid * 1e3) for flank in SIDES}
        largest = max(_LEAST_SCALE, *(float(np.nanmax(np.abs(grid))) for grid, _, _ in grids.values()))
        drawn[each.member] = {
            flank: {
                "plot": Markup(deviations_svg(grid, largest, f"Deviations of the {each.member}'s {flank} flank")),
                "columns": columns,
                "rows": list(zip(rows, np.where(np.isnan(grid), None, grid).T.tolist(), strict=True))[::-1],  # type: ignore[call-overload]
            }
            for flank, (grid, columns, rows) in grids.items()
        }
    return drawn


def _thinned(grid: Floats) -> tuple[Floats, list[int], list[int]]:
    """As many columns and rows of a fine grid as can be read, with their numbers."""
    columns, rows = (
        np.linspace(0, count - 1, min(count, most)).round().astype(int)
        for count, most in zip(grid.shape, _MOST_LINES, strict=True)
    )
    return grid[np.ix_(columns, rows)], (columns + 1).tolist(), (rows + 1).tolist()


def deviations_svg(grid: Floats, largest: float, title: str) -> str:
    """The nominal flank as a flat grid seen aslant, with each deviation (µm) standing on its point."""
    along, up = np.meshgrid(*(np.linspace(0, 1, count) for count in grid.shape), indexing="ij")
    front, scale = _RISE + _DEPTH + 26, _RISE / largest
    flat = np.stack([_LEFT + _LENGTH * along + _SLANT * up, front - _DEPTH * up], -1)
    raised = flat - np.stack([np.zeros_like(grid), scale * grid], -1)
    corners = flat[[0, -1, -1, 0], [0, 0, -1, -1]]
    elements = [svg.area([corners], "#eef1f4"), *_net(flat, "#b8c2cc", 1)]
    elements += [
        svg.line(np.array([flat[cell], raised[cell]]), _EXCESS if grid[cell] > 0 else _LACK, 2)
        for cell in zip(*np.nonzero(np.isfinite(grid)), strict=True)
    ]
    elements += _net(raised, _SURFACE, 1.1)
    for column, anchor, shift in ((0, "end", -8), (-1, "start", 8)):
        for row in (0, -1):
            if np.isfinite(value := grid[column, row]):
                x, y = raised[column, row]
                words = f"{value:+z.1f}".replace("-", "−")
                elements.append(svg.text(x + shift, y, words, anchor, _EXCESS if value > 0 else _LACK))
    foot, step = front + _RISE + 18, svg.round_step(largest, 2)
    elements += [
        svg.dot(*flat.mean((0, 1))),
        svg.text(_LEFT, foot, "toe, root"),
        svg.text(_LEFT + _LENGTH, foot, "heel, root"),
        svg.text(_LEFT + _SLANT, 10, "toe, tip"),
        svg.text(_LEFT + _SLANT + _LENGTH, 10, "heel, tip"),
        svg.line([(_WIDTH - 58, foot + 4), (_WIDTH - 58, foot + 4 - step * scale)], _EXCESS, 2),
        svg.text(_WIDTH - 52, foot + 4 - step * scale / 2, f"{svg.figure(step)} µm", "start"),
    ]
    return svg.document(_WIDTH, foot + 14, title, elements)


def _net(points: Floats, colour: str, width: float) -> Iterator[str]:
    return (svg.line(line, colour, width) for line in (*points, *points.swapaxes(0, 1)))
