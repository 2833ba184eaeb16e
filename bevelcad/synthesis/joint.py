"""Moving the gear's settings too, where one set-up cannot give both of the pinion's flanks what they need.

Whatever the gear's flank gives up, the pinion's target gains. The moves enter the pinion's fit linearly.
"""

from dataclasses import replace

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.blade import tip_edge
from bevelcad.cutting.envelope import first_touch, flank_cut, touch_at, touch_at_distance
from bevelcad.cutting.machine import cut
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import Setup, Setups
from bevelcad.synthesis.fit import MateMoves, fit
from bevelcad.synthesis.fitter import Fitter
from bevelcad.synthesis.free import batches, changed, every_setting
from bevelcad.synthesis.probe import root_distances
from bevelcad.synthesis.target import EaseOff

_NUDGE = 1e-4
_REACHES = (1.0, 0.7, 0.2, 0.03)  # of each move in turn, in scales; the last ones mend what was not linear
_ROLLING = ("work_offset", "centre_to_crossing", "roll_ratio", "second_order_roll", "third_order_roll", "helical_feed")
# In mean normal modules: moves of the gear's flank, and of its mean point, that cost as much as one flank error.
_RESHAPING, _THICKENING = 0.01, 2e-5


def gear_to_suit(gear: Member, fitter: Fitter, wanted: list[EaseOff]) -> Setups:
    """The gear's set-ups with which the pinion can come nearest to `wanted`. Its teeth stay as thick."""
    cones, module, machine = fitter.cones, fitter.cones.mean_normal_module, fitter.plan.machine
    starts = [gear.setups.convex, gear.setups.concave]  # as they meet the pinion's concave and convex flanks
    fixed = {"blade_depth", "blade_phase", "blade_offset", *(() if starts[0].generated else _ROLLING)}
    free = [setting for setting in every_setting(starts, cones.gear, module, machine) if setting.name not in fixed]
    mean = cones.gear.pitch.point(cones.gear.mean_cone_distance)
    sections = [np.vstack([conjugate.on_gear, mean]) for conjugate in fitter.conjugates]
    own, pinion, targets = fitter.free(fitter.starts), fitter.last[0], fitter.targets(wanted)
    moved = np.zeros(len(free))
    for reach in _REACHES:
        # The gear as it was, as it is, and with each setting nudged from there.
        changes = np.vstack([0 * moved, moved + _NUDGE * np.eye(len(free) + 1, len(free), -1)])
        cuts = list(zip(starts, batches(starts, free, changes), sections, strict=True))
        flanks = [_linear(_sinkings(*each, cones.gear, len(changes))) for each in cuts]
        root = _linear(np.hstack([_root_heights(start, batch, cones.gear, len(changes)) for start, batch, _ in cuts]))
        costs = [flank[:-1] / (np.sqrt(len(flank)) * _RESHAPING * module) for flank in flanks]
        costs += [flank[-1:] / (_THICKENING * module) for flank in flanks]
        moves = MateMoves([flank[:-1] for flank in flanks], root, np.vstack(costs), reach)
        pinion = fit(fitter.starts, targets, own, cones.pinion, module, pinion, machine.tilt, moves)
        moved += pinion.changes[len(own) :]
        pinion = pinion._replace(changes=pinion.changes[: len(own)])
    convex, concave = changed(starts, free, moved)
    return Setups(replace(concave, work_angle=0.0), replace(convex, work_angle=0.0))


def _linear(values: Floats) -> Floats:
    """From values (batch, n) to columns: the value now, then its change for one scale of each setting."""
    return np.asarray(np.nan_to_num(np.vstack([values[1], (values[2:] - values[1]) / _NUDGE]).T))


def _sinkings(start: Setup, batch: Setup, section: Floats, cones: MemberCones, count: int) -> Floats:
    """How far each flank of the batch lies inside the first, at each point."""
    touch = touch_at(start, section, first_touch(start, cones.pitch, cones.mean_cone_distance))
    found = flank_cut(batch, touch_at(batch, section, touch[:, None] + np.zeros((count, 1))))
    return np.asarray((found.angle[0] - found.angle) * found.radius[0] * found.normal[1][0])


def _root_heights(start: Setup, batch: Setup, cones: MemberCones, count: int) -> Floats:
    near = first_touch(start, cones.pitch, cones.mean_cone_distance)[:, None, None] + np.zeros((count, 1))
    tip = tip_edge(batch)[0]
    feet = touch_at_distance(batch, tip, 0.0, cones.root, root_distances(cones), near)
    return cones.root.locate(cut(batch, tip, *feet).section)[1]
