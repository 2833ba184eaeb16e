"""The spiral angle, cutter and pressure angle of a measured gear, of which the design holds only first guesses.

The cones follow from these three, so they are settled before any machine setting is fitted.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from bevelcad.arrays import Floats
from bevelcad.blank.sizes import significant
from bevelcad.cutting.closed_form import Tooling, closed_form
from bevelcad.cutting.setup import Setups
from bevelcad.design.keys import design_keys
from bevelcad.design.schema import Request
from bevelcad.synthesis.candidates import Candidate
from bevelcad.synthesis.depths import cones_of
from bevelcad.synthesis.layout import lay_out
from bevelcad.synthesis.measured.cloud import Cloud, flank_on, lever, match, touched
from bevelcad.synthesis.measured.screen import on_teeth
from bevelcad.synthesis.measured.survey import HARMLESS

# A guess that is this near stands: degrees, and a share of the radius. A hypoid's cones move with its spiral angle.
_SPIRAL, _HYPOID_SPIRAL, _PRESSURE, _RADIUS = 0.25, 0.1, 0.25, 0.02
_ROUGH = 0.005  # in mean normal modules: what the closed form may leave of a real flank
_FAR = 4.0  # times those tolerances: beyond it, a design was a guess and not the part's own
_BLADE_GROUPS, _CLEARLY = (1, 2, 3, 5, 7, 11, 13, 17, 19, 23), 0.9


class Guesses(NamedTuple):
    better: dict[str, object]  # the keys that were put right, and those that must then stay; empty if all hold
    far: bool


class _Points(NamedTuple):
    section: Floats
    angle: Floats  # all in one slot
    lever: Floats


def plain_gear(candidate: Candidate) -> Setups:
    """By the closed form, with no crowning."""
    layout = candidate.layout
    tooling = Tooling(
        cutter_radius=None if layout.process == "straight" else layout.cutter.radius,
        blade_groups=layout.cutter.blade_groups,
        edge_radius=candidate.edge_radius,
        straddled="gear" if layout.method == "straddle" else None,
        formate=layout.formate or candidate.cones.gear.root.angle > math.radians(89.5),
        backlash=layout.backlash,
        thickness_shift=candidate.proportions.thickness_shift,
    )
    return closed_form(candidate.cones, tooling, "gear")


def cones_follow_cutter(request: Request, candidate: Candidate) -> bool:
    """Whether the gear's face or root cone would change with the cutter's radius."""
    by_pitch = bool(request.offset) and request.gear.pitch_angle is None
    by_taper = candidate.layout.taper in ("duplex", "tilted-root-line")
    return any(
        not request.gives(f"gear.{own}_angle") and (by_pitch or (by_taper and not request.gives(f"gear.{step}_angle")))
        for own, step in (("face", "addendum"), ("root", "dedendum"))
    )


def better_guesses(request: Request, candidate: Candidate, clouds: Sequence[Cloud]) -> Guesses:
    layout = candidate.layout
    held = {key: layout.choices[key] for key in ("process", "method", "taper", "blade_groups", "cutter_radius")}
    held["spiral_angle"] = layout.spiral_degrees
    guesses = {"pressure_angle": request.pressure_angle}
    if layout.process != "straight":
        guesses |= {"spiral_angle": layout.spiral_degrees, "cutter_radius": layout.cutter.radius}
    gear = _Gear(request.changed(held), candidate, _unwrapped(clouds, candidate, request.probe_radius))
    cost, found = gear.nearest(guesses)
    better: dict[str, object] = {}
    # Few owners know whether their gear was plunged, and its straight profiles show it.
    if layout.process != "straight" and "formate" not in request.model_fields_set and cost > gear.harmless_cost:
        plunged = replace(gear, request=gear.request.changed({"formate": True}))
        if (other := plunged.nearest(found))[0] < cost / 2:
            gear, (cost, found), better = plunged, other, {"formate": True}
    if groups := layout.cutter.blade_groups:
        # More blade groups on a larger cutter give much the same curve, so they must do clearly better to count.
        for way in (1, -1):
            others = [count for count in _BLADE_GROUPS[::way] if way * count > way * groups]
            for count in others:
                other = replace(gear, request=gear.request.changed({"blade_groups": count})).nearest(found)
                if other[0] > _CLEARLY * cost:
                    break
                (cost, found), better = other, better | {"blade_groups": count}
            if "blade_groups" in better:
                break
    near = {
        "pressure_angle": _PRESSURE,
        "spiral_angle": _HYPOID_SPIRAL if request.offset else _SPIRAL,
        "cutter_radius": _RADIUS * layout.cutter.radius,
    }
    misses = {key: abs(found[key] - guess) / near[key] for key, guess in guesses.items()}
    better |= {key: _rounded(key, found[key]) for key, miss in misses.items() if miss > 1}
    return Guesses(held | better if better else {}, max(misses.values()) > _FAR)


def _rounded(key: str, value: float) -> float:
    if key == "spiral_angle" and value < _SPIRAL:
        return 0.0  # Zerol
    return significant(value, 4) if key == "cutter_radius" else round(value, 2)


def _unwrapped(clouds: Sequence[Cloud], candidate: Candidate, probe: float) -> list[_Points]:
    cones, found = candidate.cones.gear, []
    for cloud, setup in zip(clouds, plain_gear(candidate), strict=True):
        few = touched(cloud.sample(), setup, cones, probe)
        flank = flank_on(setup, cones, few.section)
        leads = match(few, flank.angle, cones).leads(few, flank.angle, cones)
        known = np.isfinite(leads) & on_teeth(few.section, cones)
        found.append(_Points(few.section[known], (flank.angle + leads)[known], lever(flank)[known]))
    return found


@dataclass(frozen=True)
class _Gear:
    """A measured gear, and the design that is to resemble it."""

    request: Request
    candidate: Candidate
    flanks: list[_Points]

    @property
    def harmless_cost(self) -> float:
        return sum(len(flank.angle) for flank in self.flanks) * HARMLESS**2 / 2

    def nearest(self, start: Mapping[str, float]) -> tuple[float, dict[str, float]]:
        """The least cost, and the values of the keys that give it."""
        limits = np.array([(design_keys()[key].low, design_keys()[key].high) for key in start]).T
        found = least_squares(
            lambda values: self._errors(dict(zip(start, values.tolist(), strict=True))),
            list(start.values()),
            bounds=limits,
            x_scale=[0.05 * value if key == "cutter_radius" else 1 for key, value in start.items()],
            loss="soft_l1",
            f_scale=_ROUGH,
            xtol=1e-5,
            ftol=1e-3,
            max_nfev=25,
        )
        return float(found.cost), dict(zip(start, found.x.tolist(), strict=True))

    def _errors(self, values: Mapping[str, float]) -> Floats:
        """In modules, with each flank turned to fit."""
        trial, proportions = self.request.changed(values), self.candidate.proportions
        try:
            layout = lay_out(trial)
            cones = cones_of(trial, layout, proportions.depth_factor, proportions.profile_shift)
            setups = plain_gear(replace(self.candidate, layout=layout, cones=cones))
        except ValueError:  # a refusal, or blades that do not fit their cutter
            return np.full(sum(len(flank.angle) for flank in self.flanks), 100.0)
        rows = []
        for setup, (section, angle, arm) in zip(setups, self.flanks, strict=True):
            lead = angle - flank_on(setup, cones.gear, section).angle
            turn = np.nanmedian(lead) if np.isfinite(lead).any() else 0.0
            rows.append(np.nan_to_num((lead - turn) * arm / self.candidate.cones.mean_normal_module, nan=0.3))
        return np.concatenate(rows)
