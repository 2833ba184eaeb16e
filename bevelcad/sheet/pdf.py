"""The printable setting sheet, in the order of the work: blank, passes, blades, machine, checks; then the warnings."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from bevelcad.cutting.setup import SIDES
from bevelcad.sheet.pages import LEFT, LINE, RIGHT, Pages, printed_pages
from bevelcad.sheet.rows import Row
from bevelcad.sheet.sketches import BLADE_HEIGHT, BLADES_A_ROW, PATTERN_HEIGHT, Pattern, draw_blade, draw_patterns
from bevelcad.sheet.symbols import BACK, from_symbols
from bevelcad.sheet.write import figure

_DECIMALS = {"mm": 4, "in": 6, "deg": 5, "mm/rad": 4, "in/rad": 6}
_SKETCH_DECIMALS = {"mm": 3, "in": 4, "deg": 2}
_RATIO_DECIMALS = 8
_COLUMNS, _COLUMN = 4, 68.0  # of values in a table, and the width of each in points
_ROLL_ONLY = ("UDIF", "ROLL2", "ROLL3", "HELIX")
_CHECKS = ("DEPTH", "HEEL_DEPTH", "CHORD", "CHORD_HEIGHT", "BACKLASH", "MOUNTING")
_GROUND = ("ALFW", "S890", "RHSP", "EDGE", *BACK)  # the rest of a cutter's rows place the blade in it
_SPARE_DEPTH = 1.1  # a blade is ground to this share of the deepest cut
_LEGEND = "Signs and axes: docs/machine.md of bevelcad. settings.csv has every digit."
# Each way of cutting a slot, and what its operator must know.
_PROCESSES = {
    "planing": "Straight teeth: a tool strokes along the root line. The hand only names the flanks, of which neither "
    "is really concave.",
    "face hobbing": "The work turns with the cutter, and each blade group takes the next slot.",
    "face milling with a spread cutter": "One pass finishes both flanks of a slot. The point width is the outside "
    "point radius less the inside one.",
    "face milling astride a tooth": "One pass finishes both flanks of a tooth, so the outside blade has the smaller "
    "radius and the cutter has no point width of its own.",
    "face milling one flank at a time": "Each flank has its own set-up; the two work angles set the tooth's thickness.",
}
_PLUNGE = "Formate: the cutter is fed along its axis to full depth at the centre of roll. Nothing rolls."


@dataclass(frozen=True)
class _Blade:
    """The rows of one blade in one pass, by symbol."""

    flank: str
    rows: Mapping[str, Row]

    def __getitem__(self, symbol: str) -> float:
        return float(self.rows[symbol].value)

    @property
    def side(self) -> str:
        return self.flank.rpartition("-")[2]

    @property
    def name(self) -> str:
        kind = (
            f"{self.side} tool"
            if "FACING" in self.rows
            else f"{'outside' if self.side == 'concave' else 'inside'} blade"
        )
        return kind if self.flank in SIDES else f"roughing {kind}"

    def table(self, cutter: bool) -> dict[str, Row]:
        """A straight tool's direction is set on the machine."""
        return {
            symbol: row._replace(flank="")
            for symbol, row in self.rows.items()
            if (row.table == "cutter" and symbol != "FACING") == cutter and symbol not in ("PASS", "CHECK", "RESIDUAL")
        }


def write_pdf(
    path: Path,
    rows: Sequence[Row],
    units: str,
    patterns: Sequence[Pattern] = (),
    more: Callable[[Pages], None] | None = None,
) -> None:
    """`more` adds pages after the warnings."""
    pair = {row.symbol: row.value for row in rows if row.table == "sheet"}
    warnings = [str(row.value) for row in rows if row.table == "warning"]
    with printed_pages(path, str(pair["NAME"]), units, warnings, f"Format {pair['FORMAT']}. {_LEGEND}") as pages:
        for member in dict.fromkeys(row.member for row in rows if row.member != "pair"):
            _member_pages(pages, member, [row for row in rows if row.member in (member, "pair")], bool(warnings))
        if patterns:
            pages.heading("Pattern to expect, on the gear", PATTERN_HEIGHT + LINE)
            compound = (
                f"{patterns[0].compound * 1e3:g} µm" if units == "mm" else f"{patterns[0].compound / 25.4:.5f} in"
            )
            pages.paragraph(f"Rolled under light load at the mounting distances, with {compound} of marking compound.")
            draw_patterns(pages, patterns)
        if warnings:
            pages.heading("Warnings for the pair")
            for warning in warnings:
                pages.paragraph(warning)
        if more:
            more(pages)


