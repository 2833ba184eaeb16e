"""The bore seen from the back, where it has a keyway or flats. It is at the section's scale, with +X up."""

from bevelcad.blank.bore import Bore
from bevelcad.blank.tolerances import Tolerances
from bevelcad.export.drawing import callouts, dimensions
from bevelcad.export.drawing.features import Size
from bevelcad.export.drawing.lettering import DIAMETER, PLUS_MINUS, TEXT, Units, width
from bevelcad.export.drawing.pen import CENTRE, Pen
from bevelcad.export.drawing.space import METAL, Box, Space

_CLEAR = 7.0  # mm on paper, from the bore to a dimension line
_FLAT_FIT = "H11"
_TITLE = "Bore, from the back"


def extent(bore: Bore, scale: float) -> Box | None:
    """The paper that it needs, about the bore's centre; None if the bore is plain."""
    if bore.shape == "round" and bore.keyway is None:
        return None
    reach = scale * bore.reach
    wide, high = max(reach + 15, 26), max(reach + 16, 32 - reach / 2)
    return Box.between(complex(-wide, -reach - _title_drop(bore) - 4), complex(wide, high))


def _title_drop(bore: Bore) -> float:
    return 9.0 if bore.flat is None else 9 + _CLEAR


def draw_end_view(pen: Pen, space: Space, bore: Bore, centre: complex, limits: Tolerances, datum: bool) -> None:
    """`centre` is on paper. A shaped bore that is the `datum` gets its letter here."""
    corners = [(centre + pen.scale * 1j * corner.conjugate(), -sweep) for corner, sweep in bore.outline]
    pen.arcs("EDGES", corners, closed=True)
    radius, walls = pen.scale * bore.radius, pen.scale * complex(bore.floor, bore.walls[1])
    part = Box.between(centre - complex(radius, walls.imag), centre + complex(radius, walls.real))
    space.take_box(part, METAL)
    label = complex(centre.real, part.low.imag - _title_drop(bore))
    pen.text(_TITLE, label, CENTRE)
    space.take_box(Box(label, width(_TITLE) + 2, TEXT + 2))
    pen.line("CENTRE", centre - radius - 3, centre + radius + 3)
    pen.line("CENTRE", complex(centre.real, part.low.imag - 3), complex(centre.real, part.high.imag + 3))
    sizes = _sizes(bore, (centre - pen.origin) / pen.scale, limits, pen.units)
    rows = dimensions.stack(pen, space, part, None, sizes, _CLEAR)
    for row in rows:
        dimensions.draw_linear(pen, space, row)
    for row in (row for row in rows if row.size.datum and datum):
        along = 1j if row.size.upright else 1 + 0j
        callouts.draw_datum(pen, space, "A", [(row.line[0], -along), (row.line[1], along)])


def _sizes(bore: Bore, centre: complex, limits: Tolerances, units: Units) -> list[Size]:
    radius, fit = bore.radius, f"<> {limits.bore_fit}"
    top, bottom = centre + 1j * bore.floor, centre - 1j * bore.walls[1]
    if keyway := bore.keyway:
        (low, high), side = keyway.width_limits, keyway.width / 2
        across = f"<> JS9 ({PLUS_MINUS}{units.short(high)})" if low else f"<> +{units.short(high)}/0"
        return [
            Size((top - side, top + side), "above", across),
            Size((bottom, top + side), "right", f"<> +{units.short(keyway.depth_tolerance)}/0"),
        ]
    side = bore.outline[1][0].imag
    ends = bottom + (0 if bore.shape == "d" else side), top + side
    if bore.flat is None:
        return [Size(ends, "right", f"{fit} A/F", datum=True)]
    return [
        Size((centre - radius, centre + radius), "below", DIAMETER + fit, datum=True),
        Size(ends, "right", f"<> {_FLAT_FIT}"),
    ]
