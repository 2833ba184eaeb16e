"""A pair whose teeth a setting sheet gives, on the blanks that the request would have without it."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from bevelcad.blank.cones import PairCones
from bevelcad.design.schema import Design, Request
from bevelcad.errors import DesignError, Notice
from bevelcad.sheet.basic_read import is_basic
from bevelcad.sheet.marks import mark, marks_on
from bevelcad.sheet.read import read_sheet
from bevelcad.synthesis import refusals
from bevelcad.synthesis.bodies import bodies
from bevelcad.synthesis.candidates import first_candidate
from bevelcad.synthesis.cut import cut_member, edge_radii, record
from bevelcad.synthesis.from_basic import basic_setups
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.pipeline import best_trial
from bevelcad.synthesis.revise import revised

_OFF_ON_PURPOSE = ". These flanks therefore have that error reversed. For the part itself, use the design's own sheet."


class _Blanks(NamedTuple):
    design: Design
    cones: PairCones
    notices: tuple[Notice, ...]


def cut_from_sheet(request: Request, path: str) -> Gearset:
    readings, basic = [], is_basic(file := Path(path))
    for blanks in _blanks(request.changed({"settings": None})):
        read = basic_setups(file, request, blanks.design, blanks.cones) if basic else read_sheet(file, blanks.cones)
        readings.append((blanks, read))
        if all(notice.code != "sheet-blank" for notice in readings[-1][1][2]):
            break
    (design, cones, notices), (pinion_setups, gear_setups, sheet_notices) = readings[-1]
    pinion_body, gear_body = bodies(request, cones)
    pinion = cut_member(request, "pinion", cones.pinion, pinion_body, pinion_setups)
    gear = cut_member(request, "gear", cones.gear, gear_body, gear_setups)
    design = design.changed({"settings": path, **edge_radii(request, pinion, gear)})
    marks = (mark(member, before, _OFF_ON_PURPOSE) for member, before in marks_on(file).items())
    gearset = Gearset(request, design, cones, pinion, gear, (*notices, *sheet_notices, *marks))
    if not gearset.sound:
        raise DesignError("settings", refusals.unsound(gearset.lands), refusals.MEND_SHEET)
    return replace(gearset, rolled=gearset.meshing)


def _blanks(request: Request) -> Iterator[_Blanks]:
    """Those that the request may have had when the sheet was written: as searched, then as revised."""
    searched = [
        "depth_factor",
        "profile_shift",
        "thickness_shift",
        *["cutter_radius"] * (request.process != "straight"),
    ]
    try:
        trial = None if all(map(request.gives, searched)) else best_trial(request)
    except refusals.UncuttableError:
        trial = None
    if trial is None:
        first = first_candidate(request)
        design = record(request, first.layout, first.proportions, first.cones, bodies(request, first.cones))
        yield _Blanks(design, first.cones, first.layout.pitch.warnings)
        return
    yield _Blanks(trial.gearset.design, trial.gearset.cones, trial.gearset.notices)
    gearset = revised(request, trial).gearset
    yield _Blanks(gearset.design, gearset.cones, gearset.notices)
