"""Random combinations of the body keys: each must give a valid solid and a watertight mesh, or a refusal by name.

    python benchmarks/random_bodies.py [COUNT [SEED]]

A few pairs are cut once, and each body is put under their teeth. The solid (OpenCASCADE) and the mesh (Manifold) are
drilled by different kernels, so their volumes check each other.
"""

import random
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path

import cadquery as cq
import trimesh

import bevelcad
from bevelcad.blank.body import Body
from bevelcad.blank.ends import outer_module
from bevelcad.design.read import read_design
from bevelcad.export import mesh
from bevelcad.solid.sector import sector_of
from bevelcad.solid.shape import blank_shape, check, member_shape
from bevelcad.synthesis.bodies import bodies
from bevelcad.synthesis.cut import cut_member
from bevelcad.synthesis.gearset import Gearset

PAIRS = (
    "teeth=12,24 module=1 process=straight",
    "teeth=10,16 module=4 process=straight system=gleason",
    "teeth=16,16 diametral_pitch=8 process=straight system=standard identical=false units=inch",
    "teeth=13,35 module=3",
    "teeth=11,23 module=2 system=gleason",
    "teeth=9,31 module=4 offset=18",
    "teeth=15,20 module=2 shaft_angle=60",
)


def random_keys(draw: random.Random, plain: Body, module: float, name: str) -> dict[str, object]:
    """Sizes in mm near those of a plain body, some of them beyond what can be made."""
    size, mounting = plain.outside_diameter, plain.mounting_distance

    def share(low: float, high: float, of: float = size) -> float:
        return round(draw.uniform(low, high) * of, 1 if of > 2 else 2) or 0.1

    keys = {
        "mounting_distance": (0.2, mounting + share(0, 12, module)),
        "bore": (0.5, draw.choice([0.0, *[share(0.1, 0.35)] * 7])),
        "bore_shape": (0.3, draw.choice(["d", "double-d", "square", "hex"])),
        "keyway": (0.3, draw.choice([True, "ansi", (share(0.03, 0.08), share(0.01, 0.04))])),
        "set_screw": (0.35, draw.choice([True, True, "M3", "#10"])),
        "cross_hole": (0.25, share(0.03, 0.12)),
        "hub_diameter": (0.5, draw.choice([share(0.4, 0.8), share(0.8, 1.3)])),
        "hub_length": (0.3, share(0.1, 0.6)),
        "front_hub": (0.2, (share(0.25, 0.5), share(0.02, 0.15))),
        "back_radius": (0.15, share(0.9, 1.25, abs(complex(size / 2, plain.crown_to_crossing)))),
        "chamfer": (0.4, share(0.05, 0.4, module)),
    }
    if name == "pinion":
        keys["shaft"] = 0.15, ((share(0.3, 0.6), share(0.2, 0.8), "k6"), (share(0.3, 0.5), share(0.3, 0.8)))
    else:
        keys["bolts"] = 0.3, draw.choice([5, 6, (4, share(0.03, 0.06), share(0.3, 0.85))])
        keys["bolt_depth"] = 0.5, share(1, 4, module)
    chosen = {key: value for key, (chance, value) in keys.items() if draw.random() < chance}
    for key, needless in (("bolt_depth", "bolts" not in chosen), ("keyway", "bore_shape" in chosen)):
        if needless:
            chosen.pop(key, None)
    return {f"{name}.{key}": value for key, value in chosen.items()}


@cache
def plain_pair(words: str) -> Gearset:
    return bevelcad.Pair(words)._gearset


def with_body(words: str, name: str, keys: dict[str, object]) -> Gearset:
    """The pair's teeth on another body. Raises DesignError as a build would."""
    plain = plain_pair(words)
    read_design(words, {**keys, "units": "mm"})
    request = plain.request.changed(keys)
    member, body = getattr(plain, name), bodies(request, plain.cones)[name == "gear"]
    cut = cut_member(request, name, member.cones, body, member.setups)
    return replace(plain, request=request, design=plain.design.changed(keys), rolled=plain.meshing, **{name: cut})


def volume_error(gearset: Gearset, name: str, folder: Path) -> float:
    """Of the mesh, as a share of the solid's volume. Raises BuildError if either fails its check."""
    member = getattr(gearset, name)
    sector = sector_of(member)
    shapes = member_shape(member, sector), blank_shape(member.body, name)
    for shape in shapes:
        check(shape, name)
    mesh.write(member, sector, gearset.cones.mean_normal_module, folder, {"stl"})
    return abs(trimesh.load_mesh(folder / f"{name}.stl").volume / cq.Solid(shapes[0]).Volume() - 1)


def cases(count: int, seed: int, pairs: tuple[str, ...] = PAIRS) -> list[tuple[str, str, dict[str, object]]]:
    draw, found = random.Random(seed), []
    for _ in range(count):
        words, name = draw.choice(pairs), draw.choice(["pinion", "gear"])
        plain = plain_pair(words)
        found.append((words, name, random_keys(draw, getattr(plain, name).body, outer_module(plain.cones), name)))
    return found


def main(count: int = 300, seed: int = 1) -> int:
    outcomes, worst = Counter[str](), 0.0
    with tempfile.TemporaryDirectory() as folder:
        for words, name, keys in cases(count, seed):
            try:
                error = volume_error(with_body(words, name, keys), name, Path(folder))
                worst, outcome = max(worst, error), "built" if error < 0.003 else "FAILED: volumes differ"
            except bevelcad.DesignError as refusal:
                outcome = "refused by name" if refusal.key.startswith(name) else f"FAILED: {refusal}"
            except bevelcad.BuildError as failure:
                outcome = f"FAILED: {failure}"
            outcomes[outcome.partition(":")[0]] += 1
            if outcome.startswith("FAILED"):
                print(words, keys, outcome, flush=True)
    print(dict(outcomes), f"largest difference of volumes {worst:.2%}")
    return outcomes["FAILED"]


if __name__ == "__main__":
    sys.exit(bool(main(*map(int, sys.argv[1:]))))
