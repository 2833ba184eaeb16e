"""Resolved designs for the blank's tests: published ones, and a seeded sweep."""

import math
import random

from bevelcad.blank.pitch import Cutter, pitch_cones
from bevelcad.design.schema import Request
from bevelcad.synthesis import depths
from bevelcad.synthesis.bodies import bodies
from bevelcad.synthesis.layout import Layout, gear_size, pitch_data

# Stadtfeld, "Gear Mathematics for Bevel & Hypoid Gears", Gear Technology 2015.
STADTFELD = {"teeth": (13, 35), "gear_pitch_diameter": 190, "face_width": 30, "spiral_angle": 30}
# Paulins et al., Procedia Engineering 69 (2014) 383-392, section 4. The spiral angle is ours.
BALER = {
    "teeth": (17, 29),
    "gear_pitch_diameter": 174,
    "face_width": 31,
    "spiral_angle": 35,
    "pinion": {"addendum": 5.3, "mounting_distance": 95},
    "gear": {"addendum": 3.1, "mounting_distance": 65},
}


def rough_gear_size(request):
    size = gear_size(request, request.face_width)
    return size.diameter, size.angle


def design(base=None, **keys):
    """`base` with `keys` laid over it, member tables included, and the customary face width and cutter."""
    merged = {"spiral_angle": 35, "taper": "uniform"} | (base or {}) | keys
    for member in ("pinion", "gear"):
        merged[member] = (base or {}).get(member, {}) | keys.get(member, {})
    diameter, angle = rough_gear_size(Request(**merged))
    outer = diameter / (2 * math.sin(angle))
    return Request(
        **{"face_width": min(0.3 * outer, 10 * diameter / merged["teeth"][1]), "cutter_radius": 0.85 * outer} | merged
    )


def pitch_of(request):
    cutter = Cutter(request.cutter_radius or math.inf, request.blade_groups or 0)
    return pitch_cones(pitch_data(request, request.face_width, request.spiral_angle, cutter))


def cones_of(base=None, **keys):
    """With full depth and no shift, unless the keys say otherwise."""
    request = design(base, **keys)
    layout = Layout("face-milling", None, request.taper, False, 0.0, request.spiral_angle, pitch_of(request))
    return depths.cones_of(request, layout, request.depth_factor or 1.0, request.profile_shift or 0.0)


def bodies_of(base=None, **keys):
    return bodies(design(base, **keys), cones_of(base, **keys))


def sweep(count, seed=1):
    """Keys of pairs that exist: 5-60 pinion teeth, ratios to 15, shaft angles 30-150°, offsets to a fifth."""
    draw, found = random.Random(seed), []
    while len(found) < count:
        pinion = draw.choice([draw.randint(5, 12), draw.randint(5, 60)])
        gear = round(pinion * 15 ** draw.choice([0, draw.random(), draw.random(), draw.random(), draw.random()]))
        widest = math.degrees(math.acos(-pinion / gear))
        shaft_angle = draw.choice([90, 90, draw.uniform(30, 150), draw.uniform(30, 150), widest])
        if shaft_angle > min(widest, 150):
            continue
        module, spiral = 0.3 * (20 / 0.3) ** draw.random(), draw.choice([0, draw.uniform(0, 50), draw.uniform(25, 50)])
        keys = {"teeth": (pinion, gear), "module": module, "shaft_angle": shaft_angle, "spiral_angle": spiral}
        diameter, angle = rough_gear_size(Request(**keys))
        outer = diameter / (2 * math.sin(angle))
        mean = outer - min(0.3 * outer, 10 * module) / 2
        offset = draw.choice([0, draw.uniform(-0.2, 0.2), draw.uniform(0, 0.2)]) * diameter if spiral else 0
        if offset / (mean * math.sin(angle)) > math.sin(math.radians(spiral)):
            continue
        taper = draw.choice(["uniform", "uniform", "standard", "duplex", "tilted-root-line"])
        keys |= {
            "offset": offset,
            "taper": taper,
            "pressure_angle": draw.uniform(14.5, 30),
            "cutter_radius": draw.uniform(0.8, 1.1) * mean,
            "blade_groups": draw.choice([None, 5, 7]) if taper == "uniform" and spiral and gear > 15 else None,
            "profile_shift": draw.uniform(0.3, 0.6) * (1 - (pinion / gear) ** 2),
            "ends": draw.choice(["paulins", "complementary"]),
        }
        found.append(keys)
    return found
