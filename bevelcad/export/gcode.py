"""Programs that mill the teeth, one for each member and tool, and the sheet that goes with them."""

from pathlib import Path

from bevelcad.errors import Notice
from bevelcad.export.mill.program import programs_of
from bevelcad.export.mill.sheet import write_sheet
from bevelcad.export.mill.shop import Shop
from bevelcad.export.mill.ways_out import plans_of
from bevelcad.synthesis.gearset import Gearset


def write(gearset: Gearset, folder: Path) -> tuple[Notice, ...]:
    """Returns the warnings about the milled teeth."""
    shop = Shop(gearset, gearset.request)
    members = [programs_of(shop, member, plan) for member, plan in zip(gearset.members, plans_of(shop), strict=True)]
    for rough, finish in members:
        for program in (rough, finish):
            with (folder / program.file).open("w", encoding="ascii", newline="\n") as file:
                file.writelines(program.text())
    notices = tuple(notice for _, finish in members for notice in finish.notices)
    write_sheet(folder / "milling.pdf", members, notices)
    return notices
