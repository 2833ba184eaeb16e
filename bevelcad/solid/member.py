"""Solids as CadQuery objects, alone and in mesh."""

import warnings

import cadquery as cq

from bevelcad.contact.meshing import Meshing
from bevelcad.cutting.member import Member
from bevelcad.solid.assembly import COLOURS, pinion_location
from bevelcad.solid.sector import sector_of
from bevelcad.solid.shape import delivered, member_shape


def member_solid(member: Member) -> cq.Solid:
    """In the frame that the design's `origin` names."""
    return cq.Solid(delivered(crossing_solid(member).wrapped, member.body))


def crossing_solid(member: Member) -> cq.Solid:
    """In the part frame, whose origin is the crossing point."""
    sector = sector_of(member)
    for notice in sector.warnings:
        warnings.warn(notice.message, stacklevel=2)
    return cq.Solid(member_shape(member, sector))


def assembly(members: tuple[Member, Member], meshing: Meshing) -> cq.Assembly:
    pair = cq.Assembly(name="pair")
    for member, location in zip(members, (cq.Location(pinion_location(meshing)), cq.Location()), strict=True):
        pair.add(crossing_solid(member), name=member.name, loc=location, color=cq.Color(*COLOURS[member.name]))
    return pair
