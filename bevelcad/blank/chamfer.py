"""Breaking the turned corners. The teeth's own corners stay sharp."""

import cmath
import math
from dataclasses import replace

from bevelcad.blank.bore import Bore
from bevelcad.blank.contour import Contour, Point, Segment
from bevelcad.blank.ends import SHORTEST
from bevelcad.blank.head import WALL, Head
from bevelcad.blank.section import height
from bevelcad.blank.sizes import round_down

_BLUNT = math.radians(60)  # a corner that turns less needs no chamfer
_TIPS = frozenset({"toe_ring", "face", "rounding", "heel_ring"})
# The body's own layout sizes these, so a corner of theirs with no room stays sharp.
_INCIDENTAL = frozenset({"heel", "rim", "back", "hub_face", "lead_in"})


def chamfered(head: Head, contour: Contour, bore: Bore, size: float) -> Contour:
    """Each chamfer runs `size` along both sides. At a shaped bore it is a countersink that clears the corners."""
    segments, count = contour.segments, len(contour.segments)
    sunk = bore.radius - bore.turned / 2
    legs = [0.0] * count  # by the segment that starts at the corner
    corners = [index for index in range(count) if _is_sharp(segments[index - 1], segments[index])]
    for index in sorted(corners, key=lambda index: _is_incidental(segments[index - 1], segments[index])):
        before, after = segments[index - 1], segments[index]
        extra = sunk if "bore" in (before.name, after.name) else 0.0
        room = min(_room(head, before, legs[index - 1], -1), _room(head, after, legs[(index + 1) % count], 1)) - extra
        if size <= room:
            legs[index] = size + extra
        elif not _is_incidental(before, after):
            names = " and ".join(segment.name.replace("_", " ") for segment in (before, after))
            taken = size if legs[index - 1] or legs[(index + 1) % count] else 0.0
            most = round_down(min(room + taken, size) / 2, 0.01)
            raise head.refusal(
                "chamfer",
                f"A chamfer of {size:g} mm between {names} runs into the teeth, or leaves nothing of one of the two.",
                f"Try {most:g} mm, or leave it out." if most > 0 else "Leave it out.",
            )
    trimmed = [_trimmed(segment, legs[index], legs[(index + 1) % count]) for index, segment in enumerate(segments)]
    found: list[Segment] = []
    for index, segment in enumerate(trimmed):
        found.append(segment)
        if legs[(index + 1) % count]:
            found.append(Segment(f"chamfer_{len(found) - index}", segment.end, trimmed[(index + 1) % count].start))
    return Contour(tuple(found))


def _direction(segment: Segment, share: float) -> complex:
    return (complex(*segment.end) - complex(*segment.start)) * cmath.exp(1j * (share - 0.5) * segment.sweep)


def _is_sharp(before: Segment, after: Segment) -> bool:
    if before.on_axis or after.on_axis or _TIPS & {before.name, after.name}:
        return False
    turn = cmath.phase(_direction(after, 0) / _direction(before, 1))
    return turn > _BLUNT or "bore" in (before.name, after.name)


def _is_incidental(before: Segment, after: Segment) -> bool:
    names = {before.name, after.name}
    return "bore" not in names and bool(names & _INCIDENTAL)


def _room(head: Head, segment: Segment, taken: float, way: int) -> float:
    """How much of a segment may go, from its start (1) or its end (-1). Of a tooth end, only what is under the root."""
    room = segment.length - taken - SHORTEST * head.module
    near, far = (height(head.cones.root, complex(*point)) for point in (segment.start, segment.end)[::way])
    if segment.name in ("toe", "heel") and far > near:
        room = min(room, segment.length * (-near - 2 * WALL * head.module) / (far - near))
    return room


def _trimmed(segment: Segment, first: float, last: float) -> Segment:
    def at(share: float) -> Point:
        radius, z = segment.at(share).tolist()
        return radius, z

    start = at(first / segment.length) if first else segment.start
    return replace(segment, start=start, end=at(1 - last / segment.length) if last else segment.end)
