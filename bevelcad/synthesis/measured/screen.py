"""Refusing a measurement that cannot be this member's flanks, with the likely cause."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bevelcad.arrays import Flags, Floats
from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.contact.side import tooth_place
from bevelcad.cutting.setup import SIDES, Setups
from bevelcad.cutting.slot import face_heights
from bevelcad.design.quantities import INCH
from bevelcad.errors import DesignError
from bevelcad.synthesis.measured.cloud import Cloud, flank_on, match
from bevelcad.synthesis.measured.smooth import reach

FEWEST_POINTS = 15  # on a flank: a grid of 5 by 3
_LEAST_ON_TEETH, _FURTHEST_REACH, _LEAST_COHERENCE = 0.7, 250.0, 0.6
_FRAME = "Z must be the axis, with its zero at the crossing point, and point to the part's back."
_SCALES = {
    INCH: "inches that the header calls mm",
    1 / INCH: "mm that the header calls inches",
    10.0: "cm",
    1000.0: "metres",
    0.001: "µm",
}


def on_teeth(section: Floats, cones: MemberCones, probe: float = 0.0) -> Flags:
    """Whether points lie between root and tip and between toe and heel, give or take a good deal."""
    slack = 0.2 * (cones.addendum + cones.dedendum) + probe
    along, (distance, height) = cones.pitch.locate(section)[0], cones.root.locate(section)
    ends = 0.2 * cones.face_width + 2 * slack
    within = (along > cones.toe_distance - ends) & (along < cones.heel_distance + ends)
    return np.asarray(within & (height > -slack) & (height < face_heights(cones, distance) + slack))


def check_frame(key: str, points: Floats, pair: PairCones, name: str, mounting: float, probe: float) -> None:
    """`mounting` is the member's mounting distance."""
    cones, other = getattr(pair, name), "gear" if name == "pinion" else "pinion"
    points = points[:: 1 + len(points) // 2000]

    def share(moved: Floats, of: MemberCones = cones) -> float:
        return float(on_teeth(np.column_stack([np.hypot(*moved.T[:2]), moved[:, 2]]), of, probe).mean())

    if share(points) >= _LEAST_ON_TEETH:
        return
    radius = np.hypot(*points.T[:2])
    ends = cones.pitch.point(np.array([cones.toe_distance, cones.heel_distance]))
    cause = (
        f"The points are not on the {name}'s teeth: they lie at radii of {_span(radius)} mm and z of "
        f"{_span(points[:, 2])} mm, and the pitch cone runs at {_span(ends[:, 0])} and {_span(ends[:, 1])} mm."
    )
    if share(points, getattr(pair, other)) >= 0.9:
        raise DesignError(key, f"{cause} They seem to be the {other}'s.", f"Give the file as {other}.measured.")
    for moved, likely, remedy in _mistakes(points, cones, mounting):
        if share(moved) >= 0.9:
            raise DesignError(key, f"{cause} {likely}", remedy)
    raise DesignError(key, cause, f"Check the design's size and the file's unit and frame. {_FRAME}")


def _span(values: Floats) -> str:
    return f"{values.min():z.4g} to {values.max():z.4g}"


def _mistakes(points: Floats, cones: MemberCones, mounting: float) -> Iterator[tuple[Floats, str, str]]:
    """The points with each usual mistake undone, the mistake, and its remedy."""
    for scale, unit in _SCALES.items():
        yield points * scale, f"The unit seems wrong: the figures fit as {unit}.", "Name the true one, as in x_in."
    yield points * [1, -1, -1], "The frame seems upside down: Z points to the apex.", f"Negate y and z. {_FRAME}"
    face, cause = [0, 0, mounting], "The frame's zero seems to be in the mounting face"
    yield points + face, f"{cause}.", f"Add the mounting distance, {mounting:g} mm in this design, to z."
    yield face + points * [1, -1, -1], f"{cause}, with Z towards the teeth.", (
        f"Negate y, and take z from the mounting distance, {mounting:g} mm in this design."
    )  # fmt: skip
    for axis, order in (("X", [1, 2, 0]), ("Y", [2, 0, 1])):
        for sense in (1, -1):
            yield points[:, order] * [1, sense, sense], f"The frame's axis seems to be {axis}.", _FRAME
    radius = np.hypot(*points.T[:2])
    middle = cones.pitch.point(cones.mean_cone_distance, (cones.addendum - cones.dedendum) / 2)
    if abs(np.median(radius) - middle[0]) < 0.3 * cones.face_width:
        rising = np.cov(radius, points[:, 2])[0, 1] >= 0 if len(points) > 1 else True
        for sense in (1, -1) if rising else (-1, 1):
            moved = points * [1, sense, sense]
            shift = middle[1] - np.median(moved[:, 2])
            upside = " and upside down" * (sense < 0)
            yield (
                moved + np.array([0, 0, shift]),
                f"The frame seems about {abs(shift):.3g} mm out along Z{upside}.",
                _FRAME,
            )


def check_cover(key: str, clouds: Sequence[Cloud], cones: MemberCones, clearance: float) -> None:
    """Each flank needs enough points, spread well enough to tell its crowning and twist."""
    for flank, cloud in zip(SIDES, clouds, strict=True):
        count = len(np.unique(cloud.sample(2000).section.round(3), axis=0))
        if count < FEWEST_POINTS:
            cause = f"Too few points: the {flank} flank has {count} in different places, and needs {FEWEST_POINTS}."
            raise DesignError(key, cause, "Measure both flanks, each on a grid of 9 by 5 if you can.")
        place = tooth_place(cones, clearance, cloud.section)
        if not reach(place) < _FURTHEST_REACH:
            (toe, low), (heel, high) = place.min(0), place.max(0)
            raise DesignError(
                key,
                f"The {flank} flank's points cover too small a patch to tell its form: they lie from {toe:z.2f} to "
                f"{heel:z.2f} of the face and {low:z.2f} to {high:z.2f} of the working depth.",
                "Spread them over the flank and into its corners, in at least three rows and three columns.",
            )


def check_hand(key: str, clouds: Sequence[Cloud], setups: Setups, cones: MemberCones) -> None:
    """Refuse points that resemble these set-ups' flanks far better when mirrored or exchanged, or not at all."""
    samples = [cloud.sample() for cloud in clouds]

    def misfit(sense: int, order: int) -> float:
        pairs = zip(samples[::order], setups, strict=True)
        found = [
            match(replace(cloud, angle=sense * cloud.angle), flank_on(setup, cones, cloud.section).angle, cones)
            for cloud, setup in pairs
        ]
        return 1 - min(each.coherence for each in found)

    if (own := misfit(1, 1)) < 0.03:
        return
    mirrored, exchanged, both = misfit(-1, 1), misfit(1, -1), misfit(-1, -1)
    other_hand = "left" if cones.hand > 0 else "right"
    if min(mirrored, exchanged, both) < min(own / 2, 1 - _LEAST_COHERENCE):
        if setups.concave.straight or exchanged < min(mirrored, both):
            cause = "The points called concave fit the convex flank, and the others the concave one."
            raise DesignError(key, cause, "Exchange the two names; or negate y, if the file's frame is left-handed.")
        raise DesignError(
            key,
            f"The points are of a {other_hand}-hand tooth, which is the other hand than the design's.",
            "Change pinion_hand; the gear's hand is the opposite. Or negate y, if the file's frame is left-handed.",
        )
    if own > 1 - _LEAST_COHERENCE:
        raise DesignError(
            key,
            f"The points do not lie on the flanks of {cones.teeth} teeth like the design's.",
            f"Check teeth, the names of the flanks, and that the part ran true about the axis. {_FRAME}",
        )
