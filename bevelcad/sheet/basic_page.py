"""The page of basic machine settings in settings.pdf."""

from collections.abc import Sequence

from bevelcad.cutting.member import Member
from bevelcad.cutting.setup import SIDES
from bevelcad.sheet.basic import BASIC, to_basic
from bevelcad.sheet.pages import LEFT, LINE, RIGHT, Pages
from bevelcad.sheet.write import figure, in_units

_DECIMALS = {"mm": 4, "in": 6, "deg": 5, "mm/rad": 4, "in/rad": 6}
_RATIO_DECIMALS, _COLUMN = 7, 72.0
_NOTE = (
    "The finishing passes in the terms of Litvin and Fuentes, about the cutter's tip plane. The figures are the same "
    "for either hand: a right-hand member is the mirror image. No standard fixes these zeros and signs, and this is no "
    "maker's summary: compare docs/basic-settings.md of bevelcad with your machine before cutting."
)
_DOUBT = "Programs differ on the signs of a gear's tilt, swivel, 2C and helical motion, which this gear uses."


def basic_page(pages: Pages, members: Sequence[Member], units: str) -> None:
    """Straight teeth have none."""
    if any(setup.straight for member in members for setup in member.setups):
        return
    columns = {
        f"{member.name.title()} {flank}": to_basic(setup, member.cones)
        for member in members
        for flank, setup in zip(SIDES, member.corrected or member.setups, strict=True)
    }
    pages.turn("Basic machine settings")
    pages.y -= 0.5 * LINE
    pages.paragraph(_NOTE)
    pages.paragraph(" ".join(f"The {m.name} has {m.cones.teeth} teeth, {m.cones.hand_name} hand." for m in members))
    gear = [values for name, values in columns.items() if name.startswith("Gear")]
    if any(values.get(name) for values in gear for name in ("tilt", "modified_roll_2c", "helical_motion")):
        pages.paragraph(_DOUBT)
    places = [RIGHT - 40 - _COLUMN * index for index in reversed(range(len(columns)))]
    for title, of_blade in (("Blades", True), ("Machine", False)):
        pages.heading(title)
        for x, name in zip(places, columns, strict=True):
            pages.text(x, name, bold=True, ha="right")
        names = [n for n, s in BASIC.items() if s.of_blade == of_blade and any(n in v for v in columns.values())]
        for index, name in enumerate(names):
            pages.advance(shaded=index % 2 == 1)
            pages.text(LEFT, BASIC[name].label)
            pages.text(RIGHT - 32, in_units(1.0, BASIC[name].unit, units)[1])
            for x, values in zip(places, columns.values(), strict=True):
                if name in values:
                    value, unit = in_units(values[name], BASIC[name].unit, units)
                    pages.text(x, figure(value, _DECIMALS.get(unit, _RATIO_DECIMALS)), ha="right")
