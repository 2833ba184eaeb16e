"""Which standard pitch and tooth system an old bevel pair has, from a few measurements."""

import math
import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from bevelcad.blank.catalogue import PITCHES, Pitch, catalogue_figures
from bevelcad.design.keys import MEMBERS
from bevelcad.design.survey import Survey
from bevelcad.errors import DesignError

# What a careful measurement of a used gear is good to: a length in mm plus a share of it, and an angle in degrees.
_LENGTH_ERROR, _SHARE_ERROR, _ANGLE_ERROR = 0.05, 0.0005, 0.25
_DEPTH_ERROR = 0.04  # of the whole depth, which makers vary within a system
# In squared errors: what a rare pitch must fit better by, and the least lead that tells two candidates apart.
_RARITY, _CLEAR_LEAD = 5.0, 4.0
_MOST_MISFIT, _MOST_LISTED, _MATE_TEETH = 3.0, 6, range(6, 201)


@dataclass(frozen=True)
class Match:
    """A catalogue pair. `misfit` is the RMS of its differences, each over its measuring error."""

    words: str
    teeth: tuple[int, int]
    module: float
    pitch: str
    system: str
    misfit: float
    differences: dict[str, float]  # measured less this pair's, in mm and degrees


@dataclass(frozen=True)
class Identification:
    """The pairs that fit, the best first; or, if none does, the nearest."""

    candidates: tuple[Match, ...]
    fits: bool
    ambiguous: bool
    measure_next: str | None
    verdict: str

    def summary(self) -> dict[str, Any]:
        """What `bevelcad identify --json` prints."""
        matches = [asdict(match) | {"teeth": list(match.teeth)} for match in self.candidates]
        return {"format": 1, **asdict(self), "candidates": matches}


class _Ranked(NamedTuple):
    score: float
    match: Match
    figures: dict[str, float]


def identify(survey: Survey) -> Identification:
    ranked = sorted(_matches(survey), key=lambda each: round(each.score, 6))
    if not ranked:
        name = next(name for name in survey.figures if name.endswith("outside_diameter"))
        cause = "No pitch in use gives these teeth about this diameter, on these shafts."
        raise DesignError(name, cause, "Check the teeth, shaft_angle and the unit.")
    fitting = [each for each in ranked if each.match.misfit <= _MOST_MISFIT]
    listed = tuple(each.match for each in (fitting or ranked)[:_MOST_LISTED])
    if not fitting:
        verdict = (
            "No standard pitch and system fits these figures; the nearest are listed. Check them, or copy the size "
            "with gear.outside_diameter in place of a pitch. Spiral pairs made to order often follow no catalogue."
        )
        return Identification(listed, False, False, None, verdict)
    best, *rivals = (each for each in fitting if each.score < fitting[0].score + _CLEAR_LEAD)
    verdict = f"The best fit is {best.match.words}."
    if not rivals:
        return Identification(listed, True, False, None, verdict)
    telling = _most_telling(survey, best, rivals)
    advice = (
        f"Measure {telling} next." if telling else "Their blanks agree within what a caliper and a protractor can find."
    )
    if len({"process=straight" in each.match.words for each in (best, *rivals)}) > 1:
        advice += " Give process=straight or the spiral_angle too."
    others = rivals[0].match.words + (f", or from {len(rivals) - 1} more" if rivals[1:] else "")
    return Identification(listed, True, True, telling, f"{verdict} The figures cannot tell it from {others}. {advice}")


def _error(name: str, value: float) -> float:
    if name.endswith("angle"):
        return _ANGLE_ERROR
    lengths = 3 if name.endswith("toe_to_crossing") else 1  # that it is made of
    return math.sqrt(lengths) * _LENGTH_ERROR + abs(value) * (_DEPTH_ERROR if "depth" in name else _SHARE_ERROR)


def _matches(survey: Survey) -> Iterator[_Ranked]:
    known = survey.known
    own = next(own for own, name in enumerate(MEMBERS) if f"{name}.outside_diameter" in survey.figures)
    diameter, count = survey.figures[f"{MEMBERS[own]}.outside_diameter"], survey.teeth[own] or 1
    pitches = [pitch for pitch in PITCHES if 0.85 * count < diameter / pitch.module < 1.15 * (count + 3)]
    if known.spiral_angle is not None or known.process is not None:
        spiral = (0 if known.process == "straight" else 35) if known.spiral_angle is None else known.spiral_angle
        kinds = [("gleason", spiral, ""), ("standard", spiral, "")]
    else:
        kinds = [("gleason", 0, "process=straight"), ("standard", 0, "process=straight"), ("gleason", 35, "")]
    for pinion in [survey.teeth[0]] if survey.teeth[0] else _MATE_TEETH:
        for gear in [survey.teeth[1]] if survey.teeth[1] else _MATE_TEETH:
            # An internal gear is no candidate.
            if min(pinion, gear) + max(pinion, gear) * math.cos(math.radians(known.shaft_angle)) < -1e-9:
                continue
            for system, spiral, words in kinds:
                for pitch in pitches:
                    stub = pitch.depth_module != pitch.module
                    if system == "standard" or not (stub or (spiral and min(pinion, gear) < 6)):
                        yield _match(survey, (pinion, gear), pitch, system, spiral, words)


def _match(survey: Survey, teeth: tuple[int, int], pitch: Pitch, system: str, spiral: float, kind: str) -> _Ranked:
    """What was taken for the pinion may turn out to have the more teeth."""
    ordered, known = (min(teeth), max(teeth)), survey.known
    angles = math.radians(known.shaft_angle), math.radians(spiral)
    figures, given = catalogue_figures(ordered, pitch, system, *angles, known.face_width), survey.words
    if ordered != teeth:
        figures, given = {_swapped(name): value for name, value in figures.items()}, _swapped(given)
    differences = {name: value - figures[name] for name, value in survey.figures.items()}
    squares = sum((difference / _error(name, figures[name])) ** 2 for name, difference in differences.items())
    words = " ".join(filter(None, (f"teeth={ordered[0]},{ordered[1]}", pitch.words, f"system={system}", kind, given)))
    match = Match(words, ordered, pitch.module, pitch.words, system, math.sqrt(squares / len(differences)), differences)
    return _Ranked(squares + _RARITY * (not pitch.common), match, figures)


def _swapped(text: str) -> str:
    return re.sub(r"\b(pinion|gear)(?=\.)", lambda match: "gear" if match[1] == "pinion" else "pinion", text)


def _most_telling(survey: Survey, best: _Ranked, rivals: list[_Ranked]) -> str | None:
    """The figure, not yet measured and on a member that is at hand, that would set aside the most rivals."""
    at_hand = tuple(name for name, teeth in zip(MEMBERS, survey.teeth, strict=True) if teeth)
    gains = {
        name: sum(min(abs(rival.figures[name] - value) / _error(name, value), _MOST_MISFIT) ** 2 for rival in rivals)
        for name, value in best.figures.items()
        if name.startswith(at_hand) and name not in survey.figures and not name.endswith("_to_crossing")
    }
    return max(gains, key=gains.__getitem__) if gains and max(gains.values()) > 1 else None
