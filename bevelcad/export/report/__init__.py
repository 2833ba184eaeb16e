"""report.json, and report.html: one page that needs no other file and no network."""

import json
from collections.abc import Callable
from pathlib import Path

from bevelcad.contact.result import contact_of
from bevelcad.contact.side import MARKING
from bevelcad.errors import Notice
from bevelcad.export.summary import summary
from bevelcad.synthesis.gearset import Gearset


def write(
    gearset: Gearset, folder: Path, warnings: tuple[Notice, ...], progress: Callable[[str], object]
) -> list[Notice]:
    """Returns the warnings that only the contact under load brings."""
    # Whoever wants only a plot need not load the template engine.
    from bevelcad.export.report.page import page

    contact = contact_of(gearset.meshing, MARKING)
    if gearset.design.load.torque or gearset.design.load.power:
        from bevelcad.export.report.loaded import under_design_load

        contact = under_design_load(gearset, contact, progress)
    figures = summary(gearset, warnings, contact)
    (folder / "report.json").write_text(json.dumps(figures, indent=2, allow_nan=False) + "\n", encoding="utf-8")
    (folder / "report.html").write_text(page(gearset, figures), encoding="utf-8")
    return [notice for notice in contact.warnings if notice not in warnings]
