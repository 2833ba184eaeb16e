"""The one family of exceptions, and the warnings that a design carries."""

import re
from dataclasses import dataclass


class BevelcadError(Exception):
    """Base of every error that bevelcad raises on purpose."""


class DesignError(BevelcadError, ValueError):
    """The input or the design is refused. `cause` and `remedy` are whole sentences."""

    def __init__(self, key: str, cause: str, remedy: str) -> None:
        super().__init__(key, cause, remedy)
        self.key, self.cause, self.remedy = key, cause, remedy

    def __str__(self) -> str:
        return f"{self.key}: {self.cause} {self.remedy}"


class BuildError(BevelcadError):
    """A sound design gave a solid or a file that failed its check, or could not be written."""


@dataclass(frozen=True)
class Notice:
    """A warning: a stable code for programs, and a message with figures for people."""

    code: str
    message: str

    def in_units(self, units: str) -> "Notice":
        """With its lengths in inches, if those are the design's units. So every length in a message needs its "mm"."""
        return Notice(self.code, _LENGTHS.sub(_in_inches, self.message)) if units == "inch" else self


_FIGURE = r"\d+(?:\.\d+)?(?:e[+-]\d+)?"
_LENGTHS = re.compile(rf"(?:({_FIGURE})( and | to ))?({_FIGURE}) mm\b(?![/²])")


def _in_inches(match: re.Match[str]) -> str:
    first, last = (figure and f"{float(figure) / 25.4:.4f}" for figure in (match[1], match[3]))
    return f"{first}{match[2]}{last} in" if first else f"{last} in"
