"""The cutters and proportions to try for the keys that a request leaves open, the likeliest first."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bevelcad.blank.cones import PairCones
from bevelcad.design.schema import Request
from bevelcad.errors import DesignError
from bevelcad.synthesis.depths import DEPTH_KEYS, cones_of
from bevelcad.synthesis.gearset import Gearset
from bevelcad.synthesis.judge import Faults, fair, strike
from bevelcad.synthesis.layout import Layout, lay_out
from bevelcad.synthesis.proportions import Proportions, edge_radius, fillet_share, proportion
from bevelcad.synthesis.refusals import UncuttableError

_MOST_CORRECTIONS, _MOST_PAIRS = 3, 5
# A scale for the default cutter, and a depth factor; stubby cones need the later ones.
_ALTERNATIVES = ((1.0, None), (1.5, None), (1.5, 1.0), (2.2, 0.8), (0.7, 0.8), (3.0, 0.65))


@dataclass(frozen=True)
class Candidate:
    """All that is settled before a pair is cut."""

    layout: Layout
    proportions: Proportions
    edge_radius: float
    cones: PairCones


class Trial(NamedTuple):
    """A candidate as it was cut and judged."""

    candidate: Candidate
    gearset: Gearset
    faults: Faults


Outcome = Trial | DesignError


def candidates(request: Request, outcomes: list[Outcome]) -> Iterator[Candidate]:
    """The caller appends each candidate's outcome, which decides what comes next and when to stop."""
    depth_given = any(map(request.gives, DEPTH_KEYS))
    seen: list[tuple[Layout, float | None]] = []
    for cutter_scale, depth in _ALTERNATIVES:
        try:
            start = lay_out(request, cutter_scale), request.depth_factor if depth_given else depth
            if start not in seen:
                seen.append(start)
                yield from _corrected(request, *start, outcomes)
        except DesignError as error:
            outcomes.append(error)
        faults = [outcome.faults for outcome in outcomes if isinstance(outcome, Trial)]
        if faults and (len(faults) >= _MOST_PAIRS or not any(min(faults))):
            return
        if not faults and not isinstance(outcomes[0], UncuttableError):
            return


def first_candidate(request: Request, cutter_scale: float = 1.0) -> Candidate:
    """The likeliest, from the estimates alone."""
    return next(_corrected(request, lay_out(request, cutter_scale), request.depth_factor, []))


def _corrected(request: Request, layout: Layout, depth: float | None, outcomes: list[Outcome]) -> Iterator[Candidate]:
    """The proportions as estimated, then again while the simulated teeth fall short of the estimate."""
    correction, sharpening, last_strike = np.zeros(4), 1.0, np.inf
    seen: list[Candidate] = []
    for _ in range(_MOST_CORRECTIONS):
        proportions, estimate = proportion(request, layout, depth, correction)
        cones = cones_of(request, layout, proportions.depth_factor, proportions.profile_shift)
        radius = request.edge_radius or edge_radius(request, cones, (estimate + correction)[2:].min(), sharpening)
        if (candidate := Candidate(layout, proportions, radius, cones)) in seen:
            return
        seen.append(candidate)
        yield candidate
        if not isinstance(trial := outcomes[-1], Trial):
            return
        if 1 < (struck := strike(trial.gearset)) < 0.7 * last_strike:
            sharpening, last_strike = 0.55 * sharpening, struck
        if not fair(trial.gearset):
            fillets = fillet_share(request.pressure_angle) * radius
            correction = trial.gearset.lands + np.array([0, 0, fillets, fillets]) - estimate
