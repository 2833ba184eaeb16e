"""The keys of the bodies and their drawings."""

from typing import Annotated, Literal

from bevelcad.design.schema.about import About, Keys

Ends = Literal["paulins", "complementary"]


class PairBody(Keys):
    ends: Annotated[Ends, About("choice", "Form of the tooth ends", "paulins")] = "paulins"


class MemberBody(Keys):
    mounting_distance: Annotated[
        float | None, About("length", "From the crossing point to the mounting face", "just behind the teeth")
    ] = None
    bore: Annotated[float | None, About("length", "Bore diameter; 0 for none", "chosen to suit", 0)] = None
    keyway: Annotated[
        bool | tuple[float, float] | None,
        About("list", "true for the DIN 6885 size of the bore, or [width, depth in the hub]", "none"),
    ] = None
    hub_diameter: Annotated[float | None, About("length", "Diameter of the hub", "a plain, turnable body")] = None
    material: Annotated[str | None, About("text", "Material, as the drawing names it", "none")] = None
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
        tuple[tuple[float, float], ...] | None,
        About("list", "Steps of an integral shaft, each [diameter, length], from the head backwards", "none"),
    ] = None
    back_cone_extension: Annotated[
        float | None, About("length", "How far Paulins' back cone is moved back", "none", 0)
    ] = None


class GearBody(Keys):
    bolts: Annotated[
        int | tuple[int, float, float] | None,
        About("list", "Bolt holes of a ring gear: a count, or [count, hole diameter, circle diameter]", "none"),
    ] = None
