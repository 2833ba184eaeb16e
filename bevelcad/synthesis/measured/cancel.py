"""Changes of machine settings that cancel a measured part's errors, if the machine repeats them.

After Litvin, Kuan, Wang, Handschuh et al., "Minimization of Deviations of Gear Real Tooth Surfaces Determined by
Coordinate Measurements", J. Mech. Des. 115 (1993). Many settings move a flank almost alike, so each one must earn its
place: those whose gain could be noise are dropped before the rest are fitted.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import PairCones
from bevelcad.cutting.inspection import Outlier
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import Setup, Setups
from bevelcad.errors import DesignError, Notice
from bevelcad.synthesis.fit import FLANK_ERROR, NoFitError, Target, fit, linearised, root_heights
from bevelcad.synthesis.free import Free, Machine
from bevelcad.synthesis.measured.cloud import flank_on
from bevelcad.synthesis.measured.part import groups_of, is_idle, is_new, target_of
from bevelcad.synthesis.measured.survey import Survey, outlier_notices, outliers_of, rms

# The gain, in variances of one point, for which a setting is changed; and a tilt or motion that the sheet lacks.
_EARNED, _EARNED_NEW = 7.0, 30.0
_RIDGE = 0.25  # what a change of one scale costs, so that no setting earns its place by a large step
# In mean normal modules.
_ROOT_MOVED, _ROOT_HELD, _LEFT = 0.035, 0.025, 1e-3
_ROOT_GIVE = 3.0  # about half the usual clearance


@dataclass(frozen=True)
class Corrected:
    """One member's correction. RMS errors are in mm, and hold that of the thickness."""

    name: str
    cut_from: Setups
    setups: Setups
    before: float
    after: float
    root_shift: float  # the greatest, positive if the new settings cut less deep
    outliers: tuple[Outlier, ...]
    notices: tuple[Notice, ...]


def corrected(
    member: Member, cut_from: Setups, flanks: Sequence[Survey], pair: PairCones, machine: Machine, zeroed: bool
) -> Corrected:
    """`flanks` are the part that `cut_from` gave, against `member`. A `zeroed` thickness rests on two points."""
    module, starts = pair.mean_normal_module, list(cut_from)
    noise = max(rms(np.array([flank.uncertainty for flank in flanks])), FLANK_ERROR * module / 2)
    setups: list[Setup] = []
    if _stands_out(flanks, noise, zeroed):
        for group in groups_of(cut_from):
            own = [starts[flank] for flank in group]
            setups += _cancelling(own, [flanks[flank] for flank in group], member, module, machine, noise)
        turn = setups[0].work_angle - starts[0].work_angle
        # Only the two flanks' difference in work angle means anything.
        apart = setups[1].work_angle - starts[1].work_angle - turn
        apart *= abs(apart * flanks[1].lever.mean()) > 1e-3 * noise
        setups = [
            replace(s, work_angle=old.work_angle + a) for s, old, a in zip(setups, starts, (0, apart), strict=True)
        ]
    setups = setups or starts
    after, lasting = _predicted(starts, setups, flanks, member)
    shifts = np.concatenate([_root_shift(old, new, member) for old, new in zip(starts, setups, strict=True)])
    shift = float(shifts[np.abs(shifts).argmax()])
    return Corrected(
        name=member.name,
        cut_from=cut_from,
        setups=replace(cut_from, concave=setups[0], convex=setups[1]),
        before=rms(*(flank.error for flank in flanks)),
        after=after,
        root_shift=shift,
        outliers=outliers_of(flanks),
        notices=(*outlier_notices(member.name, flanks), *_notices(member.name, lasting, shift, module)),
    )


def _stands_out(flanks: Sequence[Survey], noise: float, zeroed: bool) -> bool:
    """Whether the errors are more than noise could give."""
    form = freedoms = 0.0
    turns, counts = [], [len(flank.condensed()[1]) for flank in flanks]
    for flank, count in zip(flanks, counts, strict=True):
        smooth = flank.form.at(flank.place)
        turns.append(float(smooth @ flank.lever / (flank.lever @ flank.lever)))
        form += count * np.mean((smooth - turns[-1] * flank.lever) ** 2) / noise**2
        freedoms += len(flank.form.coefficients) - 1
    thickness = abs(turns[1] - turns[0]) * rms(flanks[0].lever, flanks[1].lever)
    doubt = noise * math.sqrt(2 if zeroed else sum(1 / count for count in counts))
    return bool(form > freedoms + 3.5 * math.sqrt(2 * freedoms) or thickness > 3.5 * doubt)


