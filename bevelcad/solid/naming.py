"""Names for the faces of the slots, which CAD programs show and analysts select by."""

from typing import Any

import numpy as np
from OCP.BRep import BRep_Tool
from OCP.Geom import Geom_BSplineSurface
from OCP.TopAbs import TopAbs_FACE
from OCP.TopoDS import TopoDS

from bevelcad.cutting.member import Member
from bevelcad.solid.holes import within
from bevelcad.solid.sector import Sector


def face_names(shape: Any, member: Member, sector: Sector) -> dict[int, str]:
    """By each face's place in the solid. Slots count from 1 at +X, anticlockwise about +Z in the part frame."""
    slot = member.part.slot
    high, low = ("concave", "convex") if slot.low_to_high[1] is slot.concave else ("convex", "concave")
    kinds = f"{high} flank", f"{high} fillet", "root", f"{low} fillet", f"{low} flank"
    middles = np.array([patch([0.5, 0.5]) for patch in sector.patches])
    flat = middles[:, 0] + 1j * middles[:, 1]
    names = {}
    # Booleans renew faces but keep their surfaces, so a face is known by the middle of its surface.
    for index, face in enumerate(within(shape, TopAbs_FACE)):
        surface = BRep_Tool.Surface_s(TopoDS.Face(face))
        if isinstance(surface, Geom_BSplineSurface):
            x, y, z = surface.Value(0.5, 0.5).Coord()
            teeth = np.round(np.angle(complex(x, y) / flat) / sector.pitch)
            aside = abs(flat * np.exp(1j * teeth * sector.pitch) - complex(x, y))
            patch = int(np.hypot(aside, middles[:, 2] - z).argmin())
            names[index] = f"{kinds[patch]} {int(teeth[patch]) % sector.teeth + 1}"
    return names
