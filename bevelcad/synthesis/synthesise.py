"""From a request to a sound gearset, or to a refusal with a way out."""

from itertools import chain

from bevelcad.contact.differential import check_planets
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis import refusals
from bevelcad.synthesis.finish import finish
from bevelcad.synthesis.from_sheet import cut_from_sheet
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.layout import lay_out
from bevelcad.synthesis.passes import with_level_tips
from bevelcad.synthesis.pipeline import best_trial
from bevelcad.synthesis.presets import spelled_out
from bevelcad.synthesis.revise import revised
from bevelcad.synthesis.shop import check_shop, refuse_edge_radius
from bevelcad.synthesis.ways_out import other_layouts, other_proportions, with_sound_offset, with_way_out


def synthesise(request: Request) -> Gearset:
    if request.pinion.measured or request.gear.measured:
        from bevelcad.synthesis.measured.pair import with_measured

        return with_measured(request, synthesise)
    request = spelled_out(request)
    gearset = _designed(request) if request.settings is None else cut_from_sheet(request, request.settings)
    if request.planets:
        check_planets(request.planets, request.teeth[1], gearset.pinion.body.contour, gearset.gear.body.contour)
    return gearset


def _designed(request: Request) -> Gearset:
    try:
        layout = lay_out(request)
    except DesignError as error:
        raise (with_sound_offset(request, error) if error.key == "offset" else error) from None
    refusals.check_method(request, layout)
    check_shop(request, layout)
    try:
        trial = best_trial(request)
    except refusals.UncuttableError as error:
        refuse_edge_radius(request, error.cause)
        raise with_way_out(request, error.cause, other_layouts(request)) from None
    if trial.faults.unsound:
        refuse_edge_radius(request, refusals.unsound(trial.gearset.lands))
        changes = chain(other_proportions(request), other_layouts(request))
        raise with_way_out(request, refusals.unsound(trial.gearset.lands), changes)
    trial = revised(request, trial)
    return with_level_tips(finish(request, trial.candidate, trial.gearset))
