"""Holes across the hub: a set screw's and a pin's."""

import math
from dataclasses import dataclass

from bevelcad.blank.bolts import Bolts
from bevelcad.blank.bore import Bore
from bevelcad.blank.cuts import Cut, X, Y
from bevelcad.blank.head import WALL, Head
from bevelcad.blank.sizes import round_to, round_up, step_within
from bevelcad.design.quantities import INCH
from bevelcad.design.threads import METRIC, UNIFIED, Thread

# Up to this bore, the usual screw. From 12 to 65 mm these are Miki Pulley's, and KHK puts M4 on 6 to 10 mm.
_METRIC_SCREWS = ((3, "M2"), (5.5, "M3"), (17, "M4"), (22, "M5"), (30, "M6"), (44, "M8"), (65, "M10"), (95, "M12"))
_INCH_SCREWS = (
    (3 / 16, "#4"), (5 / 16, "#8"), (9 / 16, "#10"), (7 / 8, "1/4"), (1.25, "5/16"), (1.75, "3/8"), (2.75, "1/2"),
    (3.25, "5/8"),
)  # fmt: skip
_LEAST_THREAD = 2  # pitches of wall for a screw to hold in


@dataclass(frozen=True)
class Barrel:
    """The stretch of a hub or shaft step that a hole may cross."""

    name: str
    radius: float
    front: float
    back: float
    end: float  # behind any chamfer


@dataclass(frozen=True)
class Radial:
    """Both lie at one z. The screw comes from +X; the pin lies along X, or along Y beside a screw or keyway."""

    z: float
    radius: float  # of the barrel
    screw: Thread | None
    pin: float | None
    pin_axis: int

    @property
    def size(self) -> float:
        return across(self.screw, self.pin)

    def cuts(self, bore: Bore) -> list[Cut]:
        found, out = [], 1.02 * self.radius
        if self.screw:
            drill = self.screw.tap_drill
            if bore.keyway and abs(drill - bore.keyway.width) < 0.004 * drill:
                # A hole that just touches the keyway's sides leaves edges of no width.
                drill = 0.996 * bore.keyway.width
            found.append(Cut.hole(X, (0.0, out), 1j * self.z, drill))
        if self.pin:
            centre = 1j * self.z if self.pin_axis == X else complex(self.z)
            found.append(Cut.hole(self.pin_axis, (-out, out), centre, self.pin))
        return found


def usual_screws(bore: float, inch: bool) -> list[Thread]:
    """The usual one for a bore, and then the smaller ones."""
    if inch:
        series, name = UNIFIED, next((name for most, name in _INCH_SCREWS if bore <= most * INCH + 0.005), "3/4")
    else:
        series, name = METRIC, next((name for most, name in _METRIC_SCREWS if bore <= most), "M16")
    return list(series[[thread.name for thread in series].index(name) :: -1])


def across(screw: Thread | None, pin: float | None) -> float:
    """The length of hub that the holes take up."""
    return max(screw.diameter if screw else 0.0, pin or 0.0)


def radial_holes(head: Head, barrel: Barrel, bore: Bore, screw: Thread | None, pin: float | None) -> Radial:
    """Halfway along the barrel. Refuses holes that would break out of it, or into each other or the keyway."""
    wall, length = WALL * head.module, barrel.back - barrel.front
    if screw and not bore.diameter:
        raise head.refusal("set_screw", f"The {head.name} has no bore for it.", "Leave it out, or give a bore.")
    if (size := across(screw, pin)) > length - 4 * wall:
        key, what = ("cross_hole", f"A hole of {pin:g} mm") if size == pin else ("set_screw", f"A {size:.3g} mm screw")
        raise head.refusal(
            key,
            f"{what} breaks out of the {max(length, 0):.2f} mm of {barrel.name} that lie clear behind the teeth.",
            f"Use a smaller one, or make the {barrel.name} {round_up(1.5 * size - length, 0.1):g} mm longer.",
        )
    if screw:
        _check_screw(head, barrel, bore, screw)
    pin_axis = Y if screw or bore.keyway else X
    if pin:
        most = _largest_pin(barrel, bore, screw, pin_axis) - 2 * wall
        if pin > most:
            beside = "the set screw" if screw else "the keyway" if bore.keyway else "the sides of the shaft"
            raise head.refusal(
                "cross_hole",
                f"A hole of {pin:g} mm breaks into {beside}.",
                f"Use less than {most - 0.005:.2f} mm." if most > 0.1 else "Leave it out, or use a larger bore.",
            )
    # A round figure from the barrel's end, where there is room to move.
    play = (length - size) / 2 - 2 * wall
    middle = (barrel.front + barrel.back) / 2
    middle = barrel.end - round_to(barrel.end - middle, step_within(max(min(play, length / 20), 1e-6)))
    return Radial(middle, barrel.radius, screw, pin, pin_axis)


def _check_screw(head: Head, barrel: Barrel, bore: Bore, screw: Thread) -> None:
    if screw.tap_drill > 0.95 * bore.diameter:
        raise head.refusal(
            "set_screw",
            f"The hole for {screw.name} is {screw.tap_drill:g} mm, too wide for a bore of {bore.diameter:g} mm.",
            "Use a smaller thread, or true.",
        )
    least = bore.floor + _LEAST_THREAD * screw.pitch
    if barrel.radius < least:
        raise head.refusal(
            "set_screw",
            f"The {barrel.name}'s wall is {barrel.radius - bore.floor:.2f} mm thick there, less than two turns of "
            f"{screw.name}.",
            f"Use a smaller thread, or a {barrel.name} of at least {round_up(2 * least, 0.1):g} mm.",
        )


def _largest_pin(barrel: Barrel, bore: Bore, screw: Thread | None, axis: int) -> float:
    if not bore.diameter:
        return 1.4 * barrel.radius
    most = bore.diameter if axis == X else 2 * bore.walls[0]
    # Across the bore's wall, the pin's hole must stop short of the screw's and the keyway's mouths.
    beside = max(screw.diameter if screw else 0.0, bore.keyway.width if bore.keyway else 0.0)
    return min(most, math.sqrt(max(bore.diameter**2 - beside**2, 0.0)))


def check_beside_bolts(head: Head, radial: Radial, bolts: Bolts, floor: float) -> None:
    """Bolt holes within the hub must pass beside its other holes. `floor` is the z that they reach."""
    if bolts.radii[0] > radial.radius or floor > radial.z + radial.size:
        return
    lines = [("set_screw", 0.0, radial.screw.diameter)] if radial.screw else []
    if radial.pin:
        lines += [("cross_hole", (radial.pin_axis + half) * math.pi / 2, radial.pin) for half in (0, 2)]
    for key, angle, size in lines:
        apart = abs(angle - round_to(angle, math.tau / bolts.count))
        if bolts.circle_diameter * math.sin(min(apart, math.pi / 2)) < size + bolts.diameter + 2 * WALL * head.module:
            cause = "It runs into a bolt hole in the hub."
            raise head.refusal(key, cause, "Put the bolt circle outside the hub, or leave one of them out.")
