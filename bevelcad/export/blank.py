"""The blanks as STEP files: turned and drilled, with no teeth."""

from pathlib import Path

from bevelcad.export import step
from bevelcad.solid.shape import blank_shape, check, delivered
from bevelcad.synthesis.gearset import Gearset


def write(gearset: Gearset, folder: Path) -> None:
    for member in gearset.members:
        shape = blank_shape(member.body, member.name)
        check(shape, f"{member.name} blank")
        product = step.Product(f"{gearset.design.name} {member.name} blank", member.name, delivered(shape, member.body))
        step.write_part(product, folder / f"{member.name}_blank.step")
