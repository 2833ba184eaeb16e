"""Text on a drawing: how wide it is, how figures are written, and how a user's words are kept harmless."""

import math
import re
import unicodedata
from dataclasses import dataclass

TEXT = 2.5  # mm on paper, the height of capitals (ISO 3098)
DIAMETER, DEGREE, PLUS_MINUS = "%%c", "%%d", "%%p"  # DXF's codes, as some CAD fonts lack the characters
INCH = 25.4

# In heights of a capital. These cover DejaVu Sans, which is wider than the fonts that CAD programs substitute.
_WIDTHS = {
    **dict.fromkeys("abcdeghknopqsuvxyz0123456789", 0.88),
    **dict.fromkeys("ABCDEFGHKLNOPQRSTUVXYZ", 1.08),
    **dict.fromkeys(" .,:;/ijlIJ'", 0.47),
    **dict.fromkeys("frt()-", 0.57),
}
_WIDEST = 1.4
_MICROINCHES = {0.8: 32, 1.6: 63, 3.2: 125}


def width(text: str, height: float = TEXT) -> float:
    """An upper estimate of the width of a line of DXF text."""
    return height * sum(_WIDTHS.get(letter, _WIDEST) for letter in re.sub("%%[cdp]", "O", text))


def literal(text: str) -> str:
    """A user's words, with nothing left that a DXF reader could take for a control code or a field."""
    printable = "".join(" " if unicodedata.category(letter)[0] in "CZ" else letter for letter in text)
    # DXF's own escapes for these are not read alike by all programs, so look-alikes stand in.
    stand_ins = {"\\": "\N{SET MINUS}", "^": "\N{MODIFIER LETTER CIRCUMFLEX ACCENT}"}
    return re.sub("%(?=[%<])", "% ", printable.translate(str.maketrans(stand_ins)))


def fitted(text: str, room: float, height: float) -> tuple[str, float]:
    """The text and its height, shrunk and in the end cut short to fit a width."""
    height = max(1.8, min(height, room / max(width(text, 1), 1)))
    if width(text, height) <= room + 1e-9:
        return text, height
    text = text[: int(room)]
    while width(text + "...", height) > room:
        text = text[:-1]
    return text + "...", height


@dataclass(frozen=True)
class Units:
    """How a drawing writes lengths, which reach it in mm."""

    inch: bool
    decimals: int

    @classmethod
    def of(cls, units: str, module: float) -> "Units":
        """0.01 mm is Paulins' accuracy; fine teeth need a digit more."""
        return cls(True, 4) if units == "inch" else cls(False, 2 if module >= 1.5 else 3)

    @property
    def size(self) -> float:
        return INCH if self.inch else 1.0

    @property
    def name(self) -> str:
        return "in" if self.inch else "mm"

    def fixed(self, length: float) -> str:
        """For tables: to the micrometre or the ten-thousandth of an inch."""
        decimals = 4 if self.inch else 3
        return f"{round(length / self.size, decimals) + 0.0:.{decimals}f}"

    def short(self, length: float) -> str:
        """For tolerances and notes: no trailing zeros, and never rounded to nothing."""
        decimals = max(4, 1 - math.floor(math.log10(length / self.size)))
        return f"{length / self.size:.{decimals}f}".rstrip("0").rstrip(".")

    def roughness(self, micrometres: float) -> str:
        """Ra, which an inch drawing gives in microinches, as the same grade of ISO 1302."""
        return f"Ra {_MICROINCHES[micrometres] if self.inch else micrometres:g}"
