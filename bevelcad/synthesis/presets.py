"""Keys that stand for others, spelled out before anything is chosen."""

import math

from bevelcad.design.keys import design_keys
from bevelcad.design.schema import Request
from bevelcad.synthesis.candidates import first_candidate

_MOST_ROUNDS, _SETTLED = 40, 1e-12


def spelled_out(request: Request) -> Request:
    if request.depth_pitch and not request.system:
        request = request.changed({"system": "standard"})
    if request.system and "ends" not in request.model_fields_set:
        request = request.changed({"ends": "complementary"})
    if request.system and request.identical is None and request.teeth[0] == request.teeth[1]:
        request = request.changed({"identical": not request.unequal_key})
    if request.identical:
        request = request.changed({"profile_shift": 0.0, "thickness_shift": 0.0})
    sized = any(key.states == "size" and request.gives(name) for name, key in design_keys().items())
    return request if sized else _sized(request, request.gear.outside_diameter or 0.0)


def _sized(request: Request, diameter: float) -> Request:
    """With the module at which the gear's face cone meets its back cone on that diameter."""
    module = diameter / (request.teeth[1] + 1)
    for count in range(_MOST_ROUNDS):
        candidate = first_candidate(request.changed({"module": module}))
        gear = candidate.cones.gear
        scale = diameter / (gear.pitch_diameter + 2 * gear.outer_addendum * math.cos(gear.pitch.angle))
        if count == 1 and not request.system:
            # These are chosen in steps, and any other step would move the diameter.
            chosen = candidate.layout.choices | vars(candidate.proportions)
            stepped = ("cutter_radius", "blade_groups", "spiral_angle", "depth_factor", "profile_shift")
            request = request.changed({key: chosen[key] for key in stepped})
        elif count > 1 and abs(scale - 1) < _SETTLED:
            break
        module *= scale
    return request.changed({"module": module})
