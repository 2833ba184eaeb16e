"""The one path from a request to a pair: list candidates, cut and fit each, judge it, keep the best."""

from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis.candidates import Outcome, Trial, candidates
from bevelcad.synthesis.cut import cut_pair
from bevelcad.synthesis.judge import fair, judge


def outcomes_of(request: Request) -> list[Outcome]:
    """Each candidate as it was cut and judged, or why it could not be cut."""
    outcomes: list[Outcome] = []
    for candidate in candidates(request, outcomes):
        try:
            gearset = cut_pair(request, candidate)
            outcomes.append(Trial(candidate, gearset, judge(gearset)))
        except DesignError as error:
            outcomes.append(error)
    return outcomes


def best_trial(request: Request) -> Trial:
    """The first pair with no fault, or the least faulty of a few. It may still be unsound."""
    outcomes = outcomes_of(request)
    trials = [outcome for outcome in outcomes if isinstance(outcome, Trial)]
    if not trials:
        raise next(outcome for outcome in outcomes if isinstance(outcome, DesignError))
    # Among equals, the fairest lands; among those, the first.
    return min(trials, key=lambda trial: (trial.faults, not fair(trial.gearset)))
