"""The contact under load against CalculiX and a finer mesh, beside ISO's first sample, and on Paulins' tooth ends.

python benchmarks/loaded.py [calculix] [mesh] [iso] [ends]

`calculix` needs ccx and gmsh (`pip install gmsh`), and takes about ten minutes. Times are processor times.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import resource
import sys
import tempfile
import time
import tomllib
from pathlib import Path

import calculix
import numpy as np

import bevelcad
from bevelcad.contact.side import STEPS
from bevelcad.design.read import parse_words
from bevelcad.strength.loaded.cycle import SIDES, side_of
from bevelcad.strength.loaded.gaps import POSITIONS
from bevelcad.strength.loaded.mesh import HALVED, USUAL, sector_of
from bevelcad.strength.loaded.result import loaded_side
from bevelcad.strength.loaded.stiffness import stiffness_of
from bevelcad.strength.materials import STEEL
from bevelcad.synthesis.loaded import cycles
from bevelcad.synthesis.rating import rating_of

SMALL = {
    "backlash": 0.1,
    "module": 4,
    "face_width": 16,
    "length_crowning": 0.02,
    "profile_crowning": 0.012,
    "edge_radius": 0.8,
}
# Two pairs of teeth share the load at each of these positions, and a tip carries. Wind-ups are in radians.
ROLLED = {
    "spiral 13/19": ({"teeth": (13, 19)}, 8, 1.1e-3),
    "straight 14/19": ({"teeth": (14, 19), "process": "straight"}, 4, 1e-3),
}
SHARED = [
    "cutter_radius",
    *(f"{member}.{key}" for member in ("pinion", "gear") for key in ("mounting_distance", "bore", "edge_radius")),
]
SAMPLE = Path(__file__).parents[1] / "tests/strength/samples/iso10300_sample1_14x39.toml"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def beside(ours, theirs, decimals=0):
    return f"{ours:.{decimals}f} / {theirs:.{decimals}f} ({100 * (ours / theirs - 1):+.1f} %)"


def figures(gearset, torque):
    return {name: loaded_side(cycle, gearset.cones) for name, cycle in cycles(gearset, gearset.meshing, torque).items()}


def against_calculix():
    row("Pair", "N m", "Wind-up, µrad", "Pinion root, MPa", "Gear root, MPa", "First, further torque", "CalculiX")
    for name, (keys, position, windup) in ROLLED.items():
        pair = bevelcad.Pair(**keys, **SMALL)
        gearset = pair._gearset
        seconds = []
        for torque in (150, 200):
            start = time.process_time()
            figures(gearset, torque)
            seconds.append(time.process_time() - start)
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        step = (np.nanargmax(gearset.meshing.drive.motion) + position * STEPS // POSITIONS) % STEPS
        with tempfile.TemporaryDirectory() as folder:
            theirs = calculix.solve(pair, Path(folder), step, windup)
        cycle = cycles(gearset, gearset.meshing, theirs["torque"])["drive"]
        ours, (pinion, gear) = cycle.positions[position], (root.stresses[position].max() for root in cycle.roots)
        row(
            name,
            f"{theirs['torque']:.1f}",
            beside(1e6 * (ours.lag - ours.unloaded_lag), 1e6 * windup),
            beside(pinion, theirs["pinion"]),
            beside(gear, theirs["gear"]),
            f"{seconds[0]:.1f} s, {seconds[1]:.1f} s, {memory:.1f} GB",
            f"{theirs['nodes']} nodes, {theirs['seconds']:.0f} s ({theirs['seconds'] / seconds[0]:.0f} ×)",
        )


def against_finer_mesh():
    row("Pair", "N m", "Side", "Transmission error, µrad", "Pinion root, MPa", "Gear root, MPa")
    for name, torque in (("hypoid", 1000), ("iso-spiral", 300), ("straight", 150)):
        meshing, found = bevelcad.load(name)._gearset.meshing, []
        for counts in (USUAL, HALVED):
            members = [stiffness_of(sector_of(part, counts), STEEL, 2) for part in (meshing.pinion, meshing.gear)]
            found.append([loaded_side(side_of(meshing, side, *members).under(torque), meshing.cones) for side in SIDES])
        for side, usual, halved in zip(SIDES, *found, strict=True):
            row(
                name,
                torque,
                side,
                beside(usual.transmission_error, halved.transmission_error, 1),
                beside(usual.pinion.root_stress, halved.pinion.root_stress),
                beside(usual.gear.root_stress, halved.gear.root_stress),
            )


def beside_iso():
    sample = tomllib.loads(SAMPLE.read_text(encoding="utf-8"))
    keys = parse_words(sample["words"].split())[1] | {"load.torque": 300, "load.speed": 1200}
    keys |= {"material": "case-hardened", "pinion.edge_radius": 0.8, "gear.edge_radius": 1.2}
    keys |= {"pinion.elastic_modulus": 210000, "gear.elastic_modulus": 210000}
    published = sample["published"]
    row("", "Pressure", "Pinion root", "Gear root", "Pairs", "Edge contact")
    row("ISO nominal", *(published[key] for key in ("sigma_H0", "sigma_F01", "sigma_F02")), published["eps_gamma"], "")
    row("ISO rated", *(published[key] for key in ("sigma_H", "sigma_F1", "sigma_F2")), "", "")
    for length, profile in ((0.005, 0.003), (0.02, 0.006), (0.04, 0.04)):
        gearset = bevelcad.Pair(**keys, length_crowning=length, profile_crowning=profile)._gearset
        side, factors = figures(gearset, 300)["drive"], rating_of(gearset).drive.factors
        stresses = side.pressure, side.pinion.root_stress, side.gear.root_stress
        row(f"Crowned {length}, {profile}", *map(round, stresses), f"{side.contact_ratio:.2f}", side.edge_contact)
    row("Nominal, as cut", *(round(factors[key]) for key in ("sigma_H0", "sigma_F01", "sigma_F02")), "", "")


def paulins_ends():
    """Each cell is Paulins' against complementary ends, on the same flanks and mounting distances."""
    baler = {"teeth": (17, 29), "gear_pitch_diameter": 174, "face_width": 31, "cutter_radius": 76.2}
    baler |= {"pinion.addendum": 5.3, "gear.addendum": 3.1, "pinion.bore": 30, "gear.bore": 40}
    pairs = {
        "baler": (baler | {"pinion.mounting_distance": 95, "gear.mounting_distance": 65}, 400),
        "13/35, module 5": ({"teeth": (13, 35), "module": 5}, 300),
        "20/20, module 4": ({"teeth": (20, 20), "module": 4}, 120),
    }
    row("Pair", "Pattern", "Side", "Centre", "Pinion root, MPa", "Gear root, MPa", "Pressure, MPa")
    for name, (keys, torque) in pairs.items():
        for place, position in (("centre", 0.5), ("toe", 0.15), ("heel", 0.85)):
            given = keys | {"length_crowning": 0.025, "profile_crowning": 0.02, "contact_position": position}
            plain = bevelcad.Pair(**given, ends="complementary")
            given |= {key: plain.design.value(key) for key in SHARED}
            both = [bevelcad.Pair(**given, ends="paulins"), plain]
            found = [figures(pair._gearset, torque) for pair in both]
            for side in SIDES:
                own, usual = (each[side] for each in found)
                row(
                    name,
                    place,
                    side,
                    f"{own.position[0]:.2f} / {usual.position[0]:.2f}",
                    beside(own.pinion.root_stress, usual.pinion.root_stress),
                    beside(own.gear.root_stress, usual.gear.root_stress),
                    beside(own.pressure, usual.pressure),
                )
        for member in ("pinion", "gear"):
            masses = (1e3 * STEEL.density * getattr(pair, member).solid().Volume() for pair in both)
            print(f"{name}: the {member} weighs {beside(*masses)} g", flush=True)


PARTS = {"calculix": against_calculix, "mesh": against_finer_mesh, "iso": beside_iso, "ends": paulins_ends}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
