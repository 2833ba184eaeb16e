"""Measured points held against a simulated part: brought into its slot, with the stray ones found."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bevelcad.arrays import Flags, Floats
from bevelcad.blank.cones import PairCones
from bevelcad.contact.side import tooth_place
from bevelcad.cutting.inspection import Outlier
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import SIDES
from bevelcad.cutting.wall import Wall
from bevelcad.errors import DesignError, Notice
from bevelcad.synthesis.measured.cloud import CHUNK, Cloud, lever, match, touched
from bevelcad.synthesis.measured.screen import FEWEST_POINTS, check_cover, on_teeth
from bevelcad.synthesis.measured.smooth import Trend, trend

HARMLESS = 7.5e-4  # in mean normal modules: a point this near the others' surface is no outlier
_MOST_STRAY, _MOST_NAMED = 1 / 3, 8
_FEWEST_IN_SLOT = 9
_MOST_TARGETS, _BINS = 160, (15, 9)


@dataclass(frozen=True)
class Survey:
    """The points of one flank that were kept, and those that were not."""

    section: Floats
    place: Floats  # as `tooth_place` gives it
    lever: Floats
    error: Floats  # the excess of material over the part's flank
    form: Trend  # of the error
    outliers: tuple[Outlier, ...]
    spacing: float

    def condensed(self) -> tuple[Floats, Floats]:
        """Sections and errors for a fit: the points themselves, or a scan's means over small patches."""
        if len(self.error) <= _MOST_TARGETS:
            return self.section, self.error
        cells = np.clip((self.place * _BINS).astype(int), 0, np.array(_BINS) - 1)
        patch = np.unique(cells @ [_BINS[1], 1], return_inverse=True)[1]
        counts = np.bincount(patch)
        columns = (*self.section.T, *self.place.T, self.error - self.form.at(self.place))
        means = np.column_stack([np.bincount(patch, values) / counts for values in columns])
        means = means[counts >= np.median(counts) / 4]
        return means[:, :2], self.form.at(means[:, 2:4]) + means[:, 4]

    @property
    def uncertainty(self) -> float:
        """The standard deviation of a condensed error."""
        return self.form.scatter * min(1.0, (_MOST_TARGETS / len(self.error)) ** 0.5)


def rms(*values: Floats) -> float:
    return float(np.sqrt(np.mean(np.concatenate(values) ** 2)))


def survey(clouds: Sequence[Cloud], member: Member, pair: PairCones, probe: float) -> list[Survey]:
    """Concave and convex. The part is turned to fit both at once, so the errors hold that of the thickness."""
    cones, key = member.cones, f"{member.name}.measured"
    clouds = [touched(cloud, setup, cones, probe) for cloud, setup in zip(clouds, member.setups, strict=True)]
    found, turns = zip(
        *(
            _flank(flank, cloud, wall, member, pair)
            for flank, cloud, wall in zip(SIDES, clouds, member.part.slot, strict=True)
        ),
        strict=True,
    )
    check_cover(key, [Cloud(s.section, s.error, np.arange(len(s.error))) for s in found], cones, pair.clearance)
    pitch = member.part.slot.pitch
    apart = (turns[1] - turns[0] + pitch / 2) % pitch - pitch / 2
    # The common turn that leaves the least sum of squares.
    weights = [float(each.lever @ each.lever) / len(each.lever) for each in found]
    shares = np.array([-weights[1], weights[0]]) / sum(weights)
    return [turned_by(each, share * apart) for each, share in zip(found, shares, strict=True)]


def turned_by(flank: Survey, turn: float) -> Survey:
    change = turn * flank.lever
    return replace(flank, error=flank.error + change, form=flank.form.plus(flank.place, change))


