"""A body's bore: its shape, its keyway, and how large it may be."""

import cmath
import math
from dataclasses import dataclass
from typing import Literal

from bevelcad.blank.cuts import Cut, Z
from bevelcad.blank.head import WALL, Head
from bevelcad.blank.keyways import RANGES, Keyway, Standard, standard_keyway
from bevelcad.blank.sizes import round_down, round_to, step_within
from bevelcad.design.quantities import INCH

Shape = Literal["round", "d", "double-d", "square", "hex"]

_SMALL_BORES = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 15, 20)
_INCH_BORES = tuple(round(eighths * INCH / 8, 9) for eighths in (*range(3, 12), *range(12, 37, 2)))
_SIDES = {"square": 4, "hex": 6}
_DOUBLE_DS = {5.0: 3.0, 5.4: 3.7}  # the shafts of the common small stepper and gear motors


@dataclass(frozen=True)
class Bore:
    """A flat or the keyway lies towards +X. A diameter of 0 is no bore; a square's or a hex's is across the flats."""

    diameter: float
    shape: Shape = "round"
    flat: float | None = None  # across a D or a double D
    keyway: Keyway | None = None

    @property
    def walls(self) -> tuple[float, float]:
        """How far from the axis its walls are, towards +X and towards -X, without the keyway."""
        radius = self.diameter / 2
        if self.flat is None:
            return radius, radius
        return (self.flat - radius, radius) if self.shape == "d" else (self.flat / 2, self.flat / 2)

    @property
    def floor(self) -> float:
        """How far it goes towards +X."""
        return self.walls[0] + (self.keyway.depth if self.keyway else 0.0)

    @property
    def radius(self) -> float:
        """Of the circle round the shape."""
        return self.diameter / 2 / (math.cos(math.pi / _SIDES[self.shape]) if self.shape in _SIDES else 1)

    @property
    def reach(self) -> float:
        """The furthest from the axis that bore and keyway go."""
        return math.hypot(self.floor, self.keyway.width / 2) if self.keyway else self.radius

    @property
    def turned(self) -> float:
        """The diameter in the contour. Other shapes are broached from a pilot hole just inside their flats."""
        if self.shape == "round":
            return self.diameter
        return round_down(1.96 * self.walls[0], step_within(self.walls[0] / 10))

    @property
    def outline(self) -> tuple[tuple[complex, float], ...]:
        """With its keyway, as a `Cut` holds one."""
        radius = self.radius
        if self.shape in _SIDES:
            count = _SIDES[self.shape]
            return tuple((cmath.rect(radius, (2 * side - 1) * math.pi / count), 0.0) for side in range(count))
        if self.keyway:
            angle, floor = math.asin(self.keyway.width / self.diameter), complex(self.floor, self.keyway.width / 2)
            mouth = cmath.rect(radius, angle)
            return (mouth.conjugate(), 0.0), (floor.conjugate(), 0.0), (floor, 0.0), (mouth, math.tau - 2 * angle)
        if self.shape == "round":
            return ((complex(radius), math.tau),)
        angle = math.acos(self.walls[0] / radius)
        end, rest = cmath.rect(radius, angle), math.pi - 2 * angle
        if self.shape == "d":
            return (end.conjugate(), 0.0), (end, math.pi + rest)
        return (end.conjugate(), 0.0), (end, rest), (-end.conjugate(), 0.0), (-end, rest)

    def cuts(self, span: tuple[float, float]) -> list[Cut]:
        if self.keyway:
            side = 0.5j * self.keyway.width
            return [Cut(Z, span, tuple((at, 0.0) for at in (-side, self.floor - side, self.floor + side, side)))]
        return [] if self.shape == "round" else [Cut(Z, span, self.outline)]


@dataclass(frozen=True)
class BoreKind:
    """All that is asked of a bore but its size."""

    shape: Shape = "round"
    flat: float | None = None
    key: Keyway | Standard | None = None

    def sized(self, diameter: float) -> Bore:
        """Without its keyway, where the standard has none for the size."""
        keyway = standard_keyway(self.key, diameter) if isinstance(self.key, str) else self.key
        return Bore(diameter, self.shape, self.flat or _usual_flat(self.shape, diameter), keyway)


