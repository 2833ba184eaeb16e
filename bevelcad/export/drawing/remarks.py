"""What a drawing says on leaders: holes, surface finish and a far crossing point."""

import cmath
import math

from bevelcad.blank.cuts import X
from bevelcad.design.threads import METRIC
from bevelcad.export.drawing import callouts
from bevelcad.export.drawing.lettering import DEGREE, DIAMETER
from bevelcad.export.drawing.pen import Pen
from bevelcad.export.drawing.profile import Profile
from bevelcad.export.drawing.space import Space

SEATING, JOURNAL = 1.6, 0.8  # Ra in µm: of the datum surfaces, and of a shaft step with a fit


def _slants(*angles: float) -> list[complex]:
    return [cmath.rect(1, math.radians(sign * angle)) for angle in angles for sign in (1, -1)]


_OFF_THE_HUB = _slants(120, 100, 135, 150, 165, 60)


def draw_holes(pen: Pen, space: Space, profile: Profile) -> None:
    body, length = profile.body, pen.units.short
    if bolts := body.bolts:
        radius, size = bolts.circle_diameter / 2, f"{bolts.count} x {DIAMETER}{length(bolts.diameter)}"
        stretches = body.contour.metal_at(radius)
        if bolts.depth is None:
            lines, z, slants = [f"{size} through,", "equally spaced"], stretches[0][0], _slants(60, 30)
        else:
            taps = [f"(tap drill of {thread.name})" for thread in METRIC if thread.tap_drill == bolts.diameter]
            lines = [f"{size}, {length(bolts.depth)} deep,", "equally spaced", *taps]
            z, slants = stretches[-1][1], _slants(120, 150)
        callouts.draw_remark(pen, space, lines, [(pen.paper(profile.place((radius, z))), way) for way in slants])
    if (radial := body.radial) is None:
        return
    mouth = profile.place((radial.radius, radial.z))
    if screw := radial.screw:
        lines = [f"Tap {screw.callout} to the bore,", f"drill {DIAMETER}{length(screw.tap_drill)}"]
        callouts.draw_remark(pen, space, lines, [(pen.paper(mouth), way) for way in _OFF_THE_HUB[::2]])
    if radial.pin:
        lines = [f"{DIAMETER}{length(radial.pin)} through"]
        if radial.pin_axis == X:
            places = [(pen.paper(mouth.conjugate()), way) for way in _OFF_THE_HUB[1::2]]
        else:
            lines.append(f"at 90{DEGREE} to the {'screw' if radial.screw else 'keyway'}")
            places = [(pen.paper(mouth.real + radial.pin / 2 * way), way) for way in _slants(120, 150, 165)]
        callouts.draw_remark(pen, space, lines, places)


def draw_finishes(pen: Pen, space: Space, profile: Profile, mounting: list[callouts.Anchor]) -> None:
    body, finish = profile.body, pen.units.roughness
    callouts.draw_finish(pen, space, finish(SEATING), mounting)
    fitted = [(f"shaft_{number}", JOURNAL) for number, step in enumerate(body.form.shaft, 1) if step.fit]
    for name, roughness in [*fitted, *([("bore", SEATING)] if body.hole.shape == "round" else [])]:
        if surface := profile.first(name):
            places = callouts.anchors(pen, profile, surface)
            callouts.draw_finish(pen, space, finish(roughness), places[3:] if name == "bore" else places)


def draw_far_crossing(pen: Pen, space: Space, profile: Profile, axis_end: complex) -> None:
    pen.arrow("DIMENSIONS", axis_end - 5, axis_end + 5)
    lines = ["To the crossing point:", f"{pen.units.fixed(profile.body.mounting_distance)} from B"]
    callouts.draw_remark(pen, space, lines, [(axis_end - 3, way) for way in _slants(60, 30, 120, 150)])
