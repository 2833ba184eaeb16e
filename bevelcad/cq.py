"""The CadQuery plugin: importing it adds `bevelPinion` and `bevelGear` to `cadquery.Workplane`."""

import os
import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import cadquery as cq
import numpy as np
from cadquery.cq import CombineMode
from cadquery.func import revolve

import bevelcad
from bevelcad.errors import DesignError

if TYPE_CHECKING:
    from bevelcad.blank.body import Body

__all__: list[str] = []

_Workplane = TypeVar("_Workplane", bound=cq.Workplane)


def _keep_libraries() -> None:
    """After each render CQ-editor forgets what the script imported, but parts of numpy and SciPy load only once.

    So the libraries that solids need are remembered on `cadquery`, which the editor keeps, and put back from there.
    """
    kept = vars(cq).setdefault("_bevelcad_libraries", {})
    sys.modules.update(kept | sys.modules)
    known = set(sys.modules)
    for layer in ("bevelcad.pair", "bevelcad.solid.member"):
        import_module(layer)
    kept |= {name: sys.modules[name] for name in set(sys.modules) - known if not name.startswith("bevelcad")}


def _method(name: str) -> Any:
    def place(
        self: _Workplane,
        pair: "bevelcad.Pair | str | os.PathLike[str] | None" = None,
        /,
        *,
        at: Literal["crossing", "mounting"] = "crossing",
        tag: str = name,
        combine: CombineMode = True,
        clean: bool = False,
        **keys: object,
    ) -> _Workplane:
        """Place this member of a Pair, or of a design file, example or keys, at each point on the stack.

        With at="crossing" the crossing point lies there, and the part's back is towards the plane's normal. With
        at="mounting" the part stands there on its mounting face, teeth up. Tags TAG_mounting, TAG_bore, TAG_axis
        and TAG_crossing. The design's `origin` has no part in this. `combine` and `clean` are as for `Workplane.box`.
        """
        if at not in ("crossing", "mounting"):
            raise DesignError("at", f"A part cannot be placed by {at!r}.", 'Use "crossing" or "mounting".')
        if not isinstance(pair, bevelcad.Pair):
            pair = bevelcad.Pair(pair, **keys)
        elif keys:
            raise DesignError(next(iter(keys)), "A finished Pair takes no more keys.", "Give the key to the Pair.")
        from bevelcad.solid.member import crossing_solid

        member = getattr(pair._gearset, name)
        solid, body = crossing_solid(member), member.body
        seat = cq.Location((0, 0, body.mounting_distance), (1, 0, 0), 180) if at == "mounting" else cq.Location()
        frames: list[cq.Location] = []

        def copy_at(point: cq.Location) -> cq.Shape:
            frames.append(self.plane.location * point * seat)
            placed: cq.Shape = solid.moved(point * seat)
            return placed

        result = self.eachpoint(copy_at, useLocalCoordinates=True, combine=combine, clean=clean)
        for feature, (shape, height) in _datums(body).items():
            tagged = result.newObject([shape.moved(frame) for frame in frames])
            tagged.plane = _plane(frames[0] * cq.Location((0, 0, height)))
            tagged.tag(f"{tag}_{feature}")
        return result

    return place


def _datums(body: "Body") -> dict[str, tuple[cq.Shape, float]]:
    """Each datum in the part frame, with the z of its workplane.

    The faces are as turned, without keyway or holes: constraints use a face's centroid, which must be on the axis.
    """
    mounting = body.mounting_distance
    datums: dict[str, tuple[cq.Shape, float]] = {
        "crossing": (cq.Vertex.makeVertex(0, 0, 0), 0.0),
        "axis": (cq.Edge.makeLine((0, 0, 0), (0, 0, mounting)), 0.0),
    }
    face = body.contour.named("mounting")
    if face and face.centre:
        start, middle, end = (cq.Vector(radius, 0, z) for radius, z in face.at(np.linspace(0, 1, 3)))
        datums["mounting"] = revolve(cq.Edge.makeThreePointArc(start, middle, end), (0, 0, 0), (0, 0, 1)), mounting
    elif face:
        radii = sorted(filter(None, (face.start[0], face.end[0])), reverse=True)
        outer, *inner = (cq.Wire.makeCircle(radius, (0, 0, mounting), (0, 0, 1)) for radius in radii)
        datums["mounting"] = cq.Face.makeFromWires(outer, inner), mounting
    if bore := body.contour.named("bore"):
        (_, back), (_, front) = bore.start, bore.end
        cylinder = cq.Solid.makeCylinder(body.bore / 2, back - front, (0, 0, front))
        datums["bore"] = cylinder.faces("%CYLINDER"), max(corner.start[1] for corner in body.contour.segments)
    return datums


def _plane(frame: cq.Location) -> cq.Plane:
    transformation = frame.wrapped.Transformation()
    x, _, z, origin = (cq.Vector(*(transformation.Value(row, column) for row in (1, 2, 3))) for column in (1, 2, 3, 4))
    return cq.Plane(origin, x, z)


_keep_libraries()
cq.Workplane.bevelPinion = _method("pinion")  # type: ignore[attr-defined]
cq.Workplane.bevelGear = _method("gear")  # type: ignore[attr-defined]
