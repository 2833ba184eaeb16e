"""basic_settings.csv: the cut in the terms that shops and papers use."""

from pathlib import Path

from bevelcad.errors import DesignError
from bevelcad.sheet.basic import basic_rows
from bevelcad.sheet.write import write_csv
from bevelcad.synthesis.gearset import Gearset


def write(gearset: Gearset, folder: Path) -> None:
    if any(setup.straight for member in gearset.members for setup in member.setups):
        cause = "Straight teeth have no basic machine settings, which describe a rotating cutter."
        raise DesignError("formats", cause, "Leave out basic; the format sheet gives their settings.")
    write_csv(folder / "basic_settings.csv", basic_rows(gearset.members, gearset.design.units))
