"""as-built.toml: every choice written out, beside the sheet that it names, so that the folder rebuilds itself."""

import hashlib
from pathlib import Path

from bevelcad.design.read import read_design
from bevelcad.design.write import design_to_toml
from bevelcad.errors import DesignError, Notice
from bevelcad.export.settings import write_settings
from bevelcad.synthesis.bodies import body_choices
from bevelcad.synthesis.gearset import Gearset

NAME = "as-built.toml"
_HEADER = "# Written by bevelcad, which replaces it unless it has been edited. Check: "
_NOTE = "# With the settings.csv beside it, this file gives these same parts in any later release.\n"
# The sheet holds what came of these.
_MEASUREMENTS = ("pinion.measured", "gear.measured", "pinion.thickness_error", "gear.thickness_error", "probe_radius")


def write(gearset: Gearset, folder: Path, warnings: tuple[Notice, ...]) -> None:
    if not (folder / "settings.csv").exists():
        write_settings(gearset, folder / "settings.csv", warnings)
    pinion, gear = (body_choices(member.name, member.body) for member in gearset.members)
    text = _NOTE + design_to_toml(
        gearset.design.changed(pinion | gear | {"settings": "settings.csv"}), without=_MEASUREMENTS
    )
    (folder / NAME).write_text(f"{_HEADER}{_check(text)}\n{text}", encoding="utf-8")


def check_replaceable(gearset: Gearset, folder: Path) -> None:
    """A file of this name is ours if it is as we wrote it, or if it is what is being built: then no edit is lost."""
    path = folder / NAME
    if not path.is_file():
        return
    with path.open(encoding="utf-8", errors="replace") as file:
        first, text = file.readline(200), file.read(1_000_000)
    if first != f"{_HEADER}{_check(text)}\n" and not (first.startswith(_HEADER) and _is_built(path, gearset)):
        raise DesignError(
            "output",
            f"{path} is a design file that bevelcad did not write, or that has been edited since.",
            "Rename it, choose another output folder, or leave design out of the formats.",
        )


def _check(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:12]


def _is_built(path: Path, gearset: Gearset) -> bool:
    try:
        return read_design(path).model_dump() == gearset.request.model_dump()
    except DesignError:
        return False
