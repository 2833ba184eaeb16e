"""The keys of a pair's size, cones and teeth."""

from typing import Annotated, Literal

from bevelcad.design.schema.about import LONGEST, About, Keys

FORMAT = 1

Hand = Literal["left", "right"]
System = Literal["standard", "gleason"]
Taper = Literal["uniform", "standard", "duplex", "tilted-root-line"]


class PairTeeth(Keys):
    format: Annotated[int, About("integer", "Version of the file format", "1", 1, FORMAT)] = FORMAT
    name: Annotated[str, About("text", "Title on drawings and sheets", "the file's name, else like 13x35")] = ""
    units: Annotated[
        Literal["mm", "inch"], About("choice", "Unit of bare lengths, and of drawings and sheets", "mm")
    ] = "mm"
    teeth: Annotated[tuple[int, int], About("pair", "Numbers of teeth: pinion, gear", "required", 3, 1000)]
    module: Annotated[
        float | None,
        About(
            "number",
            "Size: the gear's outer transverse module, always in mm",
            "one size is required",
            0.05,
            100,
            {"mm": 1.0},
            states="size",
        ),
    ] = None
    diametral_pitch: Annotated[
        float | None,
        About("number", "Size: teeth per inch of the gear's outer pitch diameter", "none", 0.254, 508, states="size"),
    ] = None
    gear_pitch_diameter: Annotated[
        float | None, About("length", "Size: the gear's outer pitch diameter", "none", states="size")
    ] = None
    circular_pitch: Annotated[
        float | None, About("length", "Size: the arc from tooth to tooth on that diameter", "none", states="size")
    ] = None
    system: Annotated[
        System | None,
        About("choice", "Catalogue tooth system: depths, standard taper, complementary ends", "none: chosen to suit"),
    ] = None
    depth_pitch: Annotated[
        float | None,
        About("number", "Second figure of a stub pitch such as 10/12, which sets the depths", "none", 0.254, 508),
    ] = None
    identical: Annotated[
        bool | None,
        About("flag", "Equal teeth get one blank and one thickness; straight ones, one part", "true with a system"),
    ] = None
    planets: Annotated[
        int | None, About("integer", "Pinions of a differential, for differential.step", "none", 1, 12)
    ] = None
    shaft_angle: Annotated[float, About("angle", "Angle between the axes", "90", 5, 175)] = 90.0
    offset: Annotated[
        float, About("length", "Hypoid offset; a positive one enlarges the pinion", "0", -LONGEST, LONGEST)
    ] = 0.0
    face_width: Annotated[
        float | None, About("length", "The gear's face width", "the lesser of 0.3 outer cone distance and 10 modules")
    ] = None
    spiral_angle: Annotated[
        float | None,
        About("angle", "The pinion's mean spiral angle; 0 is Zerol", "35; more with offset; 0 if straight", 0, 70),
    ] = None
    pinion_hand: Annotated[Hand, About("choice", "The pinion's hand of spiral", "left")] = "left"
    pressure_angle: Annotated[
        float, About("angle", "Normal pressure angle; on a hypoid, the mean of both sides", "20", 5, 40)
    ] = 20.0
    depth_factor: Annotated[
        float | None,
        About("number", "Half the working depth, in mean normal modules", "1; less where the teeth need it", 0.2, 2),
    ] = None
    clearance_factor: Annotated[
        float, About("number", "Tip clearance, in mean normal modules", "0.2", 0, 1, states="clearance")
    ] = 0.2
    clearance: Annotated[
        float | None,
        About(
            "length", "Tip clearance as a length; overrides the factor", "from the factor", 0, 200, states="clearance"
        ),
    ] = None
    profile_shift: Annotated[
        float | None,
        About("number", "The pinion's profile shift; the gear gets the opposite", "chosen against undercut", -2, 2),
    ] = None
    thickness_shift: Annotated[
        float | None,
        About(
            "number",
            "Added to each pinion flank, in mean normal modules; the gear gets the opposite",
            "chosen against pointed teeth and closed slots",
            -1,
            1,
        ),
    ] = None
    backlash: Annotated[
        float | None,
        About("length", "Normal backlash at the mean point, in the pitch plane", "from a shop table", 0, 100),
    ] = None
    taper: Annotated[
        Taper | None, About("choice", "Depth taper along the face", "uniform; standard for straight and Zerol teeth")
    ] = None


class MemberTeeth(Keys):
    addendum: Annotated[
        float | None,
        About("length", "Mean addendum; overrides depth factor and profile shift", "from those two", 0, 1000),
    ] = None


class PinionTeeth(Keys):
    face_width: Annotated[float | None, About("length", "The pinion's face width", "covers the gear's face")] = None


class GearTeeth(Keys):
    outside_diameter: Annotated[
        float | None, About("length", "Outside diameter, Paulins' de2; can stand as the size", "a round figure")
    ] = None
    mean_radius: Annotated[
        float | None,
        About("length", "Pitch radius at the mean point; can stand as the size", "from the size", states="size"),
    ] = None
    pitch_angle: Annotated[
        float | None, About("angle", "Pitch angle of a hypoid gear", "from the teeth, offset and cutter", 1, 179)
    ] = None
    addendum_angle: Annotated[
        float | None, About("angle", "Face angle less pitch angle", "from the taper", -20, 30, states="gear face")
    ] = None
    dedendum_angle: Annotated[
        float | None, About("angle", "Pitch angle less root angle", "from the taper", -20, 30, states="gear root")
    ] = None
