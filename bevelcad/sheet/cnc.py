"""The sheet's motion as a table of CNC axes."""

from collections.abc import Iterable, Iterator

import numpy as np

from bevelcad.cutting.axes import axis_table
from bevelcad.cutting.member import Member
from bevelcad.sheet.order import blades_in_order
from bevelcad.sheet.symbols import BACK, SETTINGS, SYMBOLS, by_symbol
from bevelcad.sheet.write import Cell, in_units

_AXES = {"roll": "deg", "X": "mm", "Y": "mm", "Z": "mm", "A": "deg", "B": "deg", "C": "deg"}
# Columns only ever join at the end.
_TOOL = [*(row.symbol for row in SETTINGS if row.role == "cutter" and row.symbol not in BACK), "UTEI", *BACK]


def axis_rows(members: Iterable[Member], units: str) -> Iterator[list[Cell]]:
    """The passes in order. Each blade's first row also describes it and the work, so that the file stands alone."""
    columns = _AXES | {symbol: SYMBOLS[symbol].unit or "" for symbol in _TOOL}
    scales = {name: in_units(1.0, unit, units) for name, unit in columns.items()}
    names = (f"{name}_{unit}".rstrip("_") for name, (_, unit) in scales.items())
    yield ["member", "flank", *names, "TEETH", "pass"]
    factors = np.array([factor for factor, _ in scales.values()])
    for member in members:
        reach = float(np.linalg.norm(member.part.slot.concave.flank.points, axis=-1).max())
        for blade in blades_in_order(member):
            axes, settings = axis_table(blade.setup, *blade.rolls, reach), by_symbol(blade.setup)
            table = np.full((len(axes.roll), len(columns)), np.nan)
            for column, (values, unit) in enumerate(zip(axes, _AXES.values(), strict=True)):
                table[:, column] = np.degrees(values) if unit == "deg" else values
            table[0, len(_AXES) :] = [settings.get(symbol, np.nan) for symbol in _TOOL]
            for index, row in enumerate((table * factors).tolist()):
                yield [member.name, blade.flank, *row, "" if index else member.cones.teeth, blade.number]
