"""The warning that a corrected sheet carries, by which it is known again."""

import re
from pathlib import Path

from bevelcad.errors import DesignError, Notice
from bevelcad.sheet.table import file_text

_MARK = "are corrected for the errors of one machine"


def mark(member: str, before: str, rest: str) -> Notice:
    """`before` is the error that was measured, in µm."""
    return Notice("corrected-sheet", f"The {member}'s settings {_MARK}: from {before} µm RMS as measured{rest}")


def marks_on(sheet: Path) -> dict[str, str]:
    """The members that a sheet was corrected for, each with the RMS that was measured on it then."""
    try:
        return dict(re.findall(rf"(pinion|gear)'s settings {_MARK}: from ([\d.]+)", file_text(sheet)))
    except DesignError:
        return {}
