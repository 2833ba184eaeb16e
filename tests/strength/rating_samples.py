"""The published samples in samples/, each of which states its origin, as the values that the rating takes."""

import math
import tomllib
from dataclasses import replace
from pathlib import Path

from bevelcad.strength.duty import Duty, Make
from bevelcad.strength.geometry import Cut, Geometry, Tooth
from bevelcad.strength.iso import rate_flank
from bevelcad.strength.materials import MATERIALS, Elasticity

SAMPLES = {path.stem: tomllib.loads(path.read_text()) for path in (Path(__file__).parent / "samples").glob("*.toml")}
SPIRAL, HYPOID, MASTA = "iso10300_sample1_14x39", "iso10300_sample2_13x42", "masta_rating_17x47"
ZK = 0.85  # the 2014 edition's contact stress over the 2023 edition's


def inputs_of(name, **changes):
    return SAMPLES[name]["inputs"] | changes


def geometry_from(given):
    pressure, module = math.radians(given["alpha_nD"] - given["alpha_lim"]), given["mn"]

    def tooth(index, shift):
        radii = given[f"rho_a0{index}"], given.get(f"rho_a0{index}_other", given[f"rho_a0{index}"])
        thickness = module * (math.pi / 2 + 2 * given[f"xs{index}"] + 2 * shift * math.tan(pressure))
        cut = Cut(thickness, radii if given["flank"] == "drive" else radii[::-1], index == 1 or not given["formate"])
        angles = (math.radians(given[f"{symbol}{index}"]) for symbol in ("delta", "beta"))
        return Tooth(given[f"z{index}"], given[f"dm{index}"], *angles, given[f"ham{index}"], given[f"hfm{index}"], cut)

    shift = (given["ham1"] - given["ham2"]) / (2 * module)
    return Geometry(
        pinion=tooth(1, shift),
        gear=tooth(2, -shift),
        module=module,
        face_width=given["b2"],
        shaft_angle=math.radians(given["Sigma"]),
        offset=given["a"],
        pressure_angle=pressure,
        limit_pressure_angle=math.radians(given["alpha_lim"]),
        cutter_radius=given["rc0"],
        blade_groups=given["z0"],
    )


def duty_from(given):
    mounting = given.get("KHbeta_be") or given["KHbeta"] / 1.5
    return Duty(given["T1"], given["n1"], 20_000, given.get("ZNT"), given["KA"], mounting, given.get("nu40", 150), 40)


def makes_from(given):
    steel = replace(MATERIALS["case-hardened"], elasticity=Elasticity(given["E"], given["nu"], given["density"]))
    limits = given.get("sigma_Hlim", 1500), given.get("sigma_Flim", 480)
    finish = given.get("Rz_flank", 8), given.get("Rz_root", 16)
    return tuple(Make(steel, *limits, given[f"fpt{index}"], *finish) for index in (1, 2))


def rated(given):
    return rate_flank(geometry_from(given), given["flank"], duty_from(given), makes_from(given))
