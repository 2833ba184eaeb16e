"""A hub behind the teeth: where it starts, and how the heel end leads to it."""

import math

from bevelcad.blank.cones import Cone
from bevelcad.blank.ends import SHORTEST
from bevelcad.blank.head import LEDGE, RUN_PAST, Head
from bevelcad.blank.section import Corner, Line, height
from bevelcad.blank.sizes import round_down, round_up, step_within
from bevelcad.errors import DesignError

# In whole depths under the face cone. Higher up, a cutter's body would strike the hub and its slots would meet.
_HIGHEST, _LEAD_IN = 0.1, 0.2


def is_wide(head: Head) -> bool:
    """Whether the hub is as wide as the teeth, so that the heel end cannot run down to it."""
    return head.hub_radius > head.ends.heel.point.real - LEDGE * head.module


def on_cone(head: Head) -> bool:
    """Whether the heel cone runs into the hub, leaving no back face."""
    return head.heel_is_cone and head.hub_radius > head.rim_point.real - LEDGE * head.module and not is_wide(head)


def usual_start(head: Head, clear: float) -> float:
    """A wide hub starts behind the z `clear`, where it passes the mate's teeth."""
    if is_wide(head):
        return round_up(max(head.rim_point.imag, clear), head.step)
    return head.ends.heel.at_radius(head.hub_radius).imag if on_cone(head) else head.rim_point.imag


def start_before(head: Head, clear: float, mounting: float) -> float:
    """The usual start, or an earlier back face where the mounting face is near."""
    start, module = usual_start(head, clear), head.module
    if on_cone(head) or is_wide(head):
        if mounting - start < SHORTEST * module and (is_wide(head) or abs(mounting - start) >= 1e-9):
            raise no_room_for_hub(head, clear, mounting)
    elif start > mounting - LEDGE * module:
        nearest = max(head.heel_root.imag, head.recess.imag, head.ends.heel.point.imag)
        if mounting - nearest < 2 * LEDGE * module:
            raise no_room_for_hub(head, clear, mounting)
        return (nearest + mounting) / 2
    return start


def rounded(head: Head, start: float, mounting: float) -> float:
    """A back face moved away so that the hub's length is a round figure, where the heel end leaves room."""
    moved = mounting - round_down(mounting - start, head.step)
    has_face = head.ends.heel.at_z(moved).real > head.hub_radius + LEDGE * head.module
    return moved if has_face and moved < mounting - LEDGE * head.module else start


def mounting_behind(head: Head, clear: float, holes: float = 0.0) -> float:
    """A round mounting distance for a hub of the usual length, and long enough for holes of this size."""
    start = usual_start(head, clear)
    end = max(head.rim_point.imag, cylinder_start(head, start)) + max(head.hub_radius / 2, head.module)
    if holes:
        end = max(end, clear_of_teeth(head, start) + 2 * holes)
    return round_up(end, step_within(min(head.module, 10.0)))


def mounting_for(head: Head, clear: float, length: float) -> float:
    """For a hub of this length: a round figure, unless that would leave a groove before the hub."""
    start = usual_start(head, clear)
    mounting = round_up(start + length, head.step)
    if is_wide(head) or not head.heel_is_cone:
        return mounting
    foot = head.ends.heel.at_radius(head.hub_radius).imag
    mounting = min(mounting, round_down(foot + length - LEDGE * head.module, head.step))
    return mounting if mounting - length >= max(_earliest(head), head.heel_root.imag) else foot + length


def cylinder_start(head: Head, start: float) -> float:
    """Behind the lead-in, where the hub has one."""
    if not _too_high(head, start):
        return start
    return _lead_in(head).at_radius(head.hub_radius).imag


def clear_of_teeth(head: Head, start: float) -> float:
    """The z from which a hole across the hub misses the teeth and the recess."""
    return max(cylinder_start(head, start), head.heel_root.imag, head.recess.imag)


