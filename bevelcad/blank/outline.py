"""The turned outline round a member's teeth: recess, front hub, back, mounting face and shaft."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from bevelcad.blank.bore import Bore
from bevelcad.blank.contour import Contour
from bevelcad.blank.ends import SHORTEST
from bevelcad.blank.head import LEDGE, RUN_PAST, Head
from bevelcad.blank.hub import hub_corners, mounting_behind, no_room_for_hub
from bevelcad.blank.section import Corner, Line, contour_through, height
from bevelcad.blank.sizes import round_down, round_up, step_within
from bevelcad.blank.sphere import Sphere, domed

_CUTTER_PATH = 0.1  # whole depths under the root cone: real roots stray this far before the toe


class Step(NamedTuple):
    """Of an integral shaft."""

    diameter: float
    length: float
    fit: str | None = None


Shaft = Sequence[Step]


@dataclass(frozen=True)
class Form:
    """What is turned besides the teeth. With a sphere and no hub, `mounting` is the z of its pole."""

    mounting: float
    hub_start: float | None = None  # z
    shaft: Shaft = ()
    front_hub: tuple[float, float] | None = None  # diameter and length
    sphere: Sphere | None = None


def outline(head: Head, bore: Bore, form: Form) -> Contour:
    mounting, shaft, radius = form.mounting, form.shaft, bore.turned / 2
    seat = seat_radius(head, bore.reach, shaft)
    corners = [*_front(head, bore, form), *head.ends.corners]
    if form.sphere and form.hub_start is None:
        corners = domed(head, corners, seat, form.sphere, bore.reach, "mounting")
        return contour_through([*corners, Corner(form.sphere.at_radius(radius), "bore" if radius else "axis")])
    if form.sphere:
        corners = domed(head, corners, seat, form.sphere, head.hub_radius, "back")
        foot = form.sphere.at_radius(head.hub_radius)
        corners += [Corner(foot, "hub"), Corner(complex(foot.real, mounting), "mounting")]
    elif (corners := _cut_off(corners, mounting, head.module))[-1].name == "mounting":
        if head.hub_diameter:
            raise no_room_for_hub(head, 0.0, mounting)
    elif form.hub_start is None:
        corners += _back(head, seat, mounting)
    else:
        corners += hub_corners(head, seat, form.hub_start, mounting)
    z = mounting
    _refuse_shaft(head, shaft, corners[-1].point.real, bore.reach)
    for number, (diameter, length, _) in enumerate(shaft, 1):
        corners.append(Corner(complex(diameter / 2, z), f"shaft_{number}"))
        z += length
        corners.append(Corner(complex(diameter / 2, z), "shaft_end" if number == len(shaft) else f"shoulder_{number}"))
    corners.append(Corner(complex(radius, z), "bore" if radius else "axis"))
    return contour_through(corners)


def _front(head: Head, bore: Bore, form: Form) -> list[Corner]:
    """From the bore or the axis to the toe end."""
    if form.front_hub is None:
        return _recess(head, bore.turned / 2, form.mounting)
    diameter, length = form.front_hub
    if diameter / 2 < bore.reach + LEDGE * head.module:
        raise head.refusal(
            "front_hub",
            f"The bore and keyway reach a diameter of {2 * bore.reach:.2f} mm, and leave no wall in {diameter:g} mm.",
            f"Use a front hub of about {3 * bore.reach:.3g} mm, or a smaller bore.",
        )
    corners = _recess(head, diameter / 2, form.mounting)
    foot, root = corners[0].point, head.cones.root
    end = foot - 1j * length
    if (proud := height(root, end) + _CUTTER_PATH * head.whole_depth) > 0:
        most = round_down(length - proud / math.sin(root.angle), 0.01)
        raise head.refusal(
            "front_hub",
            f"A front hub of {diameter:g} by {length:g} mm stands above the root cone, in the cutter's path.",
            f"Use a length of {most:g} mm or less, or a smaller diameter."
            if most > 0 and diameter < 2 * head.root_radius
            else f"Use a diameter well under that of the root at the toe, {2 * head.root_radius:.2f} mm.",
        )
    return [Corner(complex(bore.turned / 2, end.imag), "front"), Corner(end, "front_hub"), *corners]


def _recess(head: Head, radius: float, mounting: float) -> list[Corner]:
    toe = head.ends.toe
    if toe.direction.imag == 0:
        return [Corner(toe.at_radius(radius), "toe")]
    floor = head.recess
    if floor.imag > mounting - LEDGE * head.module:
        floor = toe.at_z((head.toe_root.imag + mounting) / 2)
    if floor.real < radius + SHORTEST * head.module:
        return [Corner(toe.at_radius(radius), "toe")]
    return [Corner(complex(radius, floor.imag), "recess"), Corner(floor, "toe")]


def _cut_off(corners: list[Corner], mounting: float, module: float) -> list[Corner]:
    """End at the mounting face if it comes before the heel end, as on Paulins' shaft pinion."""
    for index, (corner, after) in enumerate(pairwise(corners)):
        if corner.name in ("face", "heel_ring") and after.point.imag > mounting - SHORTEST * module:
            if after.point.imag < mounting and after.name == "heel_ring":
                continue
            run = Line(corner.point, (after.point - corner.point) / abs(after.point - corner.point))
            return [*corners[: index + 1], Corner(run.at_z(mounting), "mounting")]
    return corners


