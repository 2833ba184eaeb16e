"""The keys of the process, the cutter and the contact."""

from typing import Annotated, Literal

from bevelcad.design.schema.about import About, Keys

Process = Literal["face-milling", "face-hobbing", "straight"]
Method = Literal["straddle", "five-cut", "completing"]


class PairCutting(Keys):
    process: Annotated[
        Process | None,
        About("choice", "How the teeth are cut", "face hobbing; face milling with a taper, a method or Zerol teeth"),
    ] = None
    method: Annotated[
        Method | None,
        About("choice", "Face-milling method", "straddle if uniform, completing if duplex, else five-cut"),
    ] = None
    formate: Annotated[bool, About("flag", "The gear is plunge cut, not generated", "false")] = False
    cutter_radius: Annotated[float | None, About("length", "Nominal cutter radius", "chosen to suit")] = None
    blade_groups: Annotated[
        int | None, About("integer", "Blade groups of a face-hobbing cutter", "chosen to suit", 1, 100)
    ] = None
    edge_radius: Annotated[
        float | None, About("length", "Radius of the blade's tip edge", "chosen to suit", 0.0001, 100)
    ] = None
    length_crowning: Annotated[
        float | None,
        About("length", "Ease-off at toe and heel, normal to the flank", "light, scaled to the module", 0, 3),
    ] = None
    profile_crowning: Annotated[
        float | None,
        About(
            "length",
            "Ease-off at tip and root, normal to the flank",
            "light, scaled to the module",
            0,
            3,
            states="profile crowning",
        ),
    ] = None
    transmission_error: Annotated[
        float | None,
        About(
            "number",
            "Target transmission error in µrad, in place of profile crowning",
            "none",
            0,
            20_000,
            {"urad": 1.0},
            states="profile crowning",
        ),
    ] = None
    contact_position: Annotated[
        float, About("number", "Place of the contact along the face: 0 toe, 1 heel", "0.5", 0, 1)
    ] = 0.5
    crowning_method: Annotated[
        Literal["fit", "formula"],
        About("choice", "Fit the settings to deliver the crowning, or use Stadtfeld's formulas", "fit"),
    ] = "fit"
    settings: Annotated[
        str | None, About("path", "A settings.csv to cut from as it stands, relative to the design file", "none")
    ] = None
    grid: Annotated[
        tuple[int, int], About("pair", "Inspection points on a flank: along the face, up the profile", "9, 5", 2, 101)
    ] = (9, 5)


class MemberCutting(Keys):
    """Either member's blades."""


class MachineKeys(Keys):
    """The `[machine]` table."""
