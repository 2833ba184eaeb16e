"""The bore, keyway and bolt holes of a body."""

import math
from dataclasses import dataclass
from typing import Literal

from bevelcad.blank.head import Head
from bevelcad.blank.sizes import round_to, step_within

# DIN 6885-1: up to this shaft diameter, the key's width and the hub's keyway depth t2. It starts above 6 mm.
_KEYWAYS = (
    (8, 2, 1.0), (10, 3, 1.4), (12, 4, 1.8), (17, 5, 2.3), (22, 6, 2.8), (30, 8, 3.3), (38, 10, 3.3), (44, 12, 3.3),
    (50, 14, 3.8), (58, 16, 4.3), (65, 18, 4.4), (75, 20, 4.9), (85, 22, 5.4), (95, 25, 5.4), (110, 28, 6.4),
    (130, 32, 7.4), (150, 36, 8.4), (170, 40, 9.4), (200, 45, 10.4), (230, 50, 11.4), (260, 56, 12.4),
    (290, 63, 12.4), (330, 70, 14.4), (380, 80, 15.4), (440, 90, 17.4), (500, 100, 19.5),
)  # fmt: skip
KEYED_BORES = 6, _KEYWAYS[-1][0]
_SMALL_BORES = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20)
# ISO 273, medium series: clearance holes for M1 to M48.
_BOLT_HOLES = (1.2, 1.8, 2.4, 2.9, 3.4, 4.5, 5.5, 6.6, 9, 11, 13.5, 17.5, 22, 26, 33, 39, 45, 52)
_WALL = 0.05  # modules: a hole nearer than this to the root or to another hole has broken through


@dataclass(frozen=True)
class Keyway:
    """Through the whole bore, towards +X. Its floor lies `depth` beyond the bore's radius."""

    width: float
    depth: float


@dataclass(frozen=True)
class Bolts:
    """Equally spaced through holes, parallel to the axis, the first at +X."""

    count: int
    diameter: float
    circle_diameter: float

    @property
    def centres(self) -> list[tuple[float, float]]:
        angles = (math.tau * index / self.count for index in range(self.count))
        return [(self.circle_diameter / 2 * math.cos(at), self.circle_diameter / 2 * math.sin(at)) for at in angles]


KeyChoice = Keyway | Literal["din"] | None


def reach(bore: float, keyway: Keyway | None) -> float:
    """The furthest from the axis that bore and keyway go."""
    return bore / 2 if keyway is None else math.hypot(bore / 2 + keyway.depth, keyway.width / 2)


def keyway_in(head: Head, bore: float, key: KeyChoice) -> Keyway | None:
    """The keyway of a bore. Refuses either where it would break through."""
    limit = head.root_radius - _WALL * head.module
    if bore / 2 > limit:
        fitting = largest_bore(head, 2 * limit, key)
        raise head.refusal(
            "bore",
            f"A bore of {bore:g} mm goes through the root of the teeth, which is {2 * head.root_radius:.2f} mm "
            "across at the toe.",
            f"Use {fitting:g} mm or less to keep a sound rim."
            if fitting
            else "Use 0 for a solid body, or larger teeth.",
        )
    if key is None:
        return None
    keyway = _keyway(key, bore)
    if bore == 0:
        raise head.refusal("keyway", f"The {head.name} has no bore for a keyway.", "Leave it out, or give a bore.")
    if keyway is None:
        raise head.refusal(
            "keyway",
            f"DIN 6885 has keys for bores of {KEYED_BORES[0]} to {KEYED_BORES[1]} mm, and this one is {bore:g} mm.",
            "Give the keyway as [width, depth], or leave it out.",
        )
    if keyway.width >= bore:
        raise head.refusal(
            "keyway",
            f"A keyway {keyway.width:g} mm wide does not fit a bore of {bore:g} mm.",
            f"Use a width of about {bore / 4:.2g} mm.",
        )
    if reach(bore, keyway) > limit:
        fitting = largest_bore(head, bore, key)
        raise head.refusal(
            "keyway",
            f"Its corners lie {reach(bore, keyway):.2f} mm from the axis and go through the root of the teeth, at "
            f"{head.root_radius:.2f} mm.",
            f"Leave it out, or use a bore of {fitting:g} mm or less." if fitting else "Leave it out.",
        )
    return keyway


def _keyway(key: KeyChoice, bore: float) -> Keyway | None:
    if isinstance(key, Keyway):
        return key
    if key is None or bore < KEYED_BORES[0]:
        return None
    return next((Keyway(float(width), depth) for most, width, depth in _KEYWAYS if bore <= most), None)


def largest_bore(head: Head, most: float, key: KeyChoice) -> float:
    """The largest round bore up to `most` that, with its keyway, leaves a whole depth of rim."""
    bores = (*_SMALL_BORES, *range(25, 100, 5), *range(100, 500, 10), *range(500, int(most) + 1, 50))
    for bore in reversed(bores):
        if head.module <= bore <= most:
            keyway = _keyway(key, bore)
            radius = reach(bore, keyway)
            keyed = key is None or (keyway is not None and keyway.width < bore)
            if keyed and head.rim_over(radius) >= head.whole_depth and radius <= head.recess.real - head.module / 4:
                return float(bore)
    return 0.0


def check_bolts(head: Head, bolts: Bolts, inner: float) -> None:
    """The holes must lie between the teeth and whatever reaches out to the radius `inner`."""
    wall = _WALL * head.module
    count, hole, circle = bolts.count, bolts.diameter, bolts.circle_diameter
    lowest, highest = 2 * (inner + wall) + hole, 2 * (head.root_radius - wall) - hole
    if not lowest <= circle <= highest:
        fault = "go through the root of the teeth" if circle > highest else "break into the bore, keyway or hub"
        raise head.refusal(
            "bolts",
            f"Holes of {hole:g} mm on a circle of {circle:g} mm {fault}.",
            f"Use a circle from {lowest + 0.005:.2f} to {highest - 0.005:.2f} mm."
            if lowest < highest - 0.02
            else "Use smaller holes, or a smaller bore or hub.",
        )
    if count > 1 and circle * math.sin(math.pi / count) < hole + wall:
        raise head.refusal(
            "bolts",
            f"{count} holes of {hole:g} mm run into each other on a circle of {circle:g} mm.",
            f"Use at most {max(1, int(math.pi / math.asin(min(1, (hole + wall) / circle))))} of them, or smaller ones.",
        )


def usual_bolts(head: Head, count: int, inner: float) -> Bolts:
    """Midway across the floor of the recess, with room for the bolts' heads."""
    outer = head.recess.real
    room = min(outer - inner, (outer + inner) * math.sin(math.pi / max(count, 2))) / 2
    fitting = [hole for hole in _BOLT_HOLES if hole <= room]
    if not fitting:
        raise head.refusal(
            "bolts",
            f"There is no room for {count} bolts between {2 * inner:.2f} mm and the teeth, at {2 * outer:.2f} mm.",
            "Use fewer, a smaller bore or hub, or give [count, hole diameter, circle diameter].",
        )
    hole = max((hole for hole in fitting if hole <= 2 * head.module), default=fitting[0])
    return Bolts(count, float(hole), round_to(outer + inner, step_within(hole / 2)))