def seat_radius(head: Head, hollow: float, shaft: Shaft) -> float:
    """How far in the heel cone may run: the mounting face has to stay a face."""
    module, heel = head.module, head.ends.heel
    root = min(head.heel_root.real, heel.point.real)
    deep = min(0.7 * root, head.down(heel, RUN_PAST * module).real)
    least = [min(deep, round_down(deep, step_within(deep / 10)))]
    if hollow:
        least.append(min(hollow + module / 2, (hollow + root) / 2))
    if shaft:
        step = shaft[0].diameter / 2
        least.append(min(round_up(1.1 * step + module / 4, step_within(module / 2)), (step + heel.point.real) / 2))
    return min(max(least), heel.point.real - LEDGE * module)


def usual_mounting(head: Head, seat: float) -> float:
    """For a body with no hub."""
    module, step = head.module, step_within(min(head.module, 10.0))
    mounting = round_up(max(head.rim_point.imag, head.recess.imag + head.whole_depth), step)
    if head.heel_is_cone:
        stop = head.ends.heel.at_radius(seat).imag
        if 0 < mounting - stop < module / 4:
            return round_up(stop + module / 4, step)
    return mounting


def _back(head: Head, seat: float, mounting: float) -> list[Corner]:
    """From the heel end to the outer edge of the mounting face, with no hub."""
    heel, module = head.ends.heel, head.module
    edge = heel.at_z(mounting)
    if edge.real >= seat:
        return [Corner(edge, "mounting")]
    stop = heel.at_radius(seat)
    if mounting - stop.imag < SHORTEST * module and edge.real > seat - LEDGE * module:
        return [Corner(edge, "mounting")]
    return [Corner(stop, "rim"), Corner(complex(seat, mounting), "mounting")]


def check_mounting(head: Head, mounting: float) -> None:
    cones = head.cones
    if head.ends.steep:
        least, fault = max(head.heel_root.imag, head.toe_root.imag), "goes through the root of the teeth"
        least += LEDGE * head.module
    else:
        least, fault = Line.normal(cones.pitch, cones.heel_distance).point.imag, "cuts into the face width"
        least = max(least, head.toe_root.imag + LEDGE * head.module)
    if mounting < least:
        usual = mounting_behind(head, 0.0) if head.hub_diameter else usual_mounting(head, 0.0)
        raise head.refusal(
            "mounting_distance",
            f"A mounting face at {mounting:g} mm from the crossing point {fault}.",
            f"Use at least {round_up(least, 0.01):g} mm ({usual:g} mm leaves a sound rim), or leave it out.",
        )


def _refuse_shaft(head: Head, shaft: Shaft, seat: float, hollow: float) -> None:
    """Also refuses a bore that leaves nothing of the mounting face, whose outer radius is `seat`."""
    ledge = SHORTEST * head.module
    if hollow > seat - ledge:
        raise head.refusal(
            "hub_diameter" if head.hub_diameter else "bore",
            f"The bore and keyway reach a diameter of {2 * hollow:.2f} mm, and leave no wall in {2 * seat:.2f} mm.",
            f"Use a hub of about {3.2 * hollow:.3g} mm, or a smaller bore.",
        )
    if shaft and shaft[0].diameter / 2 > seat - ledge:
        raise head.refusal(
            "shaft",
            f"A first step of {shaft[0].diameter:g} mm leaves no mounting face: the head is {2 * seat:.2f} mm "
            "across there.",
            f"Start with a step under {round_down(2 * (seat - ledge), 0.01):g} mm; later steps may be wider.",
        )
    if shaft and hollow > (narrowest := min(step.diameter for step in shaft)) / 2 - ledge:
        raise head.refusal(
            "bore",
            f"The bore and keyway reach a diameter of {2 * hollow:.2f} mm, through a shaft step of {narrowest:g} mm.",
            "Use a smaller bore, or leave it out.",
        )
