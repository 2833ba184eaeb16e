"""Changes of machine settings that cancel a measured part's errors, if the machine repeats them.

After Litvin, Kuan, Wang, Handschuh et al., "Minimization of Deviations of Gear Real Tooth Surfaces Determined by
Coordinate Measurements", J. Mech. Des. 115 (1993). Many settings move a flank almost alike, so each one must earn its
place: those whose gain could be noise are dropped before the rest are fitted.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import PairCones
from bevelcad.cutting.inspection import Outlier
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import Setup, Setups
from bevelcad.errors import DesignError, Notice
from bevelcad.sheet.symbols import SETTINGS
from bevelcad.synthesis.fit import FLANK_ERROR, fit, linearised
from bevelcad.synthesis.free import Free, Machine
from bevelcad.synthesis.measured.cloud import flank_on
from bevelcad.synthesis.measured.part import groups_of, is_idle, is_new, target_of
from bevelcad.synthesis.measured.survey import Survey, outlier_notices, outliers_of, rms
from bevelcad.synthesis.probe import NoFitError, Target, root_heights

# The gain, in variances of one point, for which a setting is changed; and a tilt or motion that the sheet lacks.
_EARNED, _EARNED_NEW = 7.0, 30.0
_RIDGE = 0.25  # what a change of one scale costs, so that no setting earns its place by a large step
# In mean normal modules.
_ROOT_MOVED, _ROOT_HELD, _LEFT = 0.035, 0.025, 1e-3
_ROOT_GIVE = 3.0  # about half the usual clearance
_MIRRORED = 0.1  # the share of the errors by which opposite changes may fail to give opposite flanks
_MACHINE_FIELDS = {row.field for row in SETTINGS if row.role == "machine"} | {"blade_phase"}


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
    module, nominal, starts = pair.mean_normal_module, list(member.setups), list(cut_from)
    noise = max(rms(np.array([flank.uncertainty for flank in flanks])), FLANK_ERROR * module / 2)
    setups, models = list(starts), [_Model(setup, 1) for setup in nominal]
    if _stands_out(flanks, noise, zeroed):
        for group in groups_of(cut_from):
            tilts = nominal[group[0]].tilt, starts[group[0]].tilt
            problem = _Problem(
                [nominal[i] for i in group], [flanks[i] for i in group], member, module, machine, noise, tilts
            )
            for index, model in zip(group, problem.models(), strict=True):
                models[index], setups[index] = model, shifted(starts[index], nominal[index], model.setup, -model.sense)
        # Only the two flanks' difference in work angle means anything.
        concave, convex = (new.work_angle - old.work_angle for new, old in zip(setups, starts, strict=True))
        setups = [
            replace(new, work_angle=old.work_angle + turn)
            for new, old, turn in zip(setups, starts, (0, convex - concave), strict=True)
        ]
    after, lasting = _predicted(models, flanks, member)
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


def shifted(setup: Setup, old: Setup, new: Setup, times: int = 1) -> Setup:
    """With the changes of machine settings that lead from `old` to `new`, or with their opposites."""
    changes = {name: times * (getattr(new, name) - getattr(old, name)) for name in _MACHINE_FIELDS}
    return replace(setup, **{name: getattr(setup, name) + change for name, change in changes.items() if change})


class _Model(NamedTuple):
    """A set-up that cuts the nominal flank with the measured errors added (`sense` 1) or taken off (-1)."""

    setup: Setup
    sense: int


@dataclass(frozen=True)
class _Problem:
    """The flanks that one set-up cuts."""

    starts: list[Setup]
    flanks: list[Survey]
    member: Member
    module: float
    machine: Machine
    noise: float
    tilts: tuple[float, float]  # nominal, and as the part was cut

    def models(self) -> list[_Model]:
        """Errors that small changes reproduce are the machine's own, and the opposite changes cancel them exactly.

        Others, such as a blade's, are not undone by mirroring, so the settings are fitted to the opposite flank.
        """
        found = self._fitted(1)
        whole, uneven = rms(*(flank.error for flank in self.flanks)), []
        for start, setup, flank in zip(self.starts, found, self.flanks, strict=True):
            there, back = (
                _moves(start, each, flank, self.member) for each in (setup, shifted(start, start, setup, -1))
            )
            uneven.append(there + back)
        arm = np.concatenate([flank.lever[_few(flank)] for flank in self.flanks])
        if _beside_turn(np.concatenate(uneven), arm) < _MIRRORED * whole:
            return [_Model(setup, 1) for setup in found]
        return [_Model(setup, -1) for setup in self._fitted(-1)]

    def _fitted(self, sense: int) -> tuple[Setup, ...]:
        """The root is let go only as far as the thickness between two flanks demands."""
        starts, member, module, found = self.starts, self.member, self.module, []
        # With this fitted tilt, the corrected one would be zero.
        settings = _machine(starts, member, self.machine, self.tilts[0] + sense * self.tilts[1])
        for give in (1.0, _ROOT_GIVE):
            targets = [target_of(*each, member, sense, give) for each in zip(starts, self.flanks, strict=True)]
            # The variances of one point in a unit of the fit's cost.
            worth = float(np.mean([len(target.angle) for target in targets])) * (FLANK_ERROR * module / self.noise) ** 2
            free = [setting._replace(scale=setting.scale * worth**0.5) for setting in settings]
            try:
                free = _earning(starts, targets, free, member, module, worth)
                fitted = fit(starts, targets, free, member.cones, module, greatest_tilt=math.inf)
            except NoFitError:
                cause = "The sheet's settings do not cut the part of the flank that was measured."
                raise DesignError(f"{member.name}.measured", cause, "Check that the part was cut from it.") from None
            found.append((rms(*fitted.errors), fitted.setups))
            moved = max(np.abs(_root_shift(*each, member)).max() for each in zip(starts, fitted.setups, strict=True))
            if moved < _ROOT_HELD * module or len(starts) == 1:
                break
        return found[-1][1] if found[-1][0] ** 2 < found[0][0] ** 2 - self.noise**2 / 4 else found[0][1]


def _machine(starts: Sequence[Setup], member: Member, machine: Machine, tilt: float) -> list[Free]:
    """What a setter can change without touching a blade. Each scale is a quarter of a likely error.

    `tilt` is the middle of the tilt's range.
    """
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
        free.append(Free("tilt", every, angle, tilt - machine.tilt, tilt + machine.tilt))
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


def _few(flank: Survey) -> slice:
    return slice(None, None, 1 + len(flank.error) // 1000)


def _moves(old: Setup, new: Setup, flank: Survey, member: Member) -> Floats:
    """The material that a change of settings adds, at a few of the measured points."""
    before, after = (flank_on(setup, member.cones, flank.section[_few(flank)]).angle for setup in (old, new))
    return (after - before) * flank.lever[_few(flank)]


def _beside_turn(error: Floats, arm: Floats) -> float:
    """The RMS of what no turn of the whole part takes away."""
    error, arm = error[np.isfinite(error)], arm[np.isfinite(error)]
    return rms(error - arm * (arm @ error) / (arm @ arm)) if len(error) else math.inf


def _predicted(models: Sequence[_Model], flanks: Sequence[Survey], member: Member) -> tuple[float, float]:
    """The RMS of the next part's errors, and of the share of them that is form rather than scatter."""
    rows = []
    for nominal, (setup, sense), flank in zip(member.setups, models, flanks, strict=True):
        few, cancelled = _few(flank), sense * _moves(nominal, setup, flank, member)
        rows.append([flank.lever[few], flank.error[few] - cancelled, flank.form.at(flank.place[few]) - cancelled])
    arm, whole, form = np.hstack(rows)
    return _beside_turn(whole, arm), _beside_turn(form, arm)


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