def _printed(row: Row) -> str:
    return row.value if isinstance(row.value, str) else figure(row.value, _DECIMALS.get(row.unit, _RATIO_DECIMALS))


def _member_pages(pages: Pages, member: str, rows: Sequence[Row], warned: bool) -> None:
    own = {row.symbol: row for row in sorted(rows, key=lambda row: row.member == "pair") if not row.flank}
    flanks = dict.fromkeys(row.flank for row in rows if row.flank)
    blades = [_Blade(flank, {row.symbol: row for row in rows if row.flank == flank}) for flank in flanks]
    passes = [list(group) for _, group in groupby(blades, lambda blade: blade["PASS"])]
    process = str(own["PROCESS"].value)
    pages.turn(f"{member.title()}: {process}")
    pages.y -= 0.5 * LINE
    pages.paragraph(_PROCESSES[process] + f" {_PLUNGE}" * (not blades[-1]["GENERATED"]))
    if warned:
        pages.advance()
        pages.text(LEFT, "Before cutting, read the warnings after the gear's tables.", bold=True)
    _two_lists(pages, "Blank", [row for row in own.values() if row.table == "blank" and row.symbol not in _CHECKS])
    _order(pages, passes, own)
    _blades(pages, blades, own)
    columns = [(f"Pass {blades[0]['PASS']:.0f}", _machine(blades)) for blades in passes]
    _table(pages, "Machine settings", columns)
    _two_lists(pages, "Check after cutting", [own[symbol] for symbol in _CHECKS])


def _two_lists(pages: Pages, title: str, rows: Sequence[Row]) -> None:
    half = (len(rows) + 1) // 2
    pages.heading(title, half * LINE)
    for index in range(half):
        pages.advance(shaded=index % 2 == 1)
        for left, row in zip((LEFT, LEFT + 265), rows[index::half], strict=False):
            pages.text(left, row.name)
            pages.text(left + 127, row.symbol, size=6.5)
            pages.text(left + 228, _printed(row), ha="right")
            pages.text(left + 233, row.unit)


def _order(pages: Pages, passes: Sequence[Sequence[_Blade]], own: Mapping[str, Row]) -> None:
    pages.heading("Passes, in order")
    for index, blades in enumerate(passes):
        first = blades[0]
        work = "Finish both flanks" if len(blades) > 1 else f"Finish the {first.side} flank"
        if "STOCK" in first.rows:
            stock = min((blade.rows["STOCK"] for blade in blades), key=lambda row: float(row.value))
            work = f"Rough, leaving {_size(stock)} or more"
        tools = " and ".join(blade.name for blade in blades)
        pages.advance(shaded=index % 2 == 1)
        pages.text(LEFT, f"{first['PASS']:.0f}", bold=True)
        pages.text(LEFT + 16, work)
        pages.text(LEFT + 170, tools[0].upper() + tools[1:])
        if "RCOW" in first.rows:
            diameter = sum(2 * math.hypot(blade["RCOW"], blade["XSME"]) for blade in blades) / len(blades)
            size = _size(first.rows["RCOW"]._replace(value=diameter))
            pages.text(RIGHT, f"Cutter diameter {size}, {own['HAND'].value} hand", ha="right")
    notes = ["Cut every slot in each pass; all passes count the work angle from one zero."]
    if "RCOW" in passes[0][0].rows:
        sense = "anticlockwise" if own["HAND"].value == "right" else "clockwise"
        notes.append(f"Seen from its blade tips the cutter turns {sense}, and cuts from toe to heel.")
        notes.append("Its diameter is the mean at the blades' points.")
    notes += [f"{row.name} {_size(row)}." for row in own.values() if row.symbol in ("GROUPS", "POINT_WIDTH")]
    pages.y += 0.3 * LINE
    pages.paragraph(" ".join(notes))


