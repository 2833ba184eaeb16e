"""The keys of the bodies and their drawings."""

from typing import Annotated, Literal

from bevelcad.design.schema.about import About, Keys

Ends = Literal["paulins", "complementary"]


class PairBody(Keys):
    ends: Annotated[Ends, About("choice", "Form of the tooth ends", "paulins")] = "paulins"
    origin: Annotated[
        Literal["crossing", "mounting"],
        About("choice", "Origin of each part's own STEP, STL and solid: teeth up on the mounting face", "crossing"),
    ] = "crossing"


class MemberBody(Keys):
    mounting_distance: Annotated[
        float | None, About("length", "From the crossing point to the mounting face", "just behind the teeth")
    ] = None
    bore: Annotated[float | None, About("length", "Bore diameter; 0 for none", "chosen to suit", 0)] = None
    bore_shape: Annotated[
        Literal["round", "d", "double-d", "square", "hex"] | None,
        About("choice", "Shape of the bore; a square or hex bore is measured across its flats", "round"),
    ] = None
    bore_flat: Annotated[
        float | None, About("length", "Size across a D, or across both flats of a double D", "the usual motor shaft's")
    ] = None
    keyway: Annotated[
        bool | str | tuple[float, float] | None,
        About("list", "true or din for the bore's DIN 6885 key, ansi for B17.1, or [width, depth in the hub]", "none"),
    ] = None
    set_screw: Annotated[
        bool | str | None, About("list", "A set screw in the hub: true, or a thread such as M4, #10 or 1/4", "none")
    ] = None
    cross_hole: Annotated[float | None, About("length", "Diameter of a pin through the hub; 0 for none", "none", 0)] = (
        None
    )
    hub_diameter: Annotated[float | None, About("length", "Diameter of the hub", "a plain, turnable body")] = None
    hub_length: Annotated[
        float | None, About("length", "From the start of the hub to the mounting face", "chosen to suit")
    ] = None
    front_hub: Annotated[
        tuple[float, float] | None, About("lengths", "Diameter and length of a hub inside the toe", "none")
    ] = None
    back_radius: Annotated[float | None, About("length", "Radius of a spherical back", "a flat back")] = None
    chamfer: Annotated[
        float | None, About("length", "Breaks the turned corners and the bore's ends; 0 for none", "deburr only", 0)
    ] = None
    material: Annotated[str | None, About("text", "Material, as the drawing names it", "none")] = None
    drawing_number: Annotated[
        str | None, About("text", "Number of the drawing", "the design's name, then -1 or -2")
    ] = None
    bore_fit: Annotated[str | None, About("fit", "ISO 286 fit of the bore, such as H7", "chosen to suit")] = None
    runout: Annotated[
        float | None, About("length", "Run-out allowed on the checking surfaces", "chosen to suit", 0.0001, 5)
    ] = None
    mounting_tolerance: Annotated[
        float | None, About("length", "Tolerance of axial sizes from the mounting face", "chosen to suit", 0.0001, 5)
    ] = None
    outside_tolerance: Annotated[
        float | None, About("length", "Tolerance of the outside diameter", "chosen to suit", 0.0001, 5)
    ] = None


class PinionBody(Keys):
    shaft: Annotated[
        tuple[tuple[float, float] | tuple[float, float, str], ...] | None,
        About("list", "Steps of an integral shaft from the head back: [diameter, length] and any fit", "none"),
    ] = None
    back_cone_extension: Annotated[
        float | None, About("length", "How far Paulins' back cone is moved back", "none", 0)
    ] = None


class GearBody(Keys):
    bolts: Annotated[
        int | tuple[int, float, float] | None,
        About("list", "Bolt holes of a ring gear: a count, or [count, hole diameter, circle diameter]", "none"),
    ] = None
    bolt_depth: Annotated[
        float | None, About("length", "Depth of blind bolt holes, from the mounting face", "through")
    ] = None
