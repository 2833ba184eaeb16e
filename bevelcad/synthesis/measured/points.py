"""A measurement as screened points, whether it came as points or as a table of deviations."""

from pathlib import Path

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import PairCones
from bevelcad.cutting.grid import flank_grid
from bevelcad.cutting.machine import Cut
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import SIDES, Setups
from bevelcad.design.keys import MEMBERS
from bevelcad.design.quantities import LENGTH_UNITS
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.sheet.measurement import Measurement, read_measurement
from bevelcad.synthesis.measured.cloud import Cloud, clouds_of, lever
from bevelcad.synthesis.measured.screen import check_cover, check_frame, check_hand, on_teeth

# The keys of a measurement, as a design without one has them.
MEASURING = {f"{name}.{key}": None for name in MEMBERS for key in ("measured", "thickness_error")} | {
    "probe_radius": 0.0
}
_LARGEST_DEVIATION = 0.5  # in mean normal modules


def measurements(request: Request) -> dict[str, Measurement]:
    """By member, for those that are measured."""
    found = {}
    for name in MEMBERS:
        keys = getattr(request, name)
        if keys.measured is None:
            continue
        found[name] = read_measurement(Path(keys.measured), name, LENGTH_UNITS[request.units])
        if keys.thickness_error is not None and found[name].deviations is None:
            cause = "It goes with a table of deviations; points hold the tooth's thickness themselves."
            raise DesignError(f"{name}.thickness_error", cause, "Leave it out.")
    if request.probe_radius and all(each.deviations is not None for each in found.values()):
        cause = "It goes with points; a table of deviations has the probe's radius taken off already."
        raise DesignError("probe_radius", cause, "Leave it out.")
    return found


def probe_of(request: Request, measurement: Measurement) -> float:
    return request.probe_radius if measurement.deviations is None else 0.0


def screened(
    measurement: Measurement, pair: PairCones, name: str, setups: Setups, mounting: float, probe: float
) -> list[Cloud]:
    """The concave and the convex flank's points, if they can be those of a member like the one that `setups` cut."""
    assert measurement.points is not None
    cones, key = getattr(pair, name), measurement.key
    check_frame(key, measurement.points, pair, name, mounting, probe)
    clouds = clouds_of(measurement.points, measurement.sides, measurement.lines)
    near = [cloud.only(on_teeth(cloud.section, cones, probe)) for cloud in clouds]
    check_cover(key, near, cones, pair.clearance)
    check_hand(key, near, setups, cones)
    return clouds


def clouds_for(request: Request, measurement: Measurement, pair: PairCones, nominal: Member) -> list[Cloud]:
    if measurement.deviations is None:
        mounting = nominal.body.mounting_distance
        return screened(measurement, pair, nominal.name, nominal.setups, mounting, request.probe_radius)
    clouds = clouds_of(_from_table(request, measurement, pair, nominal), measurement.sides, measurement.lines)
    check_cover(measurement.key, clouds, nominal.cones, pair.clearance)
    return clouds


def middle(grid: Floats) -> float:
    """The value at a grid's reference point; between two or four points where a count is even."""
    return float(grid[tuple(slice((count - 1) // 2, count // 2 + 1) for count in grid.shape)].mean())


def _from_table(request: Request, table: Measurement, pair: PairCones, nominal: Member) -> Floats:
    """The design's grid points, each moved along its normal."""
    assert table.cells is not None and table.deviations is not None
    if tuple(size := table.cells.max(0)) != request.grid:
        raise DesignError(
            table.key,
            f"The table has {size[0]} columns and {size[1]} rows, but the design's grid has "
            f"{request.grid[0]} and {request.grid[1]}.",
            "Give grid as it was when the flank grids were written. Columns run along the face.",
        )
    if (largest := np.median(np.abs(table.deviations))) > _LARGEST_DEVIATION * pair.mean_normal_module:
        cause = f"Half of the deviations are over {largest:.4g} mm, so the unit seems wrong."
        raise DesignError(table.key, cause, "Name the true one in the header, as in deviation_um.")
    thickness, points = getattr(request, nominal.name).thickness_error, np.empty((len(table.lines), 3))
    for side, wall in zip(SIDES.values(), nominal.part.slot, strict=True):
        own, grid = table.sides == side, flank_grid(nominal.part, wall, pair.clearance, *request.grid)
        cells, deviations = tuple(table.cells[own].T - 1), table.deviations[own]
        if table.points is not None:
            _check_nominal(table, grid.points[cells] - table.points[own], pair.mean_normal_module)
        turn = 0.0 if thickness is None else (thickness / 2 - _at_middle(grid, cells, deviations)) / middle(lever(grid))
        points[own] = grid.points[cells] + deviations[:, None] * grid.normals[cells]
        flat = (points[own, 0] + 1j * points[own, 1]) * np.exp(1j * turn)
        points[own, 0], points[own, 1] = flat.real, flat.imag
    return points


def _at_middle(grid: Cut, cells: tuple[Floats, ...], deviations: Floats) -> float:
    """What a table that was not zeroed shows at its reference point; 0 if that point is missing."""
    flat, size = np.ravel_multi_index(np.array(cells, int), grid.z.shape), grid.z.size
    means = np.bincount(flat, deviations, size) / np.maximum(np.bincount(flat, minlength=size), 1)
    return middle(means.reshape(grid.z.shape))


def _check_nominal(table: Measurement, apart: Floats, module: float) -> None:
    if np.abs(apart).max(initial=0) > 1e-3 * module:
        raise DesignError(
            table.key,
            "The file has both points and deviations, and the points are not the design's own grid.",
            "Delete the column of deviations if the points are measured ones. Otherwise use their design.",
        )
