"""Where a rated pair lies outside the range for which ISO 10300's method B1 is meant."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from bevelcad.arrays import Floats, Real
from bevelcad.blank.cones import MemberCones
from bevelcad.blank.contour import Contour
from bevelcad.errors import Notice
from bevelcad.strength.duty import Factors
from bevelcad.strength.geometry import Geometry
from bevelcad.strength.iso import MEMBERS
from bevelcad.strength.load_factors import RESONANCE

WIDEST_FACE, LEAST_RIM = 13, 3.5  # in mean normal modules
_MOST_SLENDER = 12
_SLACK = 1 + 1e-9  # a figure that was typed as the limit is within it


def range_warnings(geometry: Geometry, factors: Factors, rims: Mapping[str, float]) -> Iterator[Notice]:
    """`rims` holds the metal under each member's root, where that is known."""
    for message in _outside(geometry, factors, rims):
        yield Notice("rating-range", message)
    if RESONANCE[0] < factors.get("N", 0) <= RESONANCE[1]:
        yield Notice(
            "resonance",
            f"The mesh resonates at about {factors['nE1']:.0f} rpm of the pinion, and runs at {factors['N']:.2f} times "
            "that. Change the speed or the teeth.",
        )


def under_root(cones: MemberCones, depth: Real) -> Floats:
    """(radius, z) at a depth under the root cone, below the mean point."""
    return cones.root.point(cones.root.locate(cones.pitch.point(cones.mean_cone_distance))[0], -depth)


def rim_thickness(cones: MemberCones, contour: Contour, hollow: float, most: float) -> float:
    """The metal under the root at the mean point, up to `most`. `hollow` is the radius that bore and keyway reach."""
    depths = np.linspace(0, most, 36)
    points = under_root(cones, depths)
    outside = (points[:, 0] > 0) & (contour.distance(points) > 0)
    if hollow:
        outside |= points[:, 0] < hollow
    return float(depths[max(int(outside.argmax()) - 1, 0)]) if outside.any() else most


def _outside(geometry: Geometry, factors: Factors, rims: Mapping[str, float]) -> Iterator[str]:
    module, experience = geometry.module, "ISO 10300 asks that experience confirm the rating"
    if factors["eps_alpha"] >= 2:
        yield f"The profile contact ratio is {factors['eps_alpha']:.2f}; the rating holds under 2. Use less depth."
    if factors["eps_gamma"] < 1:
        yield f"The contact ratio is {factors['eps_gamma']:.2f}; the rating holds from 1. Use more teeth or depth."
    if abs(factors["beta_v"]) > 45 * _SLACK:
        yield f"The members' mean spiral angle is {factors['beta_v']:.1f}°. Above 45°, {experience}."
    if (pressure := math.degrees(geometry.pressure_angle)) > 30 * _SLACK:
        yield f"The pressure angle is {pressure:.1f}°. Above 30°, {experience}."
    if geometry.face_width > WIDEST_FACE * module * _SLACK:
        yield (
            f"The face is {geometry.face_width / module:.1f} mean normal modules wide. Above {WIDEST_FACE}, which is "
            f"a face_width of {WIDEST_FACE * module:.1f} mm here, {experience}."
        )
    if factors.get("xBS", 0) > _MOST_SLENDER:
        yield (
            f"The teeth are {factors['xBS']:.1f} times as long as they are deep. Above about {_MOST_SLENDER}, the "
            "curves for the root stress are unsure. Use a narrower face."
        )
    if factors.get("KHbeta_be", 1) < 1:
        yield f"The mounting factor of {factors['KHbeta_be']:g} is under 1, the least in ISO 10300."
    for index, member in enumerate(MEMBERS, 1):
        if not 1 <= (notch := factors[f"qs{index}"]) <= 8:
            yield (
                f"The {member}'s root has a notch parameter of {notch:.1f}; its stress correction holds from 1 to 8. "
                f"Use a {'larger' if notch > 8 else 'smaller'} edge radius."
            )
        if rims.get(member, math.inf) < LEAST_RIM * module:
            yield (
                f"The {member} has {rims[member]:.1f} mm of rim under the middle of its root, and the root stress "
                f"holds from {LEAST_RIM * module:.1f} mm. Use a smaller bore or a longer mounting distance."
            )
