"""The virtual cylindrical gears of ISO 10300-1, method B1, with their lines of contact."""

import math
from dataclasses import dataclass

from bevelcad.errors import DesignError
from bevelcad.strength.duty import Factors
from bevelcad.strength.geometry import Flank, Geometry, Tooth

PATTERN_SHARE = 0.85  # of the face width, under load
_SHARING_EXPONENT = 3  # for light profile crowning
_RACK = math.radians(89.99)  # stands for a crown gear's pitch angle


@dataclass(frozen=True)
class VirtualGear:
    diameter: float
    tip_diameter: float
    base_diameter: float
    teeth: float
    normal_teeth: float
    path: float  # of contact, on its addendum


@dataclass(frozen=True)
class VirtualPair:
    """The same for both flanks, which have one effective pressure angle."""

    gears: tuple[VirtualGear, VirtualGear]
    helix_angle: float
    base_helix_angle: float
    pressure_angle: float  # transverse
    base_pitch: float
    face_width: float
    skew: float  # of a hypoid's zone of action
    overlap_ratio: float

    @property
    def path(self) -> float:
        return self.gears[0].path + self.gears[1].path

    @property
    def effective_width(self) -> float:
        return PATTERN_SHARE * self.face_width

    @property
    def profile_ratio(self) -> float:
        return self.path / self.base_pitch

    @property
    def total_ratio(self) -> float:
        return self.profile_ratio + self.overlap_ratio

    @property
    def places(self) -> tuple[float, float, float]:
        """Of the tip, middle and root lines of contact, from the centre of the zone of action."""
        pitch = self.base_pitch * math.cos(self.base_helix_angle)
        middle = -pitch * (1 - self.profile_ratio / 2) * max(1 - self.overlap_ratio, 0)
        return middle + pitch, middle, middle - pitch

    @property
    def reach(self) -> float:
        """The farthest place that a line of contact can have."""
        return (self.path + self.effective_width * self._slope) * math.cos(self.base_helix_angle) / 2

    @property
    def middle_length(self) -> float:
        return self.length(self.places[1])

    @property
    def middle_share(self) -> float:
        """The share of the load that the middle line carries: ISO's YLS, or ZLS²."""
        loads = [self.length(place) * (1 - abs(place / self.reach) ** _SHARING_EXPONENT) for place in self.places]
        return loads[1] / sum(loads)

    def length(self, place: float) -> float:
        """Of the line of contact at this place, within an elliptical pattern."""
        if abs(place) >= self.reach:
            return 0.0
        cos, span = math.cos(self.base_helix_angle), self.effective_width
        if self._slope > 1e-12:
            ends = [(place / cos + side * self.path / 2) / self._slope for side in (-1, 1)]
            span = min(ends[1], span / 2) - max(ends[0], -span / 2)
        return span / cos * (1 - math.sqrt(1 - (place / self.reach) ** 2) * (1 - math.sqrt(PATTERN_SHARE)))

    @property
    def _slope(self) -> float:
        return abs(math.tan(self.skew) + math.tan(self.base_helix_angle))

    def factors(self) -> Factors:
        figures = {
            "beta_v": math.degrees(self.helix_angle),
            "beta_vb": math.degrees(self.base_helix_angle),
            "alpha_vt": math.degrees(self.pressure_angle),
            "mvt": self.gears[0].diameter / self.gears[0].teeth,
            "pvt": self.base_pitch,
            "g": self.path,
            "bv": self.face_width,
            "bve": self.effective_width,
            "eps_alpha": self.profile_ratio,
            "eps_beta": self.overlap_ratio,
            "eps_gamma": self.total_ratio,
            "fmax": self.reach,
        }
        for line, place in zip("tmr", self.places, strict=True):
            figures |= {f"f{line}": place + 0.0, f"lb{line}": self.length(place)}
        for index, gear in enumerate(self.gears, 1):
            sizes = {"dv": gear.diameter, "dva": gear.tip_diameter, "dvb": gear.base_diameter}
            figures |= numbered(sizes | {"zv": gear.teeth, "zvn": gear.normal_teeth}, index)
        return figures


