"""Some of a build's formats, to be written by one process."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from bevelcad.errors import Notice
from bevelcad.export.formats import FORMATS, SOLIDS
from bevelcad.synthesis.gearset import Gearset


@dataclass(frozen=True)
class Job:
    gearset: Gearset
    folder: Path
    formats: list[str]
    warnings: tuple[Notice, ...]  # the pair's, if a format lists them

    def run(self, announce: Callable[[str], object]) -> list[Notice]:
        """Write the files, and return their own warnings."""
        found: list[Notice] = []
        if solids := set(self.formats) & set(SOLIDS):
            announce("Solids")
            found += import_module("bevelcad.export.solids").write(self.gearset, self.folder, solids)
        for name in (name for name in self.formats if name not in SOLIDS):
            known = FORMATS[name]
            announce(known.step)
            more = *[(*self.warnings, *found)] * known.lists_warnings, *[announce] * known.long
            found += import_module(f"bevelcad.export.{name}").write(self.gearset, self.folder, *more) or ()
        return found
