"""The turned outline round a member's teeth: recess, back, hub, mounting face and shaft."""

import math
from collections.abc import Sequence
from itertools import pairwise

from bevelcad.blank.contour import Contour
from bevelcad.blank.ends import SHORTEST
from bevelcad.blank.head import RUN_PAST, Head
from bevelcad.blank.section import Corner, Line, contour_through, height
from bevelcad.blank.sizes import round_down, round_up, step_within
from bevelcad.errors import DesignError

Shaft = Sequence[tuple[float, float]]
_LEDGE = 0.1  # modules: the least shoulder, hub or web that counts as one


def outline(head: Head, bore: float, hollow: float, shaft: Shaft, mounting: float) -> Contour:
    """`hollow` is how far bore and keyway reach from the axis."""
    seat = seat_radius(head, hollow, shaft)
    corners = _cut_off([*_front(head, bore, mounting), *head.ends.corners], mounting, head.module)
    if corners[-1].name != "mounting":
        corners += _back(head, seat, mounting)
    elif head.hub_diameter:
        raise _no_room_for_hub(head, mounting)
    z = mounting
    _refuse_shaft(head, shaft, corners[-1].point.real, hollow)
    for number, (diameter, length) in enumerate(shaft, 1):
        corners.append(Corner(complex(diameter / 2, z), f"shaft_{number}"))
        z += length
        corners.append(Corner(complex(diameter / 2, z), "shaft_end" if number == len(shaft) else f"shoulder_{number}"))
    corners.append(Corner(complex(bore / 2, z), "bore" if bore else "axis"))
    return contour_through(corners)


def _front(head: Head, bore: float, mounting: float) -> list[Corner]:
    """From the bore or the axis to the toe end."""
    toe = head.ends.toe
    if toe.direction.imag == 0:
        return [Corner(toe.at_radius(bore / 2), "toe")]
    floor = head.recess
    if floor.imag > mounting - _LEDGE * head.module:
        floor = toe.at_z((head.toe_root.imag + mounting) / 2)
    if floor.real < bore / 2 + SHORTEST * head.module:
        return [Corner(toe.at_radius(bore / 2), "toe")]
    return [Corner(complex(bore / 2, floor.imag), "recess"), Corner(floor, "toe")]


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
        step = shaft[0][0] / 2
        least.append(min(round_up(1.1 * step + module / 4, step_within(module / 2)), (step + heel.point.real) / 2))
    return min(max(least), heel.point.real - _LEDGE * module)


def _rim_point(head: Head) -> complex:
    """The point of the heel end that leaves a sound rim under the root, and a web behind a disc's recess."""
    heel, module = head.ends.heel, head.module
    z = max(head.down(heel, RUN_PAST * module).imag, heel.point.imag + _LEDGE * module * heel.direction.imag)
    if head.ends.steep:
        cones = head.cones
        depth = max(
            head.whole_depth, height(cones.root, Line.normal(cones.pitch, cones.heel_distance).under(cones.face))
        )
        rim = head.heel_root.imag + depth * math.sin(cones.root.angle)
        z = round_up(max(z, rim, head.recess.imag + max(head.whole_depth, 0.06 * heel.point.real)), head.step)
    return heel.at_z(z)


def usual_mounting(head: Head, seat: float) -> float:
    module, heel, hub = head.module, head.ends.heel, head.hub_diameter
    step = step_within(min(module, 10.0))
    z = _rim_point(head).imag
    if hub:
        z = max(z, heel.at_radius(hub / 2).imag) if _on_cone(head, hub / 2) else z
        return round_up(z + max(hub / 4, module), step)
    mounting = round_up(max(z, head.recess.imag + head.whole_depth), step)
    if heel.direction.real < -1e-9:
        stop = heel.at_radius(seat).imag
        if 0 < mounting - stop < module / 4:
            return round_up(stop + module / 4, step)
    return mounting


def _on_cone(head: Head, radius: float) -> bool:
    """Whether a hub is so wide that the heel cone runs into it, leaving no back face."""
    return head.ends.heel.direction.real < -1e-9 and radius > _rim_point(head).real - _LEDGE * head.module


def _back(head: Head, seat: float, mounting: float) -> list[Corner]:
    """From the heel end to the outer edge of the mounting face."""
    heel, module, hub = head.ends.heel, head.module, head.hub_diameter
    if not hub:
        edge = heel.at_z(mounting)
        if edge.real >= seat:
            return [Corner(edge, "mounting")]
        stop = heel.at_radius(seat)
        if mounting - stop.imag < SHORTEST * module and edge.real > seat - _LEDGE * module:
            return [Corner(edge, "mounting")]
        return [Corner(stop, "rim"), Corner(complex(seat, mounting), "mounting")]

    widest = heel.point.real - _LEDGE * module
    if hub / 2 > widest:
        raise head.refusal(
            "hub_diameter",
            f"A hub of {hub:g} mm is as wide as the teeth, which are {2 * heel.point.real:.2f} mm across.",
            f"Use less than {round_down(2 * widest, 0.01):g} mm, or leave it out.",
        )
    end = Corner(complex(hub / 2, mounting), "mounting")
    if _on_cone(head, hub / 2):
        foot = heel.at_radius(hub / 2)
        if abs(mounting - foot.imag) < 1e-9:
            return [end]
        if mounting - foot.imag < SHORTEST * module:
            raise _no_room_for_hub(head, mounting)
        return [Corner(foot, "hub"), end]
    back = _rim_point(head)
    if back.imag > mounting - _LEDGE * module:
        nearest = max(head.heel_root.imag, head.recess.imag, heel.point.imag)
        if mounting - nearest < 2 * _LEDGE * module:
            raise _no_room_for_hub(head, mounting)
        back = heel.at_z((nearest + mounting) / 2)
    return [Corner(back, "back"), Corner(complex(hub / 2, back.imag), "hub"), end]


def _no_room_for_hub(head: Head, mounting: float) -> DesignError:
    return head.refusal(
        "mounting_distance",
        f"At {mounting:g} mm the mounting face leaves no room for a hub behind the teeth.",
        f"Use about {usual_mounting(head, 0.0):g} mm, or leave it or the hub out.",
    )


def check_mounting(head: Head, mounting: float) -> None:
    cones = head.cones
    if head.ends.steep:
        least, fault = max(head.heel_root.imag, head.toe_root.imag), "goes through the root of the teeth"
        least += _LEDGE * head.module
    else:
        least, fault = Line.normal(cones.pitch, cones.heel_distance).point.imag, "cuts into the face width"
        least = max(least, head.toe_root.imag + _LEDGE * head.module)
    if mounting < least:
        raise head.refusal(
            "mounting_distance",
            f"A mounting face at {mounting:g} mm from the crossing point {fault}.",
            f"Use at least {round_up(least, 0.01):g} mm ({usual_mounting(head, 0.0):g} mm leaves a sound rim), "
            "or leave it out.",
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
    if shaft and shaft[0][0] / 2 > seat - ledge:
        raise head.refusal(
            "shaft",
            f"A first step of {shaft[0][0]:g} mm leaves no mounting face: the head is {2 * seat:.2f} mm across there.",
            f"Start with a step under {round_down(2 * (seat - ledge), 0.01):g} mm; later steps may be wider.",
        )
    if shaft and hollow > (narrowest := min(diameter for diameter, _ in shaft)) / 2 - ledge:
        raise head.refusal(
            "bore",
            f"The bore and keyway reach a diameter of {2 * hollow:.2f} mm, through a shaft step of {narrowest:g} mm.",
            "Use a smaller bore, or leave it out.",
        )
