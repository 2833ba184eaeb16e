"""A pair under load through one pitch of its mesh, on both sides."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bevelcad.arrays import Flags, Floats
from bevelcad.contact.conjugate import mates
from bevelcad.contact.meshing import Meshing
from bevelcad.strength.loaded.elements import softness
from bevelcad.strength.loaded.gaps import ON_END, ON_TIP, Valley, valleys
from bevelcad.strength.loaded.pressure import Line, Position, Teeth, carry
from bevelcad.strength.loaded.stiffness import Influence, Stiffness
from bevelcad.strength.loaded.tooth import flank_of, outline_of

SIDES = ("drive", "coast")
EDGE_LOAD = 0.05  # of the greatest load a mm: an edge that has less counts as clear
_NEAR_END = 0.04  # of the flank's length: here a loaded end's endless peak lifts the pressure


@dataclass(frozen=True)
class Root:
    """A member's fillets on the loaded side, through the cycle. Stresses are the greatest principal ones."""

    stresses: Floats  # (positions, along, up): the greatest of all teeth
    section: Floats  # (along, up, 2)

    @property
    def peak(self) -> tuple[int, ...]:
        return tuple(int(index) for index in np.unravel_index(self.stresses.argmax(), self.stresses.shape))


@dataclass(frozen=True)
class Cycle:
    """One side at one torque."""

    teeth: Teeth
    positions: tuple[Position, ...]

    @cached_property
    def lines(self) -> list[Line]:
        """As one pair of teeth passes through the mesh."""
        return sorted((line for each in self.positions for line in each.lines), key=lambda line: line.valley.step)

    @property
    def transmission_error(self) -> float:
        return float(np.ptp([position.lag for position in self.positions]))

    @property
    def windup(self) -> float:
        return float(np.mean([position.lag - position.unloaded_lag for position in self.positions]))

    @property
    def contact_ratio(self) -> float:
        return len(self.lines) / len(self.positions)

    @cached_property
    def edge_loads(self) -> tuple[float, float]:
        """The load a mm on the ends of the teeth, and on their tips, as shares of the greatest anywhere."""
        loads = np.array([line.forces / line.lengths for line in self.lines])
        ends, tips = np.swapaxes([on_edges(line) for line in self.lines], 0, 1)
        return float(loads[ends].max(initial=0) / loads.max()), float(loads[tips].max(initial=0) / loads.max())

    @property
    def edge_overlaps(self) -> tuple[float, float]:
        """How far the loaded ends, and the loaded tips, would stand in the mate if nothing gave way: mm."""
        ends = tips = 0.0
        for position in self.positions:
            for line in position.lines:
                overlaps = (position.lag - line.slices.gap) * line.slices.levers[:, 1] * (line.forces > 0)
                on_ends, on_tips = (overlaps[flags].max(initial=0) for flags in on_edges(line))
                ends, tips = max(ends, on_ends), max(tips, on_tips)
        return float(ends), float(tips)

    @property
    def edge_contact(self) -> bool:
        return max(self.edge_loads) > EDGE_LOAD

    @cached_property
    def peak(self) -> tuple[float, Floats]:
        """The greatest pressure clear of the edges, and where it is on the gear."""
        pressures = np.array([line.pressures for line in self.lines])
        clear = np.array([_clear(line) for line in self.lines])
        if (pressures * clear).any():
            pressures *= clear
        line, index = np.unravel_index(pressures.argmax(), pressures.shape)
        return float(pressures.max()), self.lines[line].slices.section[index]

    def pattern(self, count: int = 97) -> tuple[Floats, Floats]:
        """The gear's section and the pressure there, on a grid of the lines by columns that they all share."""
        spans = np.array([line.span for line in self.lines])
        columns, sections, pressures = np.linspace(spans.min(), spans.max(), count), [], []
        for line in self.lines:
            sections.append(line.valley.at(np.clip(columns, *line.valley.along[[0, -1]])).section)
            centres = np.linspace(*line.span, 2 * len(line.forces) + 1)[1::2]
            within = (columns >= line.span[0]) & (columns <= line.span[1])
            pressures.append(np.interp(columns, centres, line.pressures) * within)
        return np.array(sections), np.array(pressures)

    @property
    def centre(self) -> Floats:
        """Of the load on the gear's tooth, over the whole cycle."""
        sections, forces = zip(*((line.slices.section, line.forces) for line in self.lines), strict=True)
        return np.asarray(np.average(np.concatenate(sections), 0, np.concatenate(forces)))

    @cached_property
    def roots(self) -> tuple[Root, Root]:
        return self._root(self.teeth.pinion, 0), self._root(self.teeth.gear, 1)

    def loads(self, position: int, member: int) -> dict[int, Floats]:
        """On the splines of each loaded tooth of the pinion (0) or the gear (1), by the tooth's number."""
        return {(2 * member - 1) * line.valley.pair: line.loads[member] for line in self.positions[position].lines}

    def _root(self, influence: Influence, member: int) -> Root:
        reach, stresses = len(influence.stresses) // 2, []
        for position in range(len(self.positions)):
            loads = self.loads(position, member)
            tensors = [
                sum(
                    influence.stresses[tooth - other] @ load
                    for other, load in loads.items()
                    if abs(tooth - other) <= reach
                )
                for tooth in loads
            ]
            stresses.append(np.linalg.eigvalsh(np.array(tensors))[..., -1].max(0))
        return Root(np.array(stresses), influence.roots)


def on_edges(line: Line) -> tuple[Flags, Flags]:
    """Which slices lie on an end of either tooth, and which on a tip or against the foot of a flank."""
    ends = line.slices.edge == ON_END
    ends[[0, -1]] |= np.isclose(line.span, line.valley.along[[0, -1]], 1e-9) & (line.slices.edge[[0, -1]] != ON_TIP)
    return ends, line.slices.edge == ON_TIP


def _clear(line: Line) -> Flags:
    inside = np.abs(line.slices.places[..., 0] - 0.5).max(1) < 0.5 - _NEAR_END
    return np.asarray(inside & ~np.any(on_edges(line), 0))


@dataclass(frozen=True)
class Side:
    """One side of a pair as it is assembled, ready for any torque."""

    teeth: Teeth
    valleys: list[list[Valley]]

    def under(self, torque: float) -> Cycle:
        """`torque` is at the pinion, in N m."""
        return Cycle(self.teeth, tuple(carry(self.teeth, each, 1e3 * torque) for each in self.valleys))


def side_of(meshing: Meshing, name: str, pinion: Stiffness, gear: Stiffness) -> Side:
    """The stiffnesses may be those of a pair that differs from this one only in its crowning."""
    walls = ("concave", "convex") if name == "drive" else ("convex", "concave")
    parts = zip((meshing.pinion, meshing.gear), walls, strict=True)
    driving, driven = (flank_of(outline_of(part), getattr(part.slot, wall)) for part, wall in parts)
    mate = mates(meshing.cones, meshing.error)[0]
    both = softness(pinion.elastic) + softness(gear.elastic)
    teeth = Teeth(pinion.of(driving.facing), gear.of(driven.facing), both, mate.ratio)
    return Side(teeth, valleys(driving, driven, mate, getattr(meshing, name)))