def check_length(head: Head, length: float, mounting: float) -> None:
    start = mounting - length
    if start < _earliest(head) - 1e-9 and not _meets_cone(head, start):
        most = round_down(mounting - _earliest(head), 0.01)
        raise head.refusal(
            "hub_length",
            f"A hub {length:g} mm long, which ends {mounting:g} mm from the crossing point, starts in the teeth.",
            f"Use {most:g} mm or less, or a longer mounting distance."
            if most > 0
            else "Use a longer mounting distance.",
        )


def hub_corners(head: Head, seat: float, start: float, mounting: float) -> list[Corner]:
    """From the heel end to the outer edge of the mounting face. `seat` is the least radius for a neck."""
    heel, radius, ledge = head.ends.heel, head.hub_radius, LEDGE * head.module
    end, edge = Corner(complex(radius, mounting), "mounting"), heel.at_z(start)
    if _meets_cone(head, start):
        foot = heel.at_radius(radius)
        return [end] if mounting - foot.imag < 1e-9 else [Corner(foot, "hub"), end]
    corners = []
    if head.heel_is_cone and edge.real < radius:
        neck = max(seat, head.down(heel, RUN_PAST * head.module).real)
        neck = radius - ledge if abs(neck - radius) < ledge else neck
        # A V groove serves where a neck would be next to nothing.
        if start - heel.at_radius(neck).imag > (head.module / 2 if edge.real > seat else SHORTEST * head.module):
            corners, edge = [Corner(heel.at_radius(neck), "neck")], complex(neck, start)
    if edge.real > radius:
        return [*corners, Corner(edge, "back"), Corner(complex(radius, start), "hub"), end]
    if not _too_high(head, start):
        return [*corners, Corner(edge, "hub_face"), Corner(complex(radius, start), "hub"), end]
    first, last = _lead_in(head).at_z(start), _lead_in(head).at_radius(radius)
    if last.imag > mounting - ledge:
        raise head.refusal(
            "hub_diameter",
            f"The cutter runs out through this hub, which must stay inside the face cone. That cone is {2 * radius:g} "
            f"mm across only {last.imag:.2f} mm from the crossing point, and the hub ends at {mounting:g} mm.",
            f"Use {round_down(2 * _lead_in(head).at_z(mounting - 2 * ledge).real, 0.1):g} mm or less, or a longer hub.",
        )
    if first.real < edge.real + SHORTEST * head.module:
        return [Corner(heel.under(head.cones.face, _LEAD_IN * head.whole_depth), "lead_in"), Corner(last, "hub"), end]
    return [*corners, Corner(edge, "hub_face"), Corner(first, "lead_in"), Corner(last, "hub"), end]


def no_room_for_hub(head: Head, clear: float, mounting: float) -> DesignError:
    return head.refusal(
        "mounting_distance",
        f"At {mounting:g} mm the mounting face leaves no room for a hub behind the teeth.",
        f"Use about {mounting_behind(head, clear):g} mm, or leave it or the hub out.",
    )


def _earliest(head: Head) -> float:
    """A back face any nearer would go through a disc's root, or cut into a pinion's face width."""
    ledge, cones = LEDGE * head.module, head.cones
    if head.ends.steep:
        return max(head.heel_root.imag, head.recess.imag, head.ends.heel.point.imag) + ledge
    pitch_point = Line.normal(cones.pitch, cones.heel_distance).point
    return max(pitch_point.imag, head.recess.imag + ledge, head.ends.heel.point.imag + SHORTEST * head.module)


def _meets_cone(head: Head, start: float) -> bool:
    """Whether a back face or a groove there would be too slight to turn, as a catalogue's rounded figures leave."""
    if is_wide(head) or not head.heel_is_cone:
        return False
    heel = head.ends.heel
    foot, edge = heel.at_radius(head.hub_radius), heel.at_z(start)
    return abs(foot - edge) < 2 * SHORTEST * head.module


def _lead_in(head: Head) -> Line:
    face = head.cones.face
    return Line.of(Cone(face.angle, face.apex - _LEAD_IN * head.whole_depth / math.sin(face.angle)))


def _too_high(head: Head, start: float) -> bool:
    proud = height(head.cones.face, complex(head.hub_radius, start)) > -_HIGHEST * head.whole_depth
    return proud and head.hub_radius > head.ends.heel.at_z(start).real and not _meets_cone(head, start)