def _flank(name: str, cloud: Cloud, wall: Wall, member: Member, pair: PairCones) -> tuple[Survey, float]:
    """The flank turned to fit by itself, and that turn."""
    cones, harmless = member.cones, HARMLESS * pair.mean_normal_module
    angle, arm = _on_wall(wall, cloud.section, on_teeth(cloud.section, cones))
    few = replace(cloud, lines=np.arange(len(angle))).sample()
    found = match(few, angle[few.lines], cones)
    leads = found.leads(cloud, angle, cones)
    if np.isfinite(leads).sum() < FEWEST_POINTS:
        raise _too_many_stray(member.name, name, len(leads), len(leads))
    slots = np.round(np.nan_to_num(cloud.angle - angle - leads) / member.part.slot.pitch).astype(int) % cones.teeth
    place, turn = tooth_place(cones, pair.clearance, cloud.section), float(np.nanmedian(leads))
    form, steps = trend(place, (leads - turn) * arm, harmless), np.zeros(cones.teeth)
    # Each slot has its own error of pitch, which is no error of form.
    full = np.flatnonzero(np.bincount(slots[np.isfinite(leads)], minlength=cones.teeth) >= _FEWEST_IN_SLOT)
    for _ in range(3 * (len(full) > 1)):
        left = leads - turn - steps[slots] - form.at(place) / arm
        steps[full] += [np.nanmedian(left[slots == slot]) for slot in full]
        steps[full] -= steps[full].mean()
        form = trend(place, (leads - turn - steps[slots]) * arm, harmless)
    error, kept = (leads - turn - steps[slots]) * arm, form.kept
    if (~kept).mean() > _MOST_STRAY:
        raise _too_many_stray(member.name, name, int((~kept).sum()), len(kept))
    distances = (error - form.at(place))[~kept]
    outliers = tuple(map(Outlier, cloud.lines[~kept].tolist(), [name] * len(distances), distances.tolist()))
    spacing = float(np.ptp(steps) * np.abs(arm[kept]).mean())
    rest = float(error[kept] @ arm[kept] / (arm[kept] @ arm[kept]))
    flank = Survey(cloud.section[kept], place[kept], arm[kept], error[kept], form, outliers, spacing)
    return turned_by(flank, -rest), turn + rest


def _on_wall(wall: Wall, section: Floats, near: Flags) -> Floats:
    """The wall's angle and lever (2, n) at the points that are `near`."""
    values = np.full((2, len(section)), np.nan)
    for chosen in np.array_split(np.flatnonzero(near), 1 + len(section) // CHUNK):
        with np.errstate(all="ignore"):
            flank = wall.at(section[chosen])
        values[:, chosen] = flank.angle, lever(flank)
    return values


def _too_many_stray(member: str, flank: str, count: int, total: int) -> DesignError:
    return DesignError(
        f"{member}.measured",
        f"{count} of the {flank} flank's {total} points lie on no smooth flank with the others.",
        "Check teeth and the names of the flanks, and leave out the points on tips, chamfers and fillets.",
    )


def outliers_of(flanks: Sequence[Survey]) -> tuple[Outlier, ...]:
    return tuple(sorted((outlier for flank in flanks for outlier in flank.outliers), key=lambda each: each.line))


def outlier_notices(name: str, flanks: Sequence[Survey]) -> Iterator[Notice]:
    outliers = outliers_of(flanks)
    if not outliers:
        return
    worst = sorted(outliers, key=lambda each: -np.nan_to_num(abs(each.distance), nan=np.inf))[:_MOST_NAMED]
    named = ", ".join(
        f"line {each.line} ({each.flank}, "
        + (f"{each.distance * 1e3:+.0f} µm)" if np.isfinite(each.distance) else "off the flank)")
        for each in sorted(worst, key=lambda each: each.line)
    )
    more = f" and {len(outliers) - len(worst)} more" if len(outliers) > len(worst) else ""
    total = len(outliers) + sum(len(flank.error) for flank in flanks)
    yield Notice(
        "measured-outliers",
        f"{len(outliers)} of the {name}'s {total} points stray from the surface through the others, and were left out "
        f"as outliers: {named}{more}. Look there for dirt, a burr or a pit.",
    )
