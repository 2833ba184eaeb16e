"""Which sizes of a blank are dimensioned, from where, and with what tolerance."""

import math
from dataclasses import dataclass
from typing import Literal

from bevelcad.blank.tolerances import Tolerances
from bevelcad.export.drawing.lettering import DIAMETER, PLUS_MINUS, Units
from bevelcad.export.drawing.profile import Profile

Side = Literal["left", "right", "above", "below"]


@dataclass(frozen=True)
class Size:
    """A linear dimension between two points of the section. In its text, <> stands for the measurement."""

    ends: tuple[complex, complex]
    side: Side
    text: str = "<>"
    datum: bool = False  # the cylinder whose axis is datum A

    @property
    def upright(self) -> bool:
        return self.side in ("left", "right")

    @property
    def value(self) -> float:
        span = self.ends[1] - self.ends[0]
        return abs(span.imag if self.upright else span.real)


def datum_surface(profile: Profile) -> str:
    """The surface that gives the axis: what the part is carried on, or else a cylinder, or else the face cone."""
    found = profile.surface("shaft_1", "bore", "hub", "rim", "heel_ring", "heel", "face")
    return found.name if math.isclose(found.start[0], found.end[0]) else "face"


def sizes(profile: Profile, limits: Tolerances, units: Units, to_crossing: bool) -> list[Size]:
    """Every linear dimension; `to_crossing` includes those that reach the crossing point."""
    found = [*_diameters(profile, limits, units), *_lengths(profile, limits, units, to_crossing)]
    return sorted((size for size in found if size.value > 1e-6), key=lambda size: size.value)


def _symbol(profile: Profile, *stems: str) -> str:
    """Paulins' symbol for a figure, ready to stand before it, if the blank has his ends."""
    return next((f"{symbol} = " for symbol in profile.body.ends if symbol[:-1] in stems), "")


def _across(point: complex, side: Side, before: str = "", after: str = "", datum: bool = False) -> Size:
    return Size((point.conjugate(), point), side, f"{before}{DIAMETER}<>{after}", datum)


def _diameters(profile: Profile, limits: Tolerances, units: Units) -> list[Size]:
    body, datum, under = profile.body, datum_surface(profile), f" 0/-{units.short(limits.outside)}"
    found = [_across(profile.crown, "left", _symbol(profile, "dae", "de"), under, datum.startswith(("heel", "face")))]
    if body.ends:
        found.append(_across(profile.nose, "right", _symbol(profile, "dai"), under))
    else:
        found.append(_across(profile.nose, "right", "(", ")"))
    if _symbol(profile, "dci") and profile.first("toe_ring"):
        found.append(_across(profile.place(profile.surface("toe").end), "right", _symbol(profile, "dci")))
    fits = {f"shaft_{number}": step.fit for number, step in enumerate(body.form.shaft, 1)}
    for segment in body.sharp.segments:
        name, (start, end) = segment.name, profile.ends(segment)
        if name in ("hub", "rim", "neck", *fits):
            found.append(_across(end, "left", after=f" {fits[name]}" if fits.get(name) else "", datum=name == datum))
        elif name == "front_hub":
            found.append(_across(start, "right"))
        elif name == "bore" and body.hole.shape == "round":
            found.append(_across(start, "left", after=f" {limits.bore_fit}", datum=datum == "bore"))
    if body.bolts:
        radius = body.bolts.circle_diameter / 2
        found.append(_across(profile.place((radius, body.contour.metal_at(radius)[-1][1])), "left"))
    return found


def _lengths(profile: Profile, limits: Tolerances, units: Units, to_crossing: bool) -> list[Size]:
    body, nose, crown = profile.body, profile.nose, profile.crown
    seat, close = profile.seat, f"<> {PLUS_MINUS}{units.short(limits.axial)}"

    def from_seat(point: complex, text: str = "<>") -> Size:
        return Size((seat.conjugate(), point.conjugate()), "below", text)

    found = [from_seat(nose, close)] if body.ends else [from_seat(nose), from_seat(crown, close)]
    if to_crossing:
        found.append(from_seat(profile.crossing))
    if body.ends:
        found.append(Size((crown, nose), "above", _symbol(profile, "Bae") + close))
        if ring := profile.first("heel_ring"):
            found.append(Size((profile.place(ring.end), nose), "above", _symbol(profile, "Bce") + "<>"))
        if to_crossing:
            # Ai runs from the pitch apex, which only a bevel gear has at the crossing point.
            symbol = _symbol(profile, "Ai") if math.isclose(profile.cones.pitch.apex, 0, abs_tol=1e-6) else ""
            found.append(Size((nose, profile.crossing), "above", f"({symbol}<>)"))
    for segment in body.sharp.segments:
        inner, outer = sorted(profile.ends(segment), key=lambda point: point.imag)
        if segment.name in ("front", "recess", "back", "hub_face", "lead_in"):
            found.append(from_seat(inner if segment.centre else outer))
        elif segment.name.startswith("shoulder") or segment.name == "shaft_end":
            found.append(Size((outer, seat), "above"))
    if body.radial:
        found.append(from_seat(profile.place((body.radial.radius, body.radial.z))))
    return found
