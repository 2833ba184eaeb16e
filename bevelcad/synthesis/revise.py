"""Second thoughts on the search's best pair, where a default serves its user badly.

They come after the search and not within it, because a pair that has no warning must keep its released blank.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from bevelcad.cutting.member import Member
from bevelcad.cutting.recut import recut_depth
from bevelcad.design.quantities import INCH
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis.candidates import Trial, first_candidate
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.judge import strike
from bevelcad.synthesis.layout import gear_size, lay_out, table_backlash
from bevelcad.synthesis.pipeline import best_trial
from bevelcad.synthesis.proportions import balanced_thickness
from bevelcad.synthesis.tooth_warnings import tooth_warnings

_Change = dict[str, Any]
_Flaws = set[tuple[str, str]]

_CUTTER_SCALES = (1.4, 2.0, 0.7)
_MORE_SHIFT, _MOST_SHIFT = (0.2, 0.35), 0.85  # the last is a share of the depth factor
_NOTABLE_SHIFT, _FAR_FROM_BALANCE = 0.02, 0.1  # thickness shifts
_CYCLE_EXPONENT = 0.1
_NOTABLE_GAIN = 1.15  # in the weaker root's thickness, which is a third in strength


def revised(request: Request, best: Trial) -> Trial:
    flaws = _flaws(best.gearset)
    for change in _more_shift(request, best):
        if {member for member, code in flaws if code == "undercut"} == {"pinion"}:
            best, flaws = _cured(request, best, flaws, change)
    cutters = _other_cutters(request, best)
    while any(code != "undercut" for _, code in flaws) and (cutter := next(cutters, None)):
        best, flaws = _cured(request, best, flaws, cutter)
    for change in _thicknesses(request, best):
        other = _retried(request, best, change)
        if other and other.gearset.cones == best.gearset.cones and _flaws(other.gearset) <= flaws:
            return other
    return best


def _cured(request: Request, best: Trial, flaws: _Flaws, change: _Change) -> tuple[Trial, _Flaws]:
    """With the change, if that leaves fewer flaws."""

    def hopeless(gearset: Gearset) -> bool:
        # The search goes on only to other thicknesses and edge radii, which do not mend these.
        lasting = {flaw for flaw in _flaws(gearset) if flaw[1] in ("undercut", "cutter-recut")}
        return not lasting < flaws

    other = _retried(request, best, change, hopeless)
    return (other, left) if other and (left := _flaws(other.gearset)) < flaws else (best, flaws)


def _flaws(gearset: Gearset) -> _Flaws:
    """The warnings that another cutter or shift may clear, each with its member."""
    flaws = {("pair", "interference")} if strike(gearset) > 2 else set()
    for member in gearset.members:
        flaws |= {(member.name, notice.code) for notice in tooth_warnings(member, gearset.cones.mean_normal_module)}
        if any(recut_depth(member.part, wall) > 0 for wall in member.part.slot):
            flaws.add((member.name, "cutter-recut"))
    return flaws


def _retried(
    request: Request, best: Trial, change: _Change, hopeless: Callable[[Gearset], bool] | None = None
) -> Trial | None:
    """The best pair again with a change, if that is sound and no more faulty."""
    choices = best.candidate.layout.choices | vars(best.candidate.proportions)
    kept = {key: choices[key] for key in ("cutter_radius", "blade_groups", "depth_factor", "profile_shift")}
    try:
        trial = best_trial(request.changed(kept | change), hopeless)
    except DesignError:
        return None
    if trial.faults.unsound or trial.faults > best.faults:
        return None
    return trial._replace(gearset=replace(trial.gearset, request=request))


def _more_shift(request: Request, best: Trial) -> Iterator[_Change]:
    proportions = best.candidate.proportions
    if not any(map(request.gives, ("system", "profile_shift", "pinion.addendum", "gear.addendum"))):
        shifts = (min(proportions.profile_shift + more, _MOST_SHIFT * proportions.depth_factor) for more in _MORE_SHIFT)
        yield from ({"profile_shift": shift} for shift in dict.fromkeys(round(shift, 2) for shift in shifts))


def _other_cutters(request: Request, best: Trial) -> Iterator[_Change]:
    seen = {best.candidate.layout.cutter}
    for scale in _CUTTER_SCALES:
        try:
            cutter = lay_out(request, scale).cutter
        except DesignError:
            continue
        if cutter not in seen:
            seen.add(cutter)
            yield {"cutter_radius": cutter.radius, "blade_groups": cutter.blade_groups or None}


def _thicknesses(request: Request, best: Trial) -> Iterator[_Change]:
    """Changes of backlash and thickness shift, the best first; none if both are right."""
    layout, shift = best.candidate.layout, best.candidate.proportions.thickness_shift
    # The search reads the table with the pitch as it comes back from the diameter, a hair off on a row's limit.
    usual = table_backlash(round(INCH * request.teeth[1] / gear_size(request, request.face_width).diameter, 9))
    backlash: _Change = {"backlash": usual} if request.backlash is None and usual != layout.backlash else {}
    # Where an edge carries, another thickness hardly ever gives a pair that is as good, and each try is slow.
    if not (request.gives("thickness_shift") or request.system or best.faults.edge_contacts):
        undoing = _undoing_backlash(request, best, usual)
        wanted = _balanced(best, shift + undoing)
        if abs(wanted - shift) >= _NOTABLE_SHIFT:
            full = backlash | {"thickness_shift": round(wanted, 2) + 0.0}
            yield full
            yield from (full | cutter for cutter in _other_cutters(request, best))
        if abs(undoing) >= 2 * _NOTABLE_SHIFT:
            yield {"thickness_shift": round(shift + undoing / 2, 2) + 0.0}
    if backlash:
        yield backlash | {"thickness_shift": shift}


def _undoing_backlash(request: Request, best: Trial, usual: float) -> float:
    """The search widens the thinner tip with the mate's metal, and so takes extra backlash off one member."""
    if request.backlash is None or request.backlash <= usual:
        return 0.0
    proportions = best.candidate.proportions
    same_blank = request.changed(
        {**vars(proportions), "thickness_shift": None, "cutter_radius": best.gearset.design.cutter_radius}
    )
    given, plain = (first_candidate(same_blank.changed({"backlash": each})) for each in (request.backlash, usual))
    return plain.proportions.thickness_shift - given.proportions.thickness_shift


