"""The settings that a fit may change, their bounds, and the set-ups that changes of them give."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import MemberCones
from bevelcad.cutting.setup import Setup

_OF_A_PLANER = ("cradle_angle", "sliding_base", "root_angle", "work_offset", "centre_to_crossing", "roll_ratio")
_LEANS = ("tilt_along", "tilt_across")
_NUMBERS = (*(field.name for field in fields(Setup) if field.type is not bool), *_LEANS)


@dataclass(frozen=True)
class Machine:
    """What a shop's generator and blade grinder can do."""

    tilt: float = math.radians(30)  # the largest
    modified_roll: bool = True
    helical_feed: bool = True
    curved_blades: bool = True

    @property
    def lacking(self) -> set[str]:
        """The settings that must stay at zero."""
        needs = {
            "tilt_along": self.tilt > 0,
            "tilt_across": self.tilt > 0,
            "second_order_roll": self.modified_roll,
            "third_order_roll": self.modified_roll,
            "helical_feed": self.helical_feed,
            "blade_curvature": self.curved_blades,
        }
        return {name for name, has in needs.items() if not has}


FULL_MACHINE = Machine()


class Free(NamedTuple):
    """A setting to fit, for some of the flanks. `scale` is a change that a setter would think moderate."""

    name: str
    flanks: tuple[int, ...]
    scale: float
    low: float = -math.inf
    high: float = math.inf


def every_setting(
    starts: Sequence[Setup],
    cones: MemberCones,
    module: float,
    machine: Machine = FULL_MACHINE,
    regenerate: bool = False,
) -> list[Free]:
    """All flanks given share one machine set-up; each has a blade of its own.

    A planing tool keeps its generating gear, unless the machine leaves no other way or `regenerate` is set.
    """
    first = starts[0]
    regenerated = regenerate or not machine.curved_blades or (first.tilt == 0 and machine.tilt < FULL_MACHINE.tilt)
    settings = _settings(starts, cones, module)
    if first.straight and regenerate:
        # A much smaller blade angle would fit a little better, and undercut the pinion.
        least = first.blade_angle - math.radians(2.5)
        settings = [each._replace(low=least) if each.name == "blade_angle" else each for each in settings]
    if first.straight and regenerated:
        settings += [setting for setting in _placing(starts, cones) if setting.name in _OF_A_PLANER]
    return [setting for setting in settings if setting.name not in machine.lacking]


def _settings(starts: Sequence[Setup], cones: MemberCones, module: float) -> list[Free]:
    size, first, every = cones.mean_cone_distance, starts[0], tuple(range(len(starts)))
    blades = [
        setting
        for flank in every
        for setting in (
            Free("blade_angle", (flank,), 0.04, math.radians(5), math.radians(50)),
            Free("blade_curvature", (flank,), 0.02 / module, -0.1 / module, 0.15 / module),
        )
    ]
    if first.straight:
        return [
            *blades,
            Free("bow", every, 1 / size),
            Free("blade_phase", every, 0.1),
            Free("work_angle", every, 1),
        ]
    blades += [Free("point_radius", (flank,), 0.05 * size, 0.3 * first.point_radius) for flank in every]
    if len(starts) > 1:
        blades.append(Free("blade_depth", (1,), 0.1 * module))
        if first.indexing:
            blades += [Free("blade_phase", (1,), 0.02), Free("blade_offset", (1,), 0.01 * size)]
    return [*blades, Free("work_angle", every, 10), *_placing(starts, cones)]


def _placing(starts: Sequence[Setup], cones: MemberCones) -> list[Free]:
    size, first, every = cones.mean_cone_distance, starts[0], tuple(range(len(starts)))
    return [
        Free("radial_distance", every, 0.1 * size, 0.05 * size),
        Free("cradle_angle", every, 0.1),
        Free("tilt_along", every, 0.1),
        Free("tilt_across", every, 0.1),
        Free("sliding_base", every, 0.1 * size),
        Free("root_angle", every, 0.07, -math.pi / 2, math.pi / 2),
        Free("work_offset", every, 0.05 * size),
        Free("centre_to_crossing", every, 0.05 * size),
        Free("roll_ratio", every, 0.03 * first.roll_ratio, 0.3 * first.roll_ratio),
        Free("second_order_roll", every, 0.03, -0.5, 0.5),
        Free("third_order_roll", every, 0.03, -0.5, 0.5),
        Free("helical_feed", every, 0.03 * size, -0.5 * size, 0.5 * size),
    ]


def table_of(starts: Sequence[Setup], free: Sequence[Free]) -> Floats:
    """Each start's numbers, then their change for one scale of each free setting: (flanks, 1 + free, n)."""
    # The tilt stands in one of its two forms, and the other is zero.
    idle = ("tilt", "swivel") if any(setting.name in _LEANS for setting in free) else _LEANS
    table = np.zeros((len(starts), 1 + len(free), len(_NUMBERS)))
    table[:, 0] = [[0 if name in idle else value_of(start, name) for name in _NUMBERS] for start in starts]
    for row, setting in enumerate(free, 1):
        for flank in setting.flanks:
            table[flank, row, _NUMBERS.index(setting.name)] = setting.scale
    return table


def batch_of(like: Setup, numbers: Floats) -> Setup:
    """The set-ups that have these numbers (..., n), which are those of `table_of`."""
    columns = numbers[..., None].transpose(-2, *range(numbers.ndim - 1), -1).copy()
    values: dict[str, Any] = dict(zip(_NUMBERS, columns, strict=True))
    along, across = map(values.pop, _LEANS)
    values["tilt"] += np.hypot(along, across)
    values["swivel"] += np.arctan2(across, along)
    return Setup(**vars(like) | values)


def batches(starts: Sequence[Setup], free: Sequence[Free], changes: Floats) -> list[Setup]:
    """For each start, its set-ups with the changes (k, free)."""
    tables = zip(starts, table_of(starts, free), strict=True)
    return [batch_of(start, table[0] + changes @ table[1:]) for start, table in tables]


def changed(starts: Sequence[Setup], free: Sequence[Free], changes: Floats) -> tuple[Setup, ...]:
    """Each start with the changes (free,)."""
    names = [name for name in _NUMBERS if name not in ("side", *_LEANS)]
    return tuple(
        replace(start, **{name: getattr(batch, name).item() for name in names})
        for start, batch in zip(starts, batches(starts, free, changes), strict=True)
    )


def value_of(setup: Setup, name: str) -> float:
    """Tilt is fitted by its two components, because swivel means nothing at zero tilt."""
    if name == "tilt_along":
        return setup.tilt * math.cos(setup.swivel)
    if name == "tilt_across":
        return setup.tilt * math.sin(setup.swivel)
    return float(getattr(setup, name))