def _size(row: Row) -> str:
    value = figure(row.value, _SKETCH_DECIMALS.get(row.unit, 0)) if not isinstance(row.value, str) else row.value
    return f"{value}°" if row.unit == "deg" else f"{value} {row.unit}".rstrip()


def _alike(blades: Sequence[_Blade], symbols: Sequence[str]) -> list[tuple[_Blade, str]]:
    """One of each group of blades that agree in these rows, and the numbers of the group's passes."""
    groups: dict[tuple[str, ...], list[_Blade]] = {}
    for blade in blades:
        rows = blade.table(cutter=True)
        groups.setdefault((blade.name, *(_printed(rows[name]) for name in symbols if name in rows)), []).append(blade)
    found = []
    for group in groups.values():
        numbers = [round(blade["PASS"]) for blade in group]
        run = len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1
        found.append((group[0], f"{numbers[0]} to {numbers[-1]}" if run else ", ".join(map(str, numbers))))
    return found


def _blades(pages: Pages, blades: Sequence[_Blade], own: Mapping[str, Row]) -> None:
    """Each blade once, however many passes use it."""
    deepest = max(float(own[symbol].value) for symbol in ("DEPTH", "HEEL_DEPTH"))
    depth = own["DEPTH"]._replace(value=_SPARE_DEPTH * deepest)
    pages.heading("Blades", BLADE_HEIGHT)
    for index, (blade, numbers) in enumerate(_alike(blades, _GROUND)):
        if index and not index % BLADES_A_ROW:
            pages.y += BLADE_HEIGHT
            pages.keep(BLADE_HEIGHT)
        values = {symbol: blade[symbol] for symbol in blade.rows}
        setup = from_symbols(values, SIDES[blade.side], "FACING" in values)
        texts = {symbol: _size(row) for symbol, row in blade.table(cutter=True).items()} | {"depth": _size(depth)}
        title = f"{blade.name.capitalize()}, pass{'' if numbers.isdigit() else 'es'} {numbers}"
        draw_blade(pages, index % BLADES_A_ROW, title, setup, float(depth.value), texts)
    pages.y += BLADE_HEIGHT
    columns = [
        (f"Rough {numbers}" if blade.flank not in SIDES else blade.name.split()[0].title(), blade.table(cutter=True))
        for blade, numbers in _alike(blades, list(blades[0].rows))
    ]
    _table(pages, "Cutter", columns)


def _machine(blades: Sequence[_Blade]) -> dict[str, Row]:
    rows = blades[0].table(cutter=False)
    if not blades[0]["GENERATED"]:
        rows |= {symbol: rows[symbol]._replace(value="no roll") for symbol in _ROLL_ONLY if symbol in rows}
    rows.pop("STOCK", None)
    residuals = [blade.rows["RESIDUAL"] for blade in blades if "RESIDUAL" in blade.rows]
    return rows | ({"RESIDUAL": max(residuals, key=lambda row: float(row.value))} if residuals else {})


def _table(pages: Pages, title: str, columns: Sequence[tuple[str, Mapping[str, Row]]]) -> None:
    """A column for each blade or pass, in as many tables as that takes."""
    each = math.ceil(len(columns) / math.ceil(len(columns) / _COLUMNS))
    for first in range(0, len(columns), each):
        shown = columns[first : first + each]
        lines = {symbol: row for _, rows in shown for symbol, row in rows.items()}
        places = [RIGHT - 40 - _COLUMN * (len(shown) - 1 - index) for index in range(len(shown))]
        pages.heading(title, len(lines) * LINE)
        for x, (name, _) in zip(places, shown, strict=True):
            pages.text(x, name, bold=True, ha="right")
        for index, (symbol, line) in enumerate(lines.items()):
            pages.advance(shaded=index % 2 == 1)
            pages.text(LEFT, line.name)
            pages.text(LEFT + 155, symbol)
            pages.text(RIGHT - 32, line.unit)
            for x, (_, rows) in zip(places, shown, strict=True):
                pages.text(x, _printed(rows[symbol]) if symbol in rows else "", ha="right")
