"""A measured part against its design, as a measuring machine reports it, and what its owner must be told."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.cutting.grid import flank_grid
from bevelcad.cutting.inspection import FlankDeviations, Inspection
from bevelcad.cutting.machine import Cut
from bevelcad.cutting.member import Member
from bevelcad.cutting.slot import face_heights
from bevelcad.errors import Notice
from bevelcad.synthesis.measured.cloud import lever
from bevelcad.synthesis.measured.part import Likeness, misfit
from bevelcad.synthesis.measured.points import middle
from bevelcad.synthesis.measured.survey import Survey, outlier_notices, outliers_of, rms

# In mean normal modules.
_DOUBTFUL, _BEYOND_TIP = 1e-3, 0.03


def inspection(found: Likeness, nominal: Member, clearance: float, size: tuple[int, int]) -> Inspection:
    """On the nominal member's grid. A point of it shows the fitted flank, and what the points round it leave."""
    flanks, thickness = [], 0.0
    for wall, fitted, left in zip(nominal.part.slot, found.member.part.slot, found.flanks, strict=True):
        grid = flank_grid(nominal.part, wall, clearance, *size)
        lead = fitted.at(grid.section).angle - grid.angle + _local_means(grid, left) / lever(grid)
        turn = middle(lead)
        thickness += turn * middle(lever(grid))
        flanks.append(FlankDeviations((lead - turn) * lever(grid), *_angle_errors(grid, lead, nominal.cones)))
    return Inspection(
        member=nominal.name,
        concave=flanks[0],
        convex=flanks[1],
        thickness=thickness,
        points=sum(len(flank.error) for flank in found.flanks),
        outliers=outliers_of(found.flanks),
        remainder=rms(*(flank.error for flank in found.flanks)),
        scatter=rms(np.array([flank.form.scatter for flank in found.flanks])),
        spacing=max(flank.spacing for flank in found.flanks),
    )


def _local_means(grid: Cut, flank: Survey) -> Floats:
    nearest = KDTree(grid.section.reshape(-1, 2)).query(flank.section)[1]
    sums, counts = (np.bincount(nearest, weights, grid.z.size) for weights in (flank.error, None))
    return np.asarray(sums / np.maximum(counts, 1)).reshape(grid.z.shape)


def _angle_errors(grid: Cut, lead: Floats, cones: MemberCones) -> tuple[float, float]:
    """Of spiral angle and normal pressure angle: from the plane through the leads, at the grid's middle."""
    known = np.isfinite(lead)
    distance, height = cones.pitch.locate(grid.section[known])
    slopes = np.linalg.lstsq(np.column_stack([distance, height, np.ones(known.sum())]), lead[known])[0][:2]
    (radial, tangential, axial), radius = map(middle, grid.normal), middle(grid.radius)
    sin, cos = np.sin(cones.pitch.angle), np.cos(cones.pitch.angle)
    nominal = -np.array([radial * sin + axial * cos, radial * cos - axial * sin]) / tangential

    def angles(along: float, up: float) -> Floats:
        return np.array([np.arctan(cones.hand * along), np.arctan(abs(up) / np.hypot(1, along))])

    spiral, pressure = angles(*(nominal + radius * slopes)) - angles(*nominal)
    return float(spiral), float(pressure)


def notices(found: Likeness, pair: PairCones) -> Iterator[Notice]:
    name, cones, module = found.member.name, found.member.cones, pair.mean_normal_module
    yield from outlier_notices(name, found.flanks)
    if (left := misfit(found.flanks)) > _DOUBTFUL * module:
        yield Notice(
            "measured-misfit",
            f"The settings that were fitted to the {name} miss its measured form by {left * 1e3:.1f} µm RMS, which the "
            "contact does not show. Check process and formate; wear, lapping and hardening leave such forms too.",
        )
    noisy = max(found.flanks, key=lambda flank: flank.form.scatter / len(flank.error) ** 0.5)
    if (doubt := noisy.form.scatter * (len(noisy.form.coefficients) / len(noisy.error)) ** 0.5) > _DOUBTFUL * module:
        yield Notice(
            "measured-misfit",
            f"The {name}'s points scatter by {noisy.form.scatter * 1e3:.1f} µm RMS, which leaves its form in doubt by "
            f"{doubt * 1e3:.1f} µm. Measure more points, and check that the part ran true about the axis.",
        )
    distance, height = cones.root.locate(np.concatenate([flank.section for flank in found.flanks]))
    above, below = (height - face_heights(cones, distance)).max(), -height.min()
    if max(above, below) > _BEYOND_TIP * module:
        place = f"{above:.2f} mm above its face cone" if above > below else f"{below:.2f} mm below its root cone"
        yield Notice(
            "measured-blank",
            f"The {name}'s measured flanks reach {place}, so the design's blank is not this part's and the tips may "
            f"strike. Check {name}.addendum, the gear's face and root angles, and the zero of z.",
        )
