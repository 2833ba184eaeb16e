"""What is chosen before the teeth are proportioned: process, face, cutter and backlash, and so the pitch cones."""

import math
from dataclasses import dataclass

from bevelcad.blank.pitch import Cutter, GearSize, PitchCones, PitchData, bevel_gear_angle, pitch_cones
from bevelcad.blank.sizes import significant
from bevelcad.design.quantities import INCH
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis.plan import cutter_radius_of, needs_five_cut

# Customary face-mill diameters, in inches.
_CUTTER_DIAMETERS = (0.5, 1.1, 1.5, 2, 2.75, 3.5, 4.5, 5, 6, 7.5, 9, 10.5, 12, 14, 16, 18)
_BLADE_GROUPS = (17, 13, 11, 7, 5, 3, 2, 1)
# Normal backlash in inches for AGMA quality 7 to 13: up to this diametral pitch, from, to.
# From Engineers Edge, "Backlash of Bevel and Hypoid Gears", which attributes it to AGMA.
_BACKLASH = (
    (1.25, 0.020, 0.030),
    (1.5, 0.018, 0.026),
    (1.75, 0.016, 0.022),
    (2, 0.014, 0.018),
    (2.5, 0.012, 0.016),
    (3, 0.010, 0.013),
    (3.5, 0.008, 0.011),
    (4, 0.007, 0.009),
    (5, 0.006, 0.008),
    (6, 0.005, 0.007),
    (8, 0.004, 0.006),
    (10, 0.003, 0.005),
    (16, 0.002, 0.004),
    (20, 0.001, 0.003),
    (50, 0.0, 0.002),
    (80, 0.0, 0.001),
    (math.inf, 0.0, 0.0007),
)


@dataclass(frozen=True)
class Layout:
    """How a pair is to be cut, and its pitch cones."""

    process: str
    method: str | None  # of face milling
    taper: str
    formate: bool
    backlash: float
    spiral_degrees: float
    pitch: PitchCones
    identical: bool = False  # one blank and one thickness for both

    @property
    def cutter(self) -> Cutter:
        return self.pitch.data.cutter

    @property
    def one_setup(self) -> bool:
        """Whether one set-up of the machine cuts both of the pinion's flanks."""
        return self.process == "face-hobbing" or self.method in ("straddle", "completing")

    @property
    def choices(self) -> dict[str, object]:
        """By their keys."""
        diameter = 2 * self.pitch.outer_cone_distance * math.sin(self.pitch.gear.angle)
        module = diameter / self.pitch.data.teeth[1]
        return {
            **{key: getattr(self, key) for key in ("process", "method", "taper", "backlash")},
            "module": round(module, 10),
            "diametral_pitch": INCH / module,
            "gear_pitch_diameter": round(diameter, 9),
            "face_width": self.pitch.data.face_width,
            "spiral_angle": self.spiral_degrees,
            "cutter_radius": None if self.process == "straight" else self.cutter.radius,
            "blade_groups": self.cutter.blade_groups or None,
        }


def lay_out(request: Request, cutter_scale: float = 1.0) -> Layout:
    """`cutter_scale` enlarges a cutter that is left open."""
    size = gear_size(request, request.face_width)
    module, outer = size.diameter / request.teeth[1], size.diameter / (2 * math.sin(size.angle))
    face_width = request.face_width or min(0.3 * outer, 10 * module)
    mean = max(outer - face_width / 2, outer / 2)
    spiral = _spiral_angle(request, mean, size.angle) if request.spiral_angle is None else request.spiral_angle
    process, method, taper = _process(request, zerol=spiral == 0)
    cutter = Cutter()
    if process != "straight":
        hobbed = process == "face-hobbing"
        # A cutter far larger than the face is long would need a great tilt to crown it.
        wanted = min(mean * (1.0 if hobbed else 0.9), max(5 * face_width, 0.7 * mean if request.offset else 0))
        radius = request.cutter_radius or cutter_radius_of(request, _cutter_radius(wanted * cutter_scale, hobbed))
        normal_module = module * mean / outer * math.cos(math.radians(spiral))
        cutter = Cutter(
            radius, request.blade_groups or (_blade_groups(request, radius, normal_module) if hobbed else 0)
        )
    pitch = pitch_cones(pitch_data(request, face_width, spiral, cutter))
    _check_blade_groups(cutter, pitch.mean_normal_module)
    backlash = table_backlash(INCH / module) if request.backlash is None else request.backlash
    return Layout(process, method, taper, request.formate, backlash, spiral, pitch, bool(request.identical))


