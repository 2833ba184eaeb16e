"""A pair whose teeth a setting sheet gives, on the blanks that the request would have without it."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.sheet.read import read_sheet
from bevelcad.synthesis import refusals
from bevelcad.synthesis.bodies import bodies
from bevelcad.synthesis.cut import cut_member, record
from bevelcad.synthesis.depths import cones_of
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.layout import lay_out
from bevelcad.synthesis.pipeline import best_trial
from bevelcad.synthesis.proportions import proportion


def cut_from_sheet(request: Request, path: str) -> Gearset:
    try:
        computed = best_trial(request.changed({"settings": None})).gearset
        design, cones, notices = computed.design.changed({"settings": path}), computed.cones, computed.notices
    except refusals.UncuttableError:
        layout = lay_out(request)
        proportions = proportion(request, layout, request.depth_factor, np.zeros(4))[0]
        cones = cones_of(request, layout, proportions.depth_factor, proportions.profile_shift)
        design, notices = record(request, layout, proportions, cones, bodies(request, cones)), layout.pitch.warnings
    pinion_body, gear_body = bodies(request, cones)
    pinion_setups, gear_setups, sheet_notices = read_sheet(Path(path), cones)
    pinion = cut_member(request, "pinion", cones.pinion, pinion_body, pinion_setups)
    gear = cut_member(request, "gear", cones.gear, gear_body, gear_setups)
    gearset = Gearset(request, design, cones, pinion, gear, notices + sheet_notices)
    if not gearset.sound:
        raise DesignError("settings", refusals.unsound(gearset.lands), refusals.MEND_SHEET)
    return replace(gearset, rolled=gearset.meshing)
