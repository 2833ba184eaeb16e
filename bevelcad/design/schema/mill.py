"""The keys of milling the teeth with a ball-end mill."""

from typing import Annotated, Literal

from bevelcad.design.schema.about import About, Keys

_LARGEST = "the largest stock size that fits"


class MillKeys(Keys):
    """The `[mill]` table."""

    tool: Annotated[float | None, About("length", "Diameter of the finishing ball-end mill", _LARGEST, 0.05, 50)] = None
    roughing_tool: Annotated[
        float | None, About("length", "Diameter of the roughing ball-end mill", _LARGEST, 0.05, 50)
    ] = None
    tool_taper: Annotated[
        float | None, About("angle", "Taper of the finishing tool, between its side and its axis", "0", 0, 15)
    ] = None
    tool_reach: Annotated[
        float | None, About("length", "From either tool's tip to where it widens", "the least that clears", 0.1, 300)
    ] = None
    scallop: Annotated[
        float | None, About("length", "Height of the ridges between passes", "2 to 10 µm, by the module", 0.0005, 0.2)
    ] = None
    feed: Annotated[
        float | None, About("length", "Feed of both tools, in a minute", "a starting value for steel", 1, 30_000)
    ] = None
    spindle: Annotated[
        float | None,
        About("number", "Spindle speed of both tools", "a starting value for steel", 50, 100_000, {"rpm": 1.0}),
    ] = None
    chuck: Annotated[
        Literal["left", "right"] | None, About("choice", "The end of the table that holds the rotary axis", "left")
    ] = None
    reverse_a: Annotated[bool | None, About("flag", "The machine's A runs against RS274/NGC's rule", "false")] = None


class MemberMilling(Keys):
    """How either member is held."""

    mill_axes: Annotated[int | None, About("integer", "Axes that mill its teeth", "4", 3, 4)] = None
    mill_tilt: Annotated[
        float | None,
        About("angle", "Of its axis above the mill's table", "the root angle, or 90 with 3 axes", 0, 90),
    ] = None
