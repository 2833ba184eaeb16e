"""The pinion and the gear, and how their pair stands for both in a link, an export and the tree.

FreeCAD's own groups depend on what they hold. The members must depend on the pair, so it answers for them itself.
"""

from __future__ import annotations

from typing import Any

import FreeCAD
import Part

_OBJECT_MATRIX_AND_SHAPE, _MATRIX = 2, 4  # what getSubObject is to return


def members(pair: Any) -> list[Any]:
    found = (part for part in dict.fromkeys(pair.InList) if getattr(part, "Pair", None) == pair)
    return sorted(found, key=lambda part: part.Member != "pinion")


def represented(pair: Any) -> list[Any]:
    """The members that make up the pair's shape.

    A part or a group gathers the shapes of all that it holds. It must get no member twice, nor one that is hidden.
    """
    holders = list(filter(None, (pair.getParentGroup(), pair.getParentGeoFeatureGroup())))
    if not holders:
        return members(pair)
    listed = {name for holder in holders for name in holder.getSubObjects()}
    shown = (part for part in members(pair) if part.Visibility or part.Member in pair.HiddenMembers)
    return [part for part in shown if f"{part.Name}." not in listed]


def place(pair: Any) -> None:
    frames = {"pinion": (pair.PinionFrame, 1), "gear": (FreeCAD.Placement(), -pair.BuiltRatio)}
    for member in members(pair):
        frame, rate = frames[member.Member]
        roll = FreeCAD.Placement(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), rate * pair.RollAngle)
        member.Placement = pair.Placement * frame * roll
    # FreeCAD forgets the shape that it has gathered for an object when a property with "Touched" in its name changes.
    pair.MembersTouched = not pair.MembersTouched


def follow_visibility(pair: Any) -> None:
    """Showing the pair brings back what hiding it took away, so a member that a body has replaced stays hidden."""
    if pair.Visibility:
        none_would_show = not pair.HiddenMembers and not any(member.Visibility for member in members(pair))
        for member in members(pair):
            if none_would_show or member.Member in pair.HiddenMembers:
                member.Visibility = True
        pair.HiddenMembers = []
    else:
        shown = [member for member in members(pair) if member.Visibility]
        pair.HiddenMembers = sorted({*pair.HiddenMembers, *(member.Member for member in shown)})
        for member in shown:
            member.Visibility = False


def sub_object(pair: Any, path: str, wanted: int, matrix: Any, depth: int) -> Any:
    """What a path such as "Gear.Face3" names, as FreeCAD's getSubObject gives it. The members are placed already."""
    name, dot, rest = path.partition(".")
    if dot and not name.startswith(";"):  # else a face or an edge by its lasting name
        member = next((part for part in members(pair) if name in (part.Name, f"${part.Label}")), None)
        if member is None:
            return None
        if wanted == _OBJECT_MATRIX_AND_SHAPE:
            return member.getSubObject(rest, wanted, matrix, True, depth + 1)
        return member, member.getSubObject(rest, _MATRIX, matrix, True, depth + 1)
    if wanted != _OBJECT_MATRIX_AND_SHAPE or not (parts := represented(pair)):
        return pair, matrix
    shape = Part.makeCompound([part.Shape for part in parts])
    shape.transformShape(matrix, False, True)
    return pair, matrix, shape.getElement(path) if path else shape


def make_body(member: Any) -> Any:
    """A PartDesign body on the pinion or the gear, which holds it in its part frame and follows it into mesh."""
    body = member.Document.addObject("PartDesign::Body", f"{member.Name}Body")
    container = member.getParentGeoFeatureGroup()
    if container is not None:
        container.addObject(body)
    # First, because later FreeCADs give a base feature its source's place as seen from the body.
    body.Placement = member.Placement
    body.BaseFeature = member
    body.Group[0].Placement = FreeCAD.Placement()
    body.setExpression("Placement", f"{member.Name}.Placement")
    member.Visibility = False
    member.Document.recompute()
    return body
