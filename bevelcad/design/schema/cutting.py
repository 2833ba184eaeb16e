"""The keys of the process, the cutter and the contact."""

from typing import Annotated, Literal

from bevelcad.design.schema.about import About, Keys

Process = Literal["face-milling", "face-hobbing", "straight"]
Method = Literal["straddle", "five-cut", "completing"]
_LEAST = "light, or the least that holds `assembly_tolerance`"


class PairCutting(Keys):
    process: Annotated[
        Process | None,
        About(
            "choice",
            "How the teeth are cut",
            "face hobbing; face milling with a taper, a method, Zerol teeth, given blades or a limited machine",
        ),
    ] = None
    method: Annotated[
        Method | None,
        About(
            "choice",
            "Face-milling method",
            "straddle if uniform, completing if duplex; five-cut otherwise, and for given blades or a limited machine",
        ),
    ] = None
    formate: Annotated[bool, About("flag", "The gear is plunge cut, not generated", "false")] = False
    cutter_radius: Annotated[float | None, About("length", "Nominal cutter radius", "chosen to suit")] = None
    blade_groups: Annotated[
        int | None, About("integer", "Blade groups of a face-hobbing cutter", "chosen to suit", 1, 100)
    ] = None
    edge_radius: Annotated[
        float | None,
        About("length", "Radius of the blade's tip edge, for both members", "chosen for each member", 0.0001, 100),
    ] = None
    curved_blades: Annotated[bool, About("flag", "A blade's side edge may be ground to an arc", "true")] = True
    length_crowning: Annotated[
        float | None,
        About("length", "Ease-off at toe and heel, normal to the flank", _LEAST, 0, 3),
    ] = None
    profile_crowning: Annotated[
        float | None,
        About(
            "length",
            "Ease-off at tip and root, normal to the flank",
            _LEAST,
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
    contact_shift: Annotated[
        tuple[float, float] | None,
        About(
            "lengths",
            "Moves the contact from the middle of the profile towards the gear's tip: drive side, coast side",
            "where it holds `assembly_tolerance` best",
            -100,
            100,
        ),
    ] = None
    assembly_tolerance: Annotated[
        float | None,
        About(
            "length",
            "Each mounting distance and the offset may be out by this, one at a time, with no edge contact",
            "the larger `mounting_tolerance`",
            0,
            10,
        ),
    ] = None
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

    edge_radius: Annotated[
        float | None, About("length", "Radius of this member's tip edge", "the largest that suits it", 0.0001, 100)
    ] = None
    point_radii: Annotated[
        tuple[float, float] | None,
        About("lengths", "Of face-milling blades to use as they are: outside, inside", "chosen", 0.1, 10_000),
    ] = None
    blade_angles: Annotated[
        tuple[float, float] | None,
        About("angles", "Of face-milling blades to use as they are: outside, inside", "chosen", 5, 50),
    ] = None


class MachineKeys(Keys):
    """The `[machine]` table."""

    tilt: Annotated[float, About("angle", "The largest cutter tilt; 0 for a machine with none", "30", 0, 90)] = 30.0
    modified_roll: Annotated[bool, About("flag", "The ratio of roll can change during the roll", "true")] = True
    helical_feed: Annotated[bool, About("flag", "The sliding base can feed during the roll", "true")] = True
