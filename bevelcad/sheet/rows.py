"""What the setting sheet says, row by row, for both the CSV and the PDF."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from bevelcad.blank.cones import PairCones
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import SIDES
from bevelcad.errors import Notice
from bevelcad.sheet.order import Blade, blades_in_order
from bevelcad.sheet.symbols import (
    REPORTED,
    SETTINGS,
    SHEET_FORMAT,
    SYMBOLS,
    blank_by_symbol,
    by_symbol,
    pair_by_symbol,
)
from bevelcad.sheet.write import Cell, in_units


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
        groups |= {(member.name, blade.flank): _flank_tables(member, blade) for blade in blades_in_order(member)}
    rows = [row for owner, tables in groups.items() for row in _rows(*owner, tables, units)]
    notes = (note.in_units(units) for note in warnings)
    return rows + [Row("pair", "", "warning", note.code, "WARNING", note.message, "") for note in notes]


def _rows(member: str, flank: str, tables: Mapping[str, Mapping[str, Cell]], units: str) -> Iterator[Row]:
    reported = [float(value) for table in tables.values() for symbol, value in table.items() if symbol in REPORTED]
    for table, values in {**tables, "check": {"CHECK": sum(reported)} if reported else {}}.items():
        for symbol, value in values.items():
            row = SYMBOLS[symbol]
            printed = (value, "") if isinstance(value, str) else in_units(value, row.unit or "", units)
            yield Row(member, flank, table, row.name, symbol, *printed)


def _member_tables(member: Member) -> dict[str, Mapping[str, Cell]]:
    body, (outside, inside) = member.body, member.whole_setups
    blank = blank_by_symbol(member.cones) | {
        "OUTSIDE": float(body.outside_diameter),
        "CROWN": float(body.crown_to_crossing),
        "MOUNTING": float(body.mounting_distance),
        "CHORD": member.chordal_thickness,
        "CHORD_HEIGHT": member.chordal_addendum,
        "DEPTH": member.whole_depth(member.cones.mean_cone_distance),
        "HEEL_DEPTH": member.whole_depth(member.cones.heel_distance),
    }
    # Point widths are measured to the corners that the edge radii round off.
    corners = sum(setup.edge_radius * math.tan(math.pi / 4 - setup.blade_angle / 2) for setup in member.setups)
    cutter: dict[str, Cell]
    if outside.straight:
        cutter = {"PROCESS": "planing"}
    elif outside.indexing:
        cutter = {"PROCESS": "face hobbing", "GROUPS": round(outside.indexing * member.cones.teeth)}
    elif not member.whole_setups.share_machine:
        cutter = {"PROCESS": "face milling one flank at a time"}
    elif (spread := outside.point_radius - inside.point_radius) > 0:
        cutter = {"PROCESS": "face milling with a spread cutter", "POINT_WIDTH": spread}
    else:
        cutter = {"PROCESS": "face milling astride a tooth"}
    if "POINT_WIDTH" not in cutter:
        cutter["POINT_LIMIT"] = float(np.nanmin(member.part.root_lands)) + corners
    return {"blank": blank, "cutter": cutter}


def _flank_tables(member: Member, blade: Blade) -> dict[str, Mapping[str, Cell]]:
    setup = blade.setup
    settings = by_symbol(setup) | {"GENERATED": int(setup.generated)}
    cutter, machine = (
        {row.symbol: settings[row.symbol] for row in SETTINGS if row.role == table and row.applies(setup)}
        for table in ("cutter", "machine")
    )
    machine["PASS"] = blade.number
    if setup.generated:
        machine["START"], machine["END"] = map(math.degrees, blade.rolls)
    if blade.stock is not None:
        machine["STOCK"] = blade.stock
    elif member.residuals:
        machine["RESIDUAL"] = member.residuals[list(SIDES).index(blade.flank)]
    return {"cutter": cutter, "machine": machine}