def _cancelling(
    starts: Sequence[Setup], flanks: Sequence[Survey], member: Member, module: float, machine: Machine, noise: float
) -> tuple[Setup, ...]:
    """For flanks that one set-up cuts. The root is let go only as far as their thickness or form demands."""
    found = []
    for give in (1.0, _ROOT_GIVE):
        targets = [target_of(setup, member, flank, -1, give) for setup, flank in zip(starts, flanks, strict=True)]
        # The variances of one point in a unit of the fit's cost.
        worth = np.mean([len(target.angle) for target in targets]) * (FLANK_ERROR * module / noise) ** 2
        free = [setting._replace(scale=setting.scale * worth**0.5) for setting in _machine(starts, member, machine)]
        try:
            free = _earning(starts, targets, free, member, module, float(worth))
            fitted = fit(starts, targets, free, member.cones, module, greatest_tilt=math.inf)
        except NoFitError:
            cause = "The sheet's settings do not cut the part of the flank that was measured."
            raise DesignError(f"{member.name}.measured", cause, "Check that the part was cut from it.") from None
        found.append((rms(*fitted.errors), fitted.setups))
        moved = max(np.abs(_root_shift(*each, member)).max() for each in zip(starts, fitted.setups, strict=True))
        if moved < _ROOT_HELD * module or len(starts) == 1:
            break
    return found[-1][1] if found[-1][0] ** 2 < found[0][0] ** 2 - noise**2 else found[0][1]


def _machine(starts: Sequence[Setup], member: Member, machine: Machine) -> list[Free]:
    """What a setter can change without touching a blade. Each scale is a quarter of a likely error."""
    first, length, angle = starts[0], 5e-4 * member.cones.mean_cone_distance, 5e-4
    scales = {
        "work_angle": 1.0,
        "cradle_angle": angle,
        "root_angle": angle,
        "sliding_base": length,
        "work_offset": length,
        "centre_to_crossing": length,
        "roll_ratio": angle * first.roll_ratio,
    }
    if first.straight:
        scales["blade_phase"] = angle
    else:
        scales["radial_distance"] = length
        scales |= {"second_order_roll": 3 * angle, "third_order_roll": 10 * angle} if machine.modified_roll else {}
        scales |= {"helical_feed": 3 * length} if machine.helical_feed else {}
    every = tuple(range(len(starts)))
    free = [Free(name, every, scale) for name, scale in scales.items() if not is_idle(first, name)]
    if machine.tilt and not first.straight:
        # An error of the tilt turns with the swivel and would not repeat, so the tilt goes through zero instead.
        free.append(Free("tilt", every, angle, -machine.tilt, machine.tilt))
        free.append(Free("swivel", every, angle / max(math.sin(abs(first.tilt)), 0.1)))
    return free


def _earning(
    starts: Sequence[Setup], targets: Sequence[Target], free: list[Free], member: Member, module: float, worth: float
) -> list[Free]:
    """Drop the least useful setting until each one left earns its place."""
    residuals, jacobian = linearised(starts, targets, free, member.cones, module)
    names = [setting.name for setting in free]
    residuals, jacobian = np.append(residuals, np.zeros(len(free))), np.vstack([jacobian, _RIDGE * np.eye(len(free))])

    def cost(kept: set[str]) -> float:
        columns = jacobian[:, [name in kept for name in names]]
        left = residuals - columns @ np.linalg.lstsq(columns, residuals)[0]
        return worth * float(left @ left)

    kept = set(names)
    while len(kept) > 1:
        whole = cost(kept)
        gain, name = min(
            ((cost(kept - {name}) - whole) / (_EARNED_NEW if is_new(starts[0], name) else _EARNED), name)
            for name in kept - {"work_angle"}
        )
        if gain > 1:
            break
        kept.remove(name)
    return [setting for setting in free if setting.name in kept]


def _root_shift(old: Setup, new: Setup, member: Member) -> Floats:
    return root_heights(new, member.cones) - root_heights(old, member.cones)


def _predicted(
    starts: Sequence[Setup], setups: Sequence[Setup], flanks: Sequence[Survey], member: Member
) -> tuple[float, float]:
    """The RMS of the next part's errors, and of the share of them that is form rather than scatter."""
    rows = []
    for old, new, flank in zip(starts, setups, flanks, strict=True):
        few = slice(None, None, 1 + len(flank.error) // 1000)
        before, after = (flank_on(setup, member.cones, flank.section[few]).angle for setup in (old, new))
        moved = (after - before) * flank.lever[few]
        rows.append([flank.lever[few], flank.error[few] + moved, flank.form.at(flank.place[few]) + moved])
    table = np.hstack(rows)
    arm, *errors = table[:, np.isfinite(table).all(0)]
    whole, form = (rms(error - arm * (arm @ error) / (arm @ arm)) for error in errors)
    return whole, form


def _notices(name: str, lasting: float, shift: float, module: float) -> Iterator[Notice]:
    if lasting > _LEFT * module:
        yield Notice(
            "correction-remainder",
            f"No small change of this machine's settings cancels all of the {name}'s error: {lasting * 1e3:.1f} µm RMS "
            "of form or thickness will remain. Check the blades' angles and radii, and the part's seat.",
        )
    if abs(shift) > _ROOT_MOVED * module:
        new, old = ("less deep", "deep") if shift > 0 else ("deeper", "shallow")
        yield Notice(
            "correction-root",
            f"The corrected settings cut the {name} up to {abs(shift):.2f} mm {new}. That restores its root if the "
            f"measured part is too {old} by as much: check its whole depth. If that is right, the blades are at fault.",
        )
