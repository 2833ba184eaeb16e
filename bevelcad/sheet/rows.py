"""What the setting sheet says, row by row, for both the CSV and the PDF."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from bevelcad.blank.cones import PairCones
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import SIDES
from bevelcad.errors import Notice
from bevelcad.sheet.symbols import (
    REPORTED,
    SETTINGS,
    SHEET_FORMAT,
    SYMBOLS,
    blank_by_symbol,
    by_symbol,
    pair_by_symbol,
    share_machine,
)
from bevelcad.sheet.write import Cell, in_units

# Each way of cutting a slot, and what its operator must know.
PROCESSES = {
    "planing": (
        "Straight teeth: a tool strokes along the root line, so point radius, blade offset and indexing do not apply. "
        "The hand only names the flanks, of which neither is really concave. Each tool's tip must be narrower than "
        "the limit point width."
    ),
    "face hobbing": (
        "The work turns with the cutter, and each blade group takes the next slot. The outside blade cuts the concave "
        "flank. Each blade's tip must be narrower than the limit point width."
    ),
    "face milling with a spread cutter": (
        "One pass cuts both flanks of a slot, the concave one with the outside blade. The point width is the outside "
        "point radius less the inside one."
    ),
    "face milling astride a tooth": (
        "One pass cuts both flanks of a tooth, so the outside blade (concave flank) has the smaller radius and the "
        "cutter has no point width of its own. Each blade's tip must be narrower than the limit point width."
    ),
    "face milling one flank at a time": (
        "Each flank has its own set-up; the two work angles set the tooth's thickness. The outside blade cuts the "
        "concave flank. Roughing cutter and blade tips must be narrower than the limit point width."
    ),
}
PLUNGE = "Formate: the cutter is fed along its axis to full depth at the centre of roll. Nothing rolls."


class Row(NamedTuple):
    """In the design's units. The fields are the CSV's columns."""

    member: str
    flank: str
    table: str
    name: str
    symbol: str
    value: Cell
    unit: str


def sheet_rows(
    name: str, units: str, cones: PairCones, backlash: float, members: Iterable[Member], warnings: Iterable[Notice]
) -> list[Row]:
    pair: dict[str, Mapping[str, Cell]] = {
        "sheet": {"FORMAT": SHEET_FORMAT, "NAME": name},
        "blank": {**pair_by_symbol(cones), "BACKLASH": backlash},
    }
    groups = {("pair", ""): pair}
    for member in members:
        groups[member.name, ""] = _member_tables(member)
        groups |= {(member.name, flank): _flank_tables(member, flank) for flank in SIDES}
    rows = [row for owner, tables in groups.items() for row in _rows(*owner, tables, units)]
    return rows + [Row("pair", "", "warning", note.code, "WARNING", note.message, "") for note in warnings]


def roll_range(member: Member, flank: str) -> tuple[float, float]:
    """From the centre of roll. A pass that cuts both flanks must finish both."""
    flanks = SIDES if _one_pass(member) else [flank]
    starts, ends = zip(*(member.part.roll_range(getattr(member.part.slot, each)) for each in flanks), strict=True)
    return min(starts), max(ends)


def _rows(member: str, flank: str, tables: Mapping[str, Mapping[str, Cell]], units: str) -> Iterator[Row]:
    reported = [float(value) for table in tables.values() for symbol, value in table.items() if symbol in REPORTED]
    for table, values in {**tables, "check": {"CHECK": sum(reported)} if reported else {}}.items():
        for symbol, value in values.items():
            row = SYMBOLS[symbol]
            printed = (value, "") if isinstance(value, str) else in_units(value, row.unit or "", units)
            yield Row(member, flank, table, row.name, symbol, *printed)


def _one_pass(member: Member) -> bool:
    return share_machine(*map(by_symbol, member.setups))


def _member_tables(member: Member) -> dict[str, Mapping[str, Cell]]:
    body, (outside, inside) = member.body, member.setups
    blank = blank_by_symbol(member.cones) | {
        "OUTSIDE": float(body.outside_diameter),
        "CROWN": float(body.crown_to_crossing),
        "MOUNTING": float(body.mounting_distance),
        "CHORD": member.chordal_thickness,
        "CHORD_HEIGHT": member.chordal_addendum,
    }
    # Point widths are measured to the corners that the edge radii round off.
    corners = sum(setup.edge_radius * math.tan(math.pi / 4 - setup.blade_angle / 2) for setup in member.setups)
    cutter: dict[str, Cell]
    if outside.straight:
        cutter = {"PROCESS": "planing"}
    elif outside.indexing:
        cutter = {"PROCESS": "face hobbing", "GROUPS": round(outside.indexing * member.cones.teeth)}
    elif not _one_pass(member):
        cutter = {"PROCESS": "face milling one flank at a time"}
    elif (spread := outside.point_radius - inside.point_radius) > 0:
        cutter = {"PROCESS": "face milling with a spread cutter", "POINT_WIDTH": spread}
    else:
        cutter = {"PROCESS": "face milling astride a tooth"}
    if "POINT_WIDTH" not in cutter:
        cutter["POINT_LIMIT"] = float(np.nanmin(member.part.root_lands)) + corners
    return {"blank": blank, "cutter": cutter}


def _flank_tables(member: Member, flank: str) -> dict[str, Mapping[str, Cell]]:
    setup = getattr(member.setups, flank)
    settings = by_symbol(setup) | {"GENERATED": int(setup.generated)}
    cutter, machine = (
        {row.symbol: settings[row.symbol] for row in SETTINGS if row.role == table and row.applies(setup)}
        for table in ("cutter", "machine")
    )
    if setup.generated:
        machine["START"], machine["END"] = map(math.degrees, roll_range(member, flank))
    if member.residuals:
        machine["RESIDUAL"] = member.residuals[list(SIDES).index(flank)]
    return {"cutter": cutter, "machine": machine}
