"""Screw threads by name: metric (ISO 261) and unified (ASME B1.1). Sizes are in mm."""

import re
from typing import NamedTuple

from bevelcad.design.quantities import INCH
from bevelcad.design.text import fold

# The coarse pitch of each diameter.
_METRIC = {
    1.6: 0.35, 2: 0.4, 2.5: 0.45, 3: 0.5, 4: 0.7, 5: 0.8, 6: 1.0, 8: 1.25, 10: 1.5, 12: 1.75, 14: 2.0, 16: 2.0,
    20: 2.5, 24: 3.0,
}  # fmt: skip
# The diameter in inches, and the coarse series' threads per inch.
_UNIFIED = {
    "#2": (0.086, 56), "#3": (0.099, 48), "#4": (0.112, 40), "#5": (0.125, 40), "#6": (0.138, 32), "#8": (0.164, 32),
    "#10": (0.19, 24), "#12": (0.216, 24), "1/4": (0.25, 20), "5/16": (0.3125, 18), "3/8": (0.375, 16),
    "7/16": (0.4375, 14), "1/2": (0.5, 13), "5/8": (0.625, 11), "3/4": (0.75, 10), "7/8": (0.875, 9), "1": (1.0, 8),
}  # fmt: skip


class Thread(NamedTuple):
    """A name without a pitch means the coarse series."""

    name: str
    diameter: float
    pitch: float

    @property
    def tap_drill(self) -> float:
        """The shop's rule: the diameter less a pitch."""
        return round(self.diameter - self.pitch, 2 if self.diameter < 8 else 1)

    @property
    def callout(self) -> str:
        """As a drawing names it."""
        return self.name if self.name[0] == "M" or "-" in self.name else f"{self.name}-{INCH / self.pitch:.0f} UNC"


METRIC = tuple(Thread(f"M{diameter:g}", float(diameter), pitch) for diameter, pitch in _METRIC.items())
UNIFIED = tuple(Thread(name, inches * INCH, INCH / count) for name, (inches, count) in _UNIFIED.items())
_COARSE = {thread.name: thread for thread in METRIC + UNIFIED}


def thread_named(text: str) -> Thread | None:
    """From M4, M8x1, #10, 10-32 or 1/4-20 UNC. None if it is not a thread, or its pitch is far from the coarse one."""
    word = re.sub(r'[\s"]|un[cf]?$', "", fold(text))
    if match := re.fullmatch(r"m([\d.]+)(?:x(\d+(?:\.\d+)?))?", word, re.ASCII):
        coarse, pitch = _COARSE.get(f"M{match[1]}"), float(match[2]) if match[2] else None
        suffix = f"x{pitch or 0:g}"
    elif match := re.fullmatch(r"(#?[\d/]+)(?:-([1-9]\d?))?", word, re.ASCII):
        # A bare 4 is as likely a metric size as a numbered one.
        coarse = _COARSE.get(match[1]) or (_COARSE.get(f"#{match[1]}") if match[2] else None)
        pitch, suffix = INCH / int(match[2]) if match[2] else None, f"-{match[2]}"
    else:
        return None
    if coarse is None or pitch is None:
        return coarse
    return Thread(coarse.name + suffix, coarse.diameter, pitch) if 0.3 <= pitch / coarse.pitch < 1.001 else None
