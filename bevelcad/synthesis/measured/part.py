"""The settings that cut a measured part: the plainest that leave no more than the points' own scatter."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import PairCones
from bevelcad.cutting.member import Member
from bevelcad.cutting.moves import lengthened
from bevelcad.cutting.part import Part
from bevelcad.cutting.setup import Setup, Setups
from bevelcad.cutting.slot import cut_slot
from bevelcad.cutting.wall import OutOfReachError
from bevelcad.errors import DesignError
from bevelcad.sheet.symbols import by_symbol, share_machine
from bevelcad.synthesis.fit import FLANK_ERROR, fit
from bevelcad.synthesis.free import Free, every_setting
from bevelcad.synthesis.measured.cloud import Cloud, flank_on, lever
from bevelcad.synthesis.measured.smooth import CUBIC, QUADRATIC, terms
from bevelcad.synthesis.measured.survey import Survey, outliers_of, rms, survey
from bevelcad.synthesis.probe import NoFitError, Target, root_heights

_EXTRAS = ("tilt", "tilt_along", "tilt_across", "second_order_roll", "third_order_roll", "helical_feed")
_ROLLING = ("roll_ratio", "second_order_roll", "third_order_roll", "helical_feed")
_ROOT_GIVE = 3.0  # the flanks say little about the root, but what they say counts more than the design's guess
# In mean normal modules.
_ROOT_LAND, _LEAST_EDGE_RADIUS = 0.08, 0.04
_FOLLOWED, _UNFIT = 1e-4, 0.02  # a misfit that is none, and one that no part of this design could have


class Likeness(NamedTuple):
    """A member that is cut to a measurement, and how the points lie on it."""

    member: Member
    flanks: list[Survey]


def groups_of(setups: Setups) -> list[tuple[int, ...]]:
    """The flanks that one set-up cuts."""
    return [(0, 1)] if share_machine(*map(by_symbol, setups)) else [(0,), (1,)]


def target_of(setup: Setup, flank: Survey, member: Member, sense: int, root_give: float) -> Target:
    """The flank of `setup` with the measured errors added (`sense` 1) or taken off (-1), and its root as it is."""
    section, error = flank.condensed()
    own = flank_on(setup, member.cones, section)
    known = np.isfinite(own.angle)
    angle, root = own.angle + sense * error / lever(own), root_heights(setup, member.cones)
    return Target(section[known], angle[known], -lever(own)[known], np.ones(known.sum()), root, root_give)


def is_idle(setup: Setup, name: str) -> bool:
    return not setup.generated and name in _ROLLING


def is_new(setup: Setup, name: str) -> bool:
    """Whether a setting is a tilt or a motion that the set-up does without."""
    return name in _EXTRAS and not getattr(setup, "tilt" if name.startswith("tilt") else name)


def misfit(flanks: Sequence[Survey]) -> float:
    """The RMS of the errors that a smooth surface would still take away, beyond its share of the scatter."""
    squares = []
    for flank in flanks:
        smooth, count = flank.form.at(flank.place), len(flank.form.coefficients)
        squares.append(np.mean(smooth**2) - count * flank.form.scatter**2 / len(smooth))
    return float(np.sqrt(max(np.mean(squares), 0)))


def likeness(clouds: Sequence[Cloud], nominal: Member, pair: PairCones, probe: float) -> Likeness:
    """Starting from the design's member, whose root and fillets stand in for those that were not measured."""
    flanks = survey(clouds, nominal, pair, probe)
    found = _fitted(clouds, Likeness(nominal, flanks), pair, probe)
    # Against a nearer flank, a point may turn out sound or stray after all.
    before, after = ({outlier.line for outlier in outliers_of(each)} for each in (flanks, found.flanks))
    if len(before ^ after) > 0.01 * sum(len(flank.error) for flank in flanks):
        found = _fitted(clouds, found, pair, probe)
    if (left := misfit(found.flanks)) > _UNFIT * pair.mean_normal_module:
        raise _unfit(nominal.name, f"the best leave {left * 1e3:.0f} µm RMS")
    return found


