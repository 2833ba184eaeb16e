"""The printable setting sheet: a page for each member, and the pair's warnings."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib import rc_context, rcParamsDefault
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import Affine2D

from bevelcad.cutting.setup import SIDES
from bevelcad.sheet.rows import PLUNGE, PROCESSES, Row
from bevelcad.sheet.write import figure

# In points, from the top left corner.
_PAPER = {"mm": (595.28, 841.89), "inch": (612.0, 792.0)}  # A4 and Letter
_LEFT, _MIDDLE, _RIGHT, _TOP, _FOOT = 45.0, 302.0, 559.0, 48.0, 44.0
_SIZE, _LINE, _LETTERS = 8.0, 12.0, 128
_DECIMALS = {"mm": 4, "in": 6, "deg": 5, "mm/rad": 4, "in/rad": 6}
_RATIO_DECIMALS = 8
_STYLED = ("figure.", "font.", "savefig.", "text.")  # a user's own matplotlib style must not reach the sheet
_ROLL_ONLY = ("UDIF", "ROLL2", "ROLL3", "HELIX")
_LEGEND = "Signs and axes: docs/machine.md of bevelcad. settings.csv has every digit."


def write_pdf(path: Path, rows: Sequence[Row], units: str) -> None:
    pair = {row.symbol: row.value for row in rows if row.table == "sheet"}
    warnings = [str(row.value) for row in rows if row.table == "warning"]
    # PDF's own fonts need no embedding, which is most of the time; they hold Western letters only.
    western = all(text == text.encode("cp1252", "replace").decode("cp1252") for text in (str(pair["NAME"]), *warnings))
    style: Any = {key: value for key, value in rcParamsDefault.items() if key.startswith(_STYLED)}
    with rc_context(style | {"pdf.use14corefonts": western}), PdfPages(path, metadata={"CreationDate": None}) as pdf:
        pages = _Pages(str(pair["NAME"]), _PAPER[units], western)
        for member in ("pinion", "gear"):
            _member_page(pages, member, [row for row in rows if row.member in (member, "pair")], bool(warnings))
        if warnings:
            pages.heading("Warnings for the pair")
            for warning in warnings:
                pages.paragraph(warning)
        for number, page in enumerate(pages.figures, 1):
            pages.figure, pages.y = page, pages.paper[1] - _FOOT + _LINE
            pages.text(_LEFT, _LEGEND, color="0.35")
            pages.text(_RIGHT, f"Format {pair['FORMAT']}, page {number} of {len(pages.figures)}", ha="right")
            pdf.savefig(page)


class _Pages:
    """Text that runs down the page, and on to the next."""

    figure: Figure

    def __init__(self, name: str, paper: tuple[float, float], western: bool) -> None:
        self.name, self.paper, self.western = name, paper, western
        self.figures: list[Figure] = []
        self.title, self.y = "", _TOP

    def turn(self, title: str) -> None:
        self.figure = Figure((self.paper[0] / 72, self.paper[1] / 72), frameon=False)
        self.points = Affine2D().scale(1, -1).translate(0, self.paper[1])  # a PDF is drawn at 72 dots an inch
        self.figures.append(self.figure)
        self.title, self.y = title, _TOP
        self.text(_LEFT, title, bold=True, size=15)
        self.y += 1.4 * _LINE
        for line in textwrap.wrap(self._printable(self.name), 56):  # as many as fit if all are the widest letter
            self.text(_LEFT, line, size=9)
            self.y += _LINE

    def text(self, x: float, text: str, bold: bool = False, size: float = _SIZE, **style: Any) -> None:
        if self.western:
            font = FontProperties(family=["Helvetica"], weight="bold" if bold else "medium", size=size)
        else:
            font = FontProperties(family=["DejaVu Sans"], weight="bold" if bold else "normal", size=0.88 * size)
        if text:
            self.figure.text(x, self.y, text, fontproperties=font, transform=self.points, parse_math=False, **style)

    def paragraph(self, text: str) -> None:
        for line in textwrap.wrap(self._printable(text), _LETTERS):
            self.advance()
            self.text(_LEFT, line)
        self.y += 0.4 * _LINE

    def advance(self, shaded: bool = False) -> None:
        if self.y + _LINE > self.paper[1] - _FOOT:
            self.turn(self.title)
        self.y += _LINE
        if shaded:
            corner = (_LEFT - 3, self.y - 0.73 * _LINE)
            band = Rectangle(corner, _RIGHT - _LEFT + 6, _LINE, transform=self.points, facecolor="0.93", linewidth=0)
            self.figure.add_artist(band)

    def heading(self, title: str) -> None:
        if self.y + 4 * _LINE > self.paper[1] - _FOOT:
            self.turn(self.title)
        self.y += 1.5 * _LINE
        self.text(_LEFT, title, bold=True, size=10)
        rule = Line2D([_LEFT - 3, _RIGHT + 3], [self.y + 3] * 2, transform=self.points, color="black", linewidth=0.6)
        self.figure.add_artist(rule)

    def _printable(self, text: str) -> str:
        """A letter that the font lacks is shown by its code."""
        if self.western:
            return text
        known = get_font(findfont(FontProperties(family=["DejaVu Sans"]))).get_charmap()
        return "".join(letter if ord(letter) in known else f"[U+{ord(letter):04X}]" for letter in text)


def _printed(row: Row) -> str:
    return row.value if isinstance(row.value, str) else figure(row.value, _DECIMALS.get(row.unit, _RATIO_DECIMALS))


def _member_page(pages: _Pages, member: str, rows: Sequence[Row], warned: bool) -> None:
    process = next(str(row.value) for row in rows if row.symbol == "PROCESS")
    plunged = {row.flank for row in rows if row.symbol == "GENERATED" and not row.value}
    pages.turn(f"{member.title()}: {process}")
    pages.y -= 0.5 * _LINE
    pages.paragraph(PROCESSES[process] + f" {PLUNGE}" * bool(plunged))
    if warned:
        pages.advance()
        pages.text(_LEFT, "Before cutting, read the warnings below the gear's tables.", bold=True)
    _blank_table(pages, sorted((row for row in rows if row.table == "blank"), key=lambda row: row.member == "pair"))
    for table in ("cutter", "machine"):
        _flank_table(pages, table, [row for row in rows if row.table == table and row.symbol != "PROCESS"], plunged)


def _blank_table(pages: _Pages, rows: Sequence[Row]) -> None:
    pages.heading("Blank")
    half = (len(rows) + 1) // 2
    for index in range(half):
        pages.advance(shaded=index % 2 == 1)
        for left, row in zip((_LEFT, _MIDDLE + 8), rows[index::half], strict=False):
            pages.text(left, row.name)
            pages.text(left + 127, row.symbol, size=6.5)
            pages.text(left + 228, _printed(row), ha="right")
            pages.text(left + 233, row.unit)


def _flank_table(pages: _Pages, table: str, rows: Sequence[Row], plunged: set[str]) -> None:
    columns = dict(zip((*SIDES, ""), (_RIGHT - 135, _RIGHT - 45, _RIGHT - 90), strict=True))
    pages.heading(table.title())
    for flank in SIDES:
        pages.text(columns[flank], f"{flank.title()} flank", bold=True, ha="right")
    lines = {row.symbol: row for row in sorted(rows, key=lambda row: not row.flank)}
    for index, (symbol, line) in enumerate(lines.items()):
        pages.advance(shaded=index % 2 == 1)
        pages.text(_LEFT, line.name)
        pages.text(_MIDDLE - 50, symbol)
        pages.text(_RIGHT - 36, line.unit)
        for row in rows:
            if row.symbol == symbol:
                idle = row.flank in plunged and symbol in _ROLL_ONLY
                pages.text(columns[row.flank], "no roll" if idle else _printed(row), ha="right")
