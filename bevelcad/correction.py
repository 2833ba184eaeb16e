"""The public face of a correction: the settings that cancel what was measured on a part."""

import os
from pathlib import Path
from typing import Any

from bevelcad.design.schema import Request
from bevelcad.errors import Notice
from bevelcad.export.build import build
from bevelcad.export.measured import correction_figures
from bevelcad.export.summary import FORMAT
from bevelcad.synthesis.measured.correction import correct_pair
from bevelcad.synthesis.synthesise import synthesise


class Correction:
    """The changes of machine settings for the measured members of a design. `bevelcad.correct` makes one."""

    def __init__(self, request: Request, cut_from: Path | None) -> None:
        self._pair = correct_pair(request, cut_from, synthesise)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        """Of the correction; the design's own are on its sheet."""
        return self._pair.notices

    def summary(self) -> dict[str, Any]:
        """What `bevelcad correct --json` prints."""
        return {"format": FORMAT, **correction_figures(self._pair)}

    def export(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the corrected sheets into `folder`: every one of them, or none."""
        gearset = self._pair.for_sheet()
        formats = ["sheet"] if gearset.pinion.setups.concave.straight else ["sheet", "basic"]
        self._pair.check_folder(Path(folder))
        return build(gearset, Path(folder), formats, None, lambda notice: None)