def pitch_data(request: Request, face_width: float, spiral_degrees: float, cutter: Cutter) -> PitchData:
    return PitchData(
        teeth=request.teeth,
        hand=1 if request.pinion_hand == "right" else -1,
        shaft_angle=math.radians(request.shaft_angle),
        offset=request.offset,
        spiral_angle=math.radians(spiral_degrees),
        pressure_angle=math.radians(request.pressure_angle),
        face_width=face_width,
        size=gear_size(request, face_width),
        cutter=cutter,
    )


def gear_size(request: Request, face_width: float | None = None) -> GearSize:
    """From whichever way the size is stated; exact for a bevel pair."""
    teeth, gear = request.teeth[1], request.gear
    angle = bevel_gear_angle(teeth / request.teeth[0], math.radians(request.shaft_angle))
    angle = angle if gear.pitch_angle is None else math.radians(gear.pitch_angle)
    if gear.mean_radius and face_width:
        diameter = 2 * gear.mean_radius + face_width * math.sin(angle)
    elif gear.mean_radius:
        # The customary face width is 0.3 of the outer cone distance, and at most 10 modules.
        diameter = 2 * gear.mean_radius / (1 - min(0.15, 10 * math.sin(angle) / teeth))
    elif request.gear_pitch_diameter or request.module:
        diameter = request.gear_pitch_diameter or (request.module or 0.0) * teeth
    elif request.diametral_pitch:
        diameter = INCH * teeth / request.diametral_pitch
    else:
        diameter = (request.circular_pitch or 0.0) * teeth / math.pi
    return GearSize(diameter, angle, gear.pitch_angle is not None, gear.mean_radius)


def table_backlash(diametral_pitch: float) -> float:
    return round(next((low + high) / 2 for pitch, low, high in _BACKLASH if diametral_pitch < pitch) * INCH, 5)


def _blade_groups(request: Request, radius: float, normal_module: float) -> int:
    fitting = [count for count in _BLADE_GROUPS if count * normal_module <= 0.8 * radius] or [1]
    # With a common factor, the same blades would always cut the same slots.
    coprime = [count for count in fitting[:3] if math.gcd(count, math.prod(request.teeth)) == 1]
    return (coprime or fitting)[0]


def _check_blade_groups(cutter: Cutter, module: float) -> None:
    if cutter.blade_groups > 1.6 * cutter.radius / module:
        raise DesignError(
            "blade_groups",
            f"{cutter.blade_groups} blade groups do not fit on a cutter of radius {cutter.radius:g} mm "
            f"at a mean normal module of {module:.3f} mm.",
            "Use fewer or a larger cutter, or leave out blade_groups and cutter_radius.",
        )


def _spiral_angle(request: Request, mean_distance: float, gear_angle: float) -> float:
    """35°, and most of the offset angle on top, so that the gear's spiral angle stays near 30°."""
    if request.process == "straight":
        return 0.0
    pinion_angle = math.radians(request.shaft_angle) - gear_angle
    lever = mean_distance * math.sin(gear_angle + pinion_angle) / math.sin(math.radians(request.shaft_angle))
    return 35.0 + round(0.75 * math.degrees(math.asin(max(-0.6, min(0.6, request.offset / lever)))))


def _process(request: Request, zerol: bool) -> tuple[str, str | None, str]:
    """Process, method and taper."""
    sloped = bool(request.gear.addendum_angle or request.gear.dedendum_angle or request.gear.measures_taper)
    customary = zerol or (request.system is not None and not request.blade_groups)
    tapered = request.process != "face-hobbing" and (sloped or (customary and request.method != "straddle"))
    taper = request.taper or ("standard" if tapered else "uniform")
    milled = taper != "uniform" or sloped or zerol or request.method is not None
    five_cut = needs_five_cut(request) and not request.blade_groups
    process = request.process or ("face-milling" if milled or five_cut else "face-hobbing")
    usual = "five-cut" if five_cut else {"uniform": "straddle", "duplex": "completing"}.get(taper, "five-cut")
    return process, request.method or (usual if process == "face-milling" else None), taper


def _cutter_radius(wanted: float, hobbed: bool) -> float:
    nearest = min((diameter * INCH / 2 for diameter in _CUTTER_DIAMETERS), key=lambda r: abs(math.log(r / wanted)))
    return round(nearest, 4) if not hobbed and abs(nearest / wanted - 1) < 0.15 else significant(wanted, 2)
