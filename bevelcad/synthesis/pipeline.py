"""The one path from a request to a pair: list candidates, cut and fit each, judge it, keep the best."""

from collections.abc import Callable

from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis.candidates import Outcome, Trial, candidates
from bevelcad.synthesis.cut import cut_pair
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.judge import fair, judge


def outcomes_of(request: Request, hopeless: Callable[[Gearset], bool] | None = None) -> list[Outcome]:
    """Each candidate as it was cut and judged, or why it could not be cut. A `hopeless` pair ends the search."""
    outcomes: list[Outcome] = []
    for candidate in candidates(request, outcomes):
        try:
            gearset = cut_pair(request, candidate)
            outcomes.append(Trial(candidate, gearset, judge(gearset)))
            if hopeless and hopeless(gearset):
                break
        except DesignError as error:
            outcomes.append(error)
    return outcomes


def best_trial(request: Request, hopeless: Callable[[Gearset], bool] | None = None) -> Trial:
    """The first pair with no fault, or the least faulty of a few. It may still be unsound."""
    outcomes = outcomes_of(request, hopeless)
    trials = [outcome for outcome in outcomes if isinstance(outcome, Trial)]
    if not trials:
        raise next(outcome for outcome in outcomes if isinstance(outcome, DesignError))
    # Among equals, the fairest lands; among those, the first.
    return min(trials, key=lambda trial: (trial.faults, not fair(trial.gearset)))