def _usual_flat(shape: Shape, diameter: float) -> float | None:
    """Motor shafts of 3 to 8 mm have flats 0.5 mm deep."""
    if shape == "d":
        depth = diameter / 6 if diameter < 3 else 0.5 if diameter <= 8 else max(1.0, round_to(diameter / 12, 0.5))
        return round(diameter - depth, 3)
    if shape == "double-d":
        return _DOUBLE_DS.get(diameter) or round_to(0.75 * diameter, step_within(diameter / 10))
    return None


def checked_bore(head: Head, diameter: float, kind: BoreKind) -> Bore:
    """Refuses a bore or keyway that cannot be made, or would break through."""
    if diameter == 0:
        if kind != BoreKind():
            key, feature = ("keyway", "a keyway") if kind.key else ("bore_shape", "that shape")
            raise head.refusal(key, f"The {head.name} has no bore for {feature}.", "Leave it out, or give a bore.")
        return Bore(0.0)
    bore, limit = kind.sized(diameter), head.root_radius - WALL * head.module
    if bore.radius > limit:
        fitting = largest_bore(head, 2 * limit, BoreKind(kind.shape, None, kind.key))
        corners = f", {2 * bore.radius:.2f} mm across its corners," if bore.shape in _SIDES else ""
        raise head.refusal(
            "bore",
            f"A bore of {diameter:g} mm{corners} goes through the root of the teeth, which is "
            f"{2 * head.root_radius:.2f} mm across at the toe.",
            f"Use {fitting:g} mm or less to keep a sound rim."
            if fitting
            else "Use 0 for a solid body, or larger teeth.",
        )
    least = (0.6 if bore.shape == "d" else 0.2) * diameter
    if bore.flat is not None and not least <= bore.flat <= 0.995 * diameter:
        raise head.refusal(
            "bore_flat",
            f"A bore of {diameter:g} mm cannot be {bore.flat:g} mm across its flat.",
            f"Measure from the flat to the far side of the shaft; {_usual_flat(bore.shape, diameter):g} mm is usual.",
        )
    if kind.key:
        _check_keyway(head, bore, kind, limit)
    return bore


def _check_keyway(head: Head, bore: Bore, kind: BoreKind, limit: float) -> None:
    if bore.keyway is None:
        assert isinstance(kind.key, str)
        cause = f"{RANGES[kind.key]}, and this one is {bore.diameter:g} mm."
        raise head.refusal("keyway", cause, "Give the keyway as [width, depth], or leave it out.")
    if bore.keyway.width >= bore.diameter:
        raise head.refusal(
            "keyway",
            f"A keyway {bore.keyway.width:g} mm wide does not fit a bore of {bore.diameter:g} mm.",
            f"Use a width of about {bore.diameter / 4:.2g} mm.",
        )
    if bore.reach > limit:
        fitting = largest_bore(head, bore.diameter, kind)
        raise head.refusal(
            "keyway",
            f"Its corners lie {bore.reach:.2f} mm from the axis and go through the root of the teeth, at "
            f"{head.root_radius:.2f} mm.",
            f"Leave it out, or use a bore of {fitting:g} mm or less." if fitting else "Leave it out.",
        )


def largest_bore(head: Head, most: float, kind: BoreKind) -> float:
    """The largest round figure up to `most` that, with its keyway, leaves a whole depth of rim."""
    metric = (*_SMALL_BORES, *range(25, 100, 5), *range(100, 500, 10), *range(500, int(most) + 1, 50))
    for diameter in reversed(_INCH_BORES if kind.key == "ansi" else metric):
        if head.module <= diameter <= most:
            bore = kind.sized(diameter)
            keyed = kind.key is None or (bore.keyway is not None and bore.keyway.width < diameter)
            inside = bore.reach <= head.recess.real - head.module / 4
            if keyed and inside and head.rim_over(bore.reach) >= head.whole_depth:
                return float(diameter)
    return 0.0