def _balanced(best: Trial, shift: float) -> float:
    """Back towards the customary shift until the roots are equal, if the weaker would gain much by that."""
    proportions, cones = best.candidate.proportions, best.gearset.cones
    customary = balanced_thickness(proportions.profile_shift, best.candidate.layout.pitch.data.pressure_angle)
    if abs(shift - customary) <= _FAR_FROM_BALANCE:
        return shift
    pinion, gear = (_root_thickness(member) / cones.mean_normal_module for member in best.gearset.members)

    # A pinion's teeth are loaded more often, and are customarily made the thicker for that.
    allowance = (cones.gear.teeth / cones.pinion.teeth) ** _CYCLE_EXPONENT

    def weaker(at: float) -> float:
        more = 2 * (at - proportions.thickness_shift)
        return min((pinion + more) / allowance, gear - more)

    equal = float(
        np.clip(
            proportions.thickness_shift + (allowance * gear - pinion) / (2 + 2 * allowance),
            min(shift, customary),
            max(shift, customary),
        )
    )
    equal = customary if abs(equal - customary) < _NOTABLE_SHIFT else equal
    return equal if weaker(equal) > _NOTABLE_GAIN * weaker(shift) else shift


def _root_thickness(member: Member) -> float:
    """At mid face, where the mate's tip passes."""
    part = member.part
    heights = np.full((len(part.slot.distances), 1), 0.1 * (member.cones.addendum + member.cones.dedendum))
    return float(part.thicknesses(heights)[len(heights) // 2, 0])
