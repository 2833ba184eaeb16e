"""Pages of a printed sheet: text that runs down and on to the next page, tables, lines and areas."""

import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from matplotlib import rc_context, rcParamsDefault
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon, Rectangle
from matplotlib.transforms import Affine2D

from bevelcad.arrays import Floats

# In points, from the top left corner.
LEFT, RIGHT, LINE = 45.0, 559.0, 12.0
_PAPER = {"mm": (595.28, 841.89), "inch": (612.0, 792.0)}  # A4 and Letter
_TOP, _FOOT, _SIZE, _LETTERS = 48.0, 44.0, 8.0, 128
_STYLED = ("figure.", "font.", "lines.", "patch.", "savefig.", "text.")  # a user's own style must not reach the sheet


@contextmanager
def printed_pages(path: Path, name: str, units: str, texts: Sequence[str], legend: str) -> Iterator["Pages"]:
    """Pages to fill, which are then numbered and saved. `texts` are all that may hold other than Western letters."""
    # PDF's own fonts need no embedding, which is most of the time; they hold Western letters only.
    western = all(text == text.encode("cp1252", "replace").decode("cp1252") for text in (name, *texts))
    style: Any = {key: value for key, value in rcParamsDefault.items() if key.startswith(_STYLED)}
    with rc_context(style | {"pdf.use14corefonts": western}), PdfPages(path, metadata={"CreationDate": None}) as pdf:
        pages = Pages(name, _PAPER[units], western)
        yield pages
        for number, page in enumerate(pages.figures, 1):
            pages.figure, pages.y = page, pages.paper[1] - _FOOT + LINE
            pages.text(LEFT, legend, color="0.35")
            pages.text(RIGHT, f"Page {number} of {len(pages.figures)}", ha="right")
            pdf.savefig(page)


class Pages:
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
        self.text(LEFT, title, bold=True, size=15)
        self.y += 1.4 * LINE
        for line in textwrap.wrap(self._printable(self.name), 56):  # as many as fit if all are the widest letter
            self.text(LEFT, line, size=9)
            self.y += LINE

    def text(self, x: float, text: str, bold: bool = False, size: float = _SIZE, **style: Any) -> None:
        if self.western:
            font = FontProperties(family=["Helvetica"], weight="bold" if bold else "medium", size=size)
        else:
            font = FontProperties(family=["DejaVu Sans"], weight="bold" if bold else "normal", size=0.88 * size)
        if text:
            self.figure.text(x, self.y, text, fontproperties=font, transform=self.points, parse_math=False, **style)

    def label(self, x: float, y: float, text: str, **style: Any) -> None:
        """Text at a place of its own."""
        line, self.y = self.y, y
        self.text(x, text, **style)
        self.y = line

    def line(self, points: Floats, width: float = 0.4, **style: Any) -> None:
        self.figure.add_artist(Line2D(*points.T, transform=self.points, color="black", linewidth=width, **style))

    def area(self, points: Floats, grey: str, width: float = 0.0) -> None:
        self.figure.add_artist(Polygon(points, transform=self.points, fc=grey, ec="black", linewidth=width))

    def paragraph(self, text: str) -> None:
        for line in textwrap.wrap(self._printable(text), _LETTERS):
            self.advance()
            self.text(LEFT, line)
        self.y += 0.4 * LINE

    def advance(self, shaded: bool = False) -> None:
        self.keep(LINE)
        self.y += LINE
        if shaded:
            corner = (LEFT - 3, self.y - 0.73 * LINE)
            band = Rectangle(corner, RIGHT - LEFT + 6, LINE, transform=self.points, facecolor="0.93", linewidth=0)
            self.figure.add_artist(band)

    def keep(self, height: float) -> None:
        """Turn the page unless this much is left of it."""
        if self.y + height > self.paper[1] - _FOOT:
            self.turn(self.title)

    def heading(self, title: str, keep: float = 2.5 * LINE) -> None:
        self.keep(1.5 * LINE + keep)
        self.y += 1.5 * LINE
        self.text(LEFT, title, bold=True, size=10)
        rule = Line2D([LEFT - 3, RIGHT + 3], [self.y + 3] * 2, transform=self.points, color="black", linewidth=0.6)
        self.figure.add_artist(rule)

    def _printable(self, text: str) -> str:
        """A letter that the font lacks is shown by its code."""
        if self.western:
            return text
        known = get_font(findfont(FontProperties(family=["DejaVu Sans"]))).get_charmap()
        return "".join(letter if ord(letter) in known else f"[U+{ord(letter):04X}]" for letter in text)
