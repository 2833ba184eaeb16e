"""The sheet's motion as a table of CNC axes."""

from collections.abc import Iterable, Iterator

import numpy as np

from bevelcad.cutting.axes import axis_table
from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import SIDES
from bevelcad.sheet.rows import roll_range
from bevelcad.sheet.symbols import SETTINGS, SYMBOLS, by_symbol
from bevelcad.sheet.write import Cell, in_units

_AXES = {"roll": "deg", "X": "mm", "Y": "mm", "Z": "mm", "A": "deg", "B": "deg", "C": "deg"}
_TOOL = [row.symbol for row in SETTINGS if row.role == "cutter"] + ["UTEI"]


def axis_rows(members: Iterable[Member], units: str) -> Iterator[list[Cell]]:
    """Each flank's first row also describes its tool, so that the file stands alone."""
    columns = _AXES | {symbol: SYMBOLS[symbol].unit or "" for symbol in _TOOL}
    scales = {name: in_units(1.0, unit, units) for name, unit in columns.items()}
    yield ["member", "flank", *(f"{name}_{unit}".rstrip("_") for name, (_, unit) in scales.items())]
    factors = np.array([factor for factor, _ in scales.values()])
    for member in members:
        reach = float(np.linalg.norm(member.part.slot.concave.flank.points, axis=-1).max())
        for flank, setup in zip(SIDES, member.setups, strict=True):
            axes = axis_table(setup, *roll_range(member, flank), reach)
            table = np.full((len(axes.roll), len(columns)), np.nan)
            for column, (values, unit) in enumerate(zip(axes, _AXES.values(), strict=True)):
                table[:, column] = np.degrees(values) if unit == "deg" else values
            table[0, len(_AXES) :] = [by_symbol(setup).get(symbol, np.nan) for symbol in _TOOL]
            yield from ([member.name, flank, *row] for row in (table * factors).tolist())
