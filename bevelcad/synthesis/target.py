"""The flank that the pinion should have: the gear's conjugate, less the wanted ease-off and backlash."""

from dataclasses import dataclass

import numpy as np

from bevelcad.arrays import Floats
from bevelcad.blank.cones import PairCones
from bevelcad.contact.conjugate import mates
from bevelcad.contact.side import NoContactError, tooth_place
from bevelcad.cutting.part import Part
from bevelcad.cutting.slot import face_heights
from bevelcad.cutting.wall import Wall

_COLUMNS, _ROWS = 11, 13
_CROWDED = 0.3  # points that crowd to this share of their usual spacing are near the pinion's cusp


@dataclass(frozen=True)
class EaseOff:
    """A paraboloid over the gear's tooth. Crownings are in mm; places are shares as in `tooth_place`."""

    length: float
    profile: float
    along: float
    up: float
    play: float  # this side's share of the backlash, as gear rotation


@dataclass(frozen=True)
class ConjugatePoints:
    """Points of the pinion flank that is conjugate to one gear flank."""

    section: Floats  # (n, 2)
    angle: Floats
    lever: Floats  # mm normal to the flank per radian of the pinion, signed into the tooth
    place: Floats  # (n, 2): where each point meets the gear
    on_gear: Floats  # (n, 2): the same as radius and z
    pitches: Floats  # how the roll changes, in pitches, per half face width and per half working depth
    gear_lever: float  # mm normal to the flank per radian of the gear
    ratio: float  # pinion turn per turn of the gear
    lowest: Floats  # (columns, 2): how far down the pinion the gear's tip works

    @property
    def middle(self) -> float:
        """Of the gear's profile, as far as the pinion can work on it."""
        return float(self.place[:, 1].min() + self.place[:, 1].max()) / 2

    def target(self, wanted: EaseOff) -> Floats:
        """The wanted flank's polar angle at each point."""
        along, up = 2 * (self.place - [wanted.along, wanted.up]).T
        relief = wanted.length * along**2 + wanted.profile * up**2
        return np.asarray(self.angle + relief / self.lever + np.sign(self.lever) * wanted.play * self.ratio)

    def length_crowning_for(self, error: float) -> float:
        """The length crowning with which a transmission error puts the path of contact on the tooth's diagonal."""
        along, up = np.abs(self.pitches)
        return float(4 * error * self.gear_lever * along * (along + up))

    def profile_crowning_for(self, error: float, length_crowning: float) -> float:
        """The profile crowning that gives a transmission error, or comes near if the length crowning is too light.

        Along a contact line the least ease-off is roll² / (along² / length + up² / profile), and neighbouring
        teeth take over at half a pitch.
        """
        along, up = self.pitches
        relief = error * self.gear_lever
        taken = 4 * relief * along**2 / max(length_crowning, 1e-12)
        return float(4 * relief * up**2 / (1 - min(taken, 0.85)))


def conjugate_of(cones: PairCones, gear: Part, wall: Wall) -> ConjugatePoints:
    """Sample the part of a gear flank that the pinion can work on, and roll it into the pinion's frame."""
    member, pinion = cones.gear, cones.pinion
    ends = member.root.locate(member.pitch.point(np.array([member.toe_distance, member.heel_distance])))[0]
    distance = np.linspace(ends[0], ends[1], _COLUMNS)[:, None]
    bottom = np.maximum(cones.clearance, wall.form_height(distance))
    height = bottom + (face_heights(member, distance) - bottom) * np.linspace(0.02, 1, _ROWS)
    section = member.root.point(distance, height)
    flank = wall.at(section)
    found, turn = mates(cones)[1].conjugate(flank)

    pinion_distance, pinion_height = pinion.root.locate(found.section)
    spacing = -np.gradient(pinion_height, axis=1) / np.gradient(height, axis=1)
    usable = np.cumsum(spacing < _CROWDED, axis=1) == 0
    usable &= np.isfinite(spacing) & (pinion_height < 1.1 * face_heights(pinion, pinion_distance))
    if usable.sum() < 2 * _COLUMNS:
        raise NoContactError
    place = tooth_place(member, cones.clearance, section)[usable]
    lever = -found.radius * found.normal[1]
    slopes = np.linalg.lstsq(np.column_stack([2 * place, np.ones(len(place))]), turn[usable] / gear.slot.pitch)[0]
    return ConjugatePoints(
        section=found.section[usable],
        angle=found.angle[usable],
        lever=lever[usable],
        place=place,
        on_gear=section[usable],
        pitches=slopes[:2],
        gear_lever=float(np.nanmean(flank.radius * np.abs(flank.normal[1]))),
        ratio=member.teeth / pinion.teeth,
        lowest=found.section[np.arange(_COLUMNS), _ROWS - 1 - usable[:, ::-1].argmax(1)][usable.any(1)],
    )
