"""The keys of the load and the materials."""

import math
from typing import Annotated, Literal

from bevelcad.design.schema.about import About, Keys
from bevelcad.errors import DesignError

_KILOPOND, _POUND = 9.80665, 4.4482216152605  # N
TORQUE_UNITS = {
    "N m": 1.0,
    "kN m": 1e3,
    "N cm": 1e-2,
    "N mm": 1e-3,
    **dict.fromkeys(("lbf in", "lb in", "in lbf", "in lb", "in lbs"), _POUND * 0.0254),
    **dict.fromkeys(("lbf ft", "lb ft", "ft lbf", "ft lb", "ft lbs"), _POUND * 0.3048),
    **dict.fromkeys(("ozf in", "oz in", "in oz"), _POUND * 0.0254 / 16),
    **dict.fromkeys(("kgf m", "kg m"), _KILOPOND),
    **dict.fromkeys(("kgf cm", "kg cm"), _KILOPOND / 100),
}
POWER_UNITS = {"kW": 1.0, "W": 1e-3, "hp": 0.55 * _POUND * 0.3048, "PS": 0.075 * _KILOPOND}
STRESS_UNITS = {"MPa": 1.0, "GPa": 1e3, "psi": _POUND / 25.4**2, "ksi": 1e3 * _POUND / 25.4**2}
_SPEED_UNITS = {"rpm": 1.0, "r/min": 1.0, "rad/s": 30 / math.pi}


class LoadKeys(Keys):
    """The `[load]` table."""

    torque: Annotated[
        float | None, About("number", "Torque at the pinion", "none", 1e-6, 1e8, TORQUE_UNITS, True, "load")
    ] = None
    power: Annotated[
        float | None, About("number", "Power, in place of the torque", "none", 1e-7, 1e6, POWER_UNITS, True, "load")
    ] = None
    speed: Annotated[float | None, About("number", "The pinion's speed", "none", 0.001, 200_000, _SPEED_UNITS)] = None
    flank: Annotated[
        Literal["drive", "coast", "both"] | None,
        About("choice", "The flanks that must hold, in warnings and sizing", "both"),
    ] = None
    hours: Annotated[
        float | None, About("number", "The life under this load", "20000", 0.001, 1e7, {"h": 1.0}, states="life")
    ] = None
    life_factor: Annotated[
        float | None,
        About("number", "ISO's ZNT and YNT, in place of the hours", "from the hours", 0.5, 1.6, states="life"),
    ] = None
    application_factor: Annotated[
        float | None, About("number", "KA, for shocks from the driver and the driven machine", "1.25", 1, 10)
    ] = None
    mounting_factor: Annotated[
        float | None, About("number", "KHβbe, for the shafts' stiffness and the care in assembly", "1.32", 0.67, 3)
    ] = None
    oil_viscosity: Annotated[
        float | None, About("number", "The oil's viscosity at 40 °C: its ISO VG number", "100", 10, 1500, {"cSt": 1.0})
    ] = None
    temperature: Annotated[
        float | None, About("number", "Temperature of plastic teeth", "40", -40, 200, {"°C": 1.0, "C": 1.0})
    ] = None

    @property
    def given(self) -> bool:
        return any(value is not None for _, value in self)

    def check(self) -> None:
        for first, second in (("torque", "power"), ("hours", "life_factor")):
            if getattr(self, first) and getattr(self, second):
                cause = f"It stands in place of load.{first}, which is given too."
                raise DesignError(f"load.{second}", cause, "Give only one of the two.")


class PairStrength(Keys):
    """What holds for both members."""

    material: Annotated[
        str | None,
        About("text", "Material of both members, such as case-hardened, 42CrMo4 or POM; other text is a label", "none"),
    ] = None


class MemberStrength(Keys):
    """Either member's material and finish."""

    hardness: Annotated[
        float | None,
        About("number", "Hardness in HV; in HB for normalised steel and iron", "the material's", 10, 1000),
    ] = None
    contact_limit: Annotated[
        float | None, About("number", "The flank's endurance limit σHlim", "the material's", 1, 3000, STRESS_UNITS)
    ] = None
    root_limit: Annotated[
        float | None,
        About("number", "σFlim: half the stress that the root endures", "the material's", 0.1, 1000, STRESS_UNITS),
    ] = None
    elastic_modulus: Annotated[
        float | None, About("number", "Young's modulus", "the material's", 300, 700_000, STRESS_UNITS)
    ] = None
    poisson_ratio: Annotated[float | None, About("number", "Poisson's ratio", "the material's", 0, 0.49)] = None
    pitch_deviation: Annotated[
        float | None, About("length", 'Single pitch deviation fpt, such as "12 um"', "ISO 17485 grade 8", 0.0001, 0.5)
    ] = None
    flank_roughness: Annotated[float | None, About("length", "Roughness Rz of the flanks", "8 µm", 0.0001, 0.1)] = None
    root_roughness: Annotated[float | None, About("length", "Roughness Rz of the roots", "16 µm", 0.0001, 0.04)] = None
