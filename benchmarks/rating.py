"""Rate the designs of the sweep, and check what must hold for any pair.

python benchmarks/rating.py [--count 100] [--first 0]
"""

import argparse
import json
import math
import random
from collections import Counter

import numpy as np
from sweep import draw

import bevelcad
from bevelcad.blank.placement import pinion_frame
from bevelcad.strength.materials import MATERIALS
from bevelcad.synthesis.rating import rate


def loaded(seed):
    """The sweep's design, under a load that suits its size within a factor of 30 either way."""
    keys, pick = draw(seed), random.Random(-seed)
    torque = 0.004 * keys["module"] ** 3 * keys["teeth"][0] ** 2 * 30 ** pick.uniform(-1, 1)
    pinion, gear = ({"material": name} for name in pick.choices(list(MATERIALS), k=2))
    return keys | {"load": {"torque": torque, "speed": 10 ** pick.uniform(0, 4)}, "pinion": pinion, "gear": gear}


def force_vectors(gearset, side):
    """On the pinion and on the gear, in the assembly's frame, placed by the cones and the stated rotation alone."""
    cones = gearset.cones
    rotation, origin = pinion_frame(cones.shaft_angle, -cones.pinion.hand * cones.offset)
    (radius, z), (pinion_radius, pinion_z) = (
        member.pitch.point(member.mean_cone_distance) for member in (cones.gear, cones.pinion)
    )
    # The mean point lies on the gear's mean circle and in the pinion's mean plane, on the pinion's side.
    axis = rotation[:, 2]
    x = (pinion_z - z * axis[2]) / axis[0]
    places = [np.array([x, sign * math.sqrt(max(radius**2 - x**2, 0)), z]) for sign in (1, -1)]
    point = min(places, key=lambda at: abs(np.linalg.norm(at - origin - pinion_z * axis) - pinion_radius))
    turn = -1 if side.pinion_rotation == "clockwise" else 1
    vectors = []
    for forces, back, centre in ((side.pinion, axis, origin + pinion_z * axis), (side.gear, np.eye(3)[2], [0, 0, z])):
        outwards = (point - centre) / np.linalg.norm(point - centre)
        # The pinion is held back; the gear turns the other way about its own axis, and is driven.
        along = -turn * np.cross(back, outwards)
        vectors.append(forces.axial_force * back - forces.radial_force * outwards + forces.tangential_force * along)
    return vectors


def figures_of(side):
    return [
        side.contact_stress,
        side.max_torque,
        *(value or 0 for each in (side.pinion, side.gear) for value in vars(each).values()),
    ]


def errors_of(seed):
    """The relative error in each property."""
    keys = loaded(seed)
    pair = bevelcad.Pair(**keys)
    rating = pair.rate()
    json.dumps(pair.summary(), allow_nan=False)
    mirrored = bevelcad.Pair(**keys | {"pinion_hand": "right" if keys["pinion_hand"] == "left" else "left"}).rate()
    errors = Counter()
    for flank, side in rating.flanks.items():
        pinion, gear = force_vectors(pair._gearset, side)
        at_limit = rate(pair.design.changed({"load.torque": side.max_torque}), rating.geometry, {}).flanks[flank]
        mirror = mirrored.flanks[flank]
        errors |= {
            "forces": np.linalg.norm(pinion + gear) / np.linalg.norm(gear),
            "limit": abs(min(check.safety / check.minimum for check in at_limit.checks) - 1),
            "mirror": max(abs(a - b) / (abs(a) or 1) for a, b in zip(*map(figures_of, (side, mirror)), strict=True)),
            "rotation": float(side.pinion_rotation == mirror.pinion_rotation),
        }
    return errors


LIMITS = {"forces": 1e-6, "limit": 1e-6, "mirror": 1e-4, "rotation": 0}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--first", type=int, default=0)
    options = parser.parse_args()
    worst, rated = Counter(), 0
    for seed in range(options.first, options.first + options.count):
        try:
            errors = errors_of(seed)
        except bevelcad.DesignError as error:
            print(seed, "refused:", error, flush=True)
            continue
        worst, rated = worst | errors, rated + 1
        if any(errors[name] > limit for name, limit in LIMITS.items()):
            print(seed, "FAULT", dict(errors), flush=True)
    print(f"{rated} rated; greatest errors:", {name: f"{worst[name]:.1e}" for name in LIMITS})
    raise SystemExit(any(worst[name] > limit for name, limit in LIMITS.items()))


if __name__ == "__main__":
    main()