def _fitted(clouds: Sequence[Cloud], start: Likeness, pair: PairCones, probe: float) -> Likeness:
    member, module = start.member, pair.mean_normal_module
    starts = [replace(setup, top_width=0.0) for setup in member.setups]
    targets = [
        target_of(setup, flank, member, 1, _ROOT_GIVE) for setup, flank in zip(starts, start.flanks, strict=True)
    ]
    noise = max(flank.uncertainty for flank in start.flanks)
    found = []
    for groups, plain in _ways(member.setups):
        try:
            setups, errors = _cut_to(starts, targets, groups, plain, member, module, noise)
        except NoFitError:
            continue
        excess = _excess(targets, errors, member, noise)
        found.append((excess, setups))
        if excess <= _FOLLOWED * module:
            break
    for _, setups in sorted(found, key=lambda each: each[0]):
        try:
            cut = _opened(member, setups, module)
        except OutOfReachError:
            continue
        return Likeness(cut, survey(clouds, cut, pair, probe))
    raise _unfit(member.name, "those that come nearest cannot cut the whole face")


def _ways(setups: Setups) -> Iterator[tuple[list[tuple[int, ...]], bool]]:
    """Groups of flanks, and whether to do without new motions: the design's own way of cutting first."""
    groups = groups_of(setups)
    yield groups, True
    yield groups, False
    if len(groups) == 1:
        yield [(0,), (1,)], False


def _cut_to(
    starts: Sequence[Setup],
    targets: Sequence[Target],
    groups: list[tuple[int, ...]],
    plain: bool,
    member: Member,
    module: float,
    noise: float,
) -> tuple[Setups, list[Floats]]:
    setups: list[Setup] = []
    errors: list[Floats] = []
    # The noisier the points, the less a setting may move for the same gain.
    trust = 0.5 * min(1.0, FLANK_ERROR * module / max(noise, 1e-9))
    for group in groups:
        own = [starts[flank] for flank in group]
        free = [
            setting._replace(scale=trust * setting.scale)
            for setting in _settings(own, member, module, plain)
            if not is_idle(own[0], setting.name) and not (plain and is_new(own[0], setting.name))
        ]
        fitted = fit(own, [targets[flank] for flank in group], free, member.cones, module, greatest_tilt=np.inf)
        # A longer blade cuts the same flank, so the root can be put back at the design's depth.
        for flank, setup in zip(group, fitted.setups, strict=True):
            high = root_heights(setup, member.cones) - targets[flank].root
            setups.append(lengthened(setup, float(high.max() + high.min()) / 2))
        errors += fitted.errors
    turn = setups[0].work_angle - starts[0].work_angle
    return Setups(*(replace(setup, work_angle=setup.work_angle - turn) for setup in setups)), errors


def _settings(starts: Sequence[Setup], member: Member, module: float, plain: bool) -> list[Free]:
    free = every_setting(starts, member.cones, module)
    if starts[0].straight and not plain:
        size, every = member.cones.mean_cone_distance, tuple(range(len(starts)))
        free += [Free(name, every, 0.05 * size) for name in ("work_offset", "centre_to_crossing", "sliding_base")]
        free.append(Free("roll_ratio", every, 0.03 * starts[0].roll_ratio))
    return free


def _excess(targets: Sequence[Target], errors: Sequence[Floats], member: Member, noise: float) -> float:
    """The RMS of what a fit leaves to a smooth surface, beyond what noise could."""
    squares = []
    for target, error in zip(targets, errors, strict=True):
        if len(error) < len(target.angle):
            return rms(*errors)  # some points have fallen off the flank
        place = np.column_stack(member.cones.root.locate(target.section))
        basis = terms((place - place.min(0)) / np.ptp(place, axis=0), CUBIC if len(error) >= 30 else QUADRATIC)
        smooth = basis @ np.linalg.lstsq(basis, error, 1e-6)[0]
        squares.append(np.mean(smooth**2) - basis.shape[1] * noise**2 / len(error))
    return float(np.sqrt(max(np.mean(squares), 0)))


def _opened(member: Member, setups: Setups, module: float) -> Member:
    """The member that these set-ups cut, with smaller fillets if the design's do not fit the measured slot."""
    for _ in range(3):
        part = Part(member.body.contour, cut_slot(setups, member.cones, member.body.contour))
        cut, lack = Member(member.name, member.body, setups, part), _ROOT_LAND * module - np.nanmin(part.root_lands)
        if lack < _ROOT_LAND * module / 2:
            break
        radii = (max(setup.edge_radius - lack, min(setup.edge_radius, _LEAST_EDGE_RADIUS * module)) for setup in setups)
        setups = Setups(*(replace(setup, edge_radius=float(r)) for setup, r in zip(setups, radii, strict=True)))
    return cut


def _unfit(name: str, why: str) -> DesignError:
    return DesignError(
        f"{name}.measured",
        f"No settings of this design's process cut the measured flanks: {why}.",
        "Check teeth, process, formate and the frame of the points, and bring spiral_angle and cutter_radius nearer.",
    )