def numbered(factors: Factors, index: int) -> Factors:
    """One member's factors under their symbols in the pair's."""
    return {f"{symbol}{index}": value for symbol, value in factors.items()}


def virtual_pair(geometry: Geometry) -> VirtualPair:
    """Raises DesignError for a pair that the method cannot rate."""
    if (steepest := max(tooth.pitch_angle for tooth in geometry.members)) > math.pi - _RACK:
        raise DesignError(
            "shaft_angle",
            f"A pitch angle of {math.degrees(steepest):.2f}° makes an internal gear, which ISO 10300 does not cover.",
            "Use a smaller shaft angle or ratio.",
        )
    helix = (geometry.pinion.spiral_angle + geometry.gear.spiral_angle) / 2
    pressure = math.atan(math.tan(geometry.pressure_angle) / math.cos(helix))
    base_helix = math.asin(math.sin(helix) * math.cos(geometry.pressure_angle))
    module = geometry.module / math.cos(helix)

    def virtual_gear(tooth: Tooth) -> VirtualGear:
        diameter = tooth.diameter / math.cos(min(tooth.pitch_angle, _RACK))
        tip, base = diameter + 2 * tooth.addendum, diameter * math.cos(pressure)
        path = (math.sqrt(max(tip**2 - base**2, 0)) - diameter * math.sin(pressure)) / 2
        teeth = diameter / module
        return VirtualGear(diameter, tip, base, teeth, teeth / (math.cos(base_helix) ** 2 * math.cos(helix)), path)

    gears = virtual_gear(geometry.pinion), virtual_gear(geometry.gear)
    half = geometry.offset_angle / 2
    axial_offset_angle = math.asin(
        max(-1, min(1, math.cos(geometry.pinion.pitch_angle) * math.sin(2 * half) / math.sin(geometry.shaft_angle)))
    )
    lean = math.tan(math.atan(math.sin(geometry.gear.pitch_angle) * math.tan(axial_offset_angle)) - half)
    lost = (gears[0].path + gears[1].path) * math.cos(pressure) * math.tan(half)
    width = (PATTERN_SHARE * geometry.face_width / math.cos(half) - lost) / (1 - lean * math.tan(half))
    pair = VirtualPair(
        gears=gears,
        helix_angle=helix,
        base_helix_angle=base_helix,
        pressure_angle=pressure,
        base_pitch=math.pi * module * math.cos(pressure),
        face_width=width / PATTERN_SHARE,
        skew=math.atan(lean / math.cos(pressure)),
        overlap_ratio=width * abs(math.sin(helix)) / (math.pi * geometry.module),
    )
    if width <= 0 or pair.path <= 0 or pair.middle_length <= 0:
        raise DesignError(
            "teeth",
            f"With a contact ratio of {pair.total_ratio:.2f}, ISO 10300 finds no line of contact to carry the load.",
            "Use more teeth, deeper teeth, a wider face or a larger spiral angle.",
        )
    return pair


def contact_line_angle(geometry: Geometry, virtual: VirtualPair) -> float:
    """How far the line of contact leans on the flank."""
    return math.atan(math.tan(virtual.helix_angle) * math.sin(geometry.pressure_angle))


def profile_radius(geometry: Geometry, virtual: VirtualPair, flank: Flank) -> float:
    """The radius of relative curvature up the profile, in the normal section.

    No published figure confirms the coast flank of a hypoid: its sign is that of the exact conjugate flanks.
    """
    pressure, offset = geometry.generated_pressure_angle(flank), geometry.offset_angle
    rise = math.sin(geometry.pressure_angle) / math.cos(pressure - geometry.pressure_angle)
    rise += math.tan(offset) * math.tan(contact_line_angle(geometry, virtual))
    spirals = math.prod(math.cos(tooth.spiral_angle) for tooth in geometry.members)
    return abs(rise * math.cos(offset) / (spirals * sum(2 / gear.diameter for gear in virtual.gears)))
