"""From a ratio, a load and a material to a few of the smallest pairs that hold."""

import math
import os
import shlex
import tomllib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from bevelcad.design.keys import TABLES, design_keys
from bevelcad.design.quantities import INCH, read_number
from bevelcad.design.read import read_design
from bevelcad.design.schema import Design, Request
from bevelcad.design.text import fold, shown
from bevelcad.design.write import design_to_toml
from bevelcad.errors import DesignError
from bevelcad.strength.verdict import Rating
from bevelcad.synthesis.rating import conditions
from bevelcad.synthesis.size_search import Search, Size, Teeth, code_of

# The customary modules of first and second choice, and the diametral pitches of inch catalogues.
MODULES = (
    0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9, 10,
    11, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50,
)  # fmt: skip
PITCHES = (64, 48, 32, 24, 20, 18, 16, 14, 12, 10, 9, 8, 7, 6, 5, 4.5, 4, 3.5, 3, 2.5, 2, 1.75, 1.5, 1.25, 1, 0.75, 0.5)
RATIO_TOLERANCE = 0.02
_GREATEST_RATIO, _MOST_FOR_HUNTING, _MOST_PINION_TEETH, _LEAST_TEETH_IN_ALL = 50, 40, 100, 32
_STEPPED = ("module", "diametral_pitch")


@dataclass(frozen=True)
class SizedPair:
    """A pair that holds and has no warning."""

    words: str  # the whole design, for any command or for `bevelcad.load`
    keys: dict[str, object]  # those that were chosen, with lengths in the design's units
    design: Design
    rating: Rating

    def summary(self) -> dict[str, Any]:
        """In mm and N m. The safety factors are the least of both members, on the flanks that must hold."""
        design, rating = self.design, self.rating
        return {
            "words": self.words,
            "teeth": list(design.teeth),
            "ratio": design.teeth[1] / design.teeth[0],
            **{key: design.value(key) for key in (*_STEPPED, "gear_pitch_diameter", "face_width")},
            "max_torque": rating.max_torque,
            "contact_safety": rating.least_safety("pitting"),
            "root_safety": rating.least_safety("root"),
            "verdict": rating.verdict,
        }


@dataclass(frozen=True)
class Sizing:
    """Up to three pairs, the smallest first."""

    candidates: tuple[SizedPair, ...]

    def summary(self) -> dict[str, Any]:
        """What `bevelcad size --json` prints. The assumed values and the notes are the first pair's."""
        rating = self.candidates[0].rating
        return {
            "format": 1,
            "candidates": [pair.summary() for pair in self.candidates],
            "indicative": rating.indicative,
            "assumed": dict(rating.assumed),
            "notes": list(rating.notes),
        }


def size(source: str | os.PathLike[str] | None = None, /, **keys: object) -> Sizing:
    """From `ratio` or `teeth`, and any design keys. A file's own size is set aside."""
    ratio = _ratio(keys.pop("ratio", None))
    given = _flat(keys)
    _check_open(given, ratio, source)
    fixed = next((key for key in _STEPPED if key in given), None)
    stand_ins = ({} if fixed else {"module": 100}) | ({"teeth": (19, round(19 * ratio))} if ratio else {})
    request = read_design(source, {**keys, **stand_ins})
    for key in ("gear.outside_diameter", "depth_pitch", "settings"):
        if request.gives(key):
            raise _fixes_size(key)
    conditions(request)
    if source is not None:
        given = _written(request, fixed) | given
    given.pop("teeth", None)

    tooth_counts = _tooth_counts(request, ratio) if ratio else [request.teeth]
    search = Search(
        lambda chosen: read_design(None, {**given, **chosen}),
        {teeth: _ladder(request, teeth, fixed) for teeth in tooth_counts},
    )
    if not (found := search.smallest()):
        raise _none_holds(search, "ratio" if ratio else "teeth", fixed)
    return Sizing(tuple(SizedPair(_words(chosen | given), chosen, cut.design, cut.rating) for _, chosen, cut in found))


def _ratio(value: object) -> float | None:
    """Also as 3:1."""
    if value is None:
        return None
    gear, colon, pinion = value.partition(":") if isinstance(value, str) else (value, "", "")
    ratio = read_number("ratio", gear) / ((read_number("ratio", pinion) or math.nan) if colon else 1)
    if not 1 <= ratio <= _GREATEST_RATIO:
        raise DesignError(
            "ratio",
            f"{shown(value)} is out of range.",
            f"Give the gear's teeth over the pinion's, from 1 to {_GREATEST_RATIO}. The pinion is the smaller member "
            "even where the gear drives, and the load is the pinion's.",
        )
    return ratio


def _flat(keys: Mapping[str, object]) -> dict[str, object]:
    """By dotted name, without those that are left to their defaults."""
    flat: dict[str, object] = {}
    for key, value in keys.items():
        if key in TABLES and isinstance(value, Mapping):
            flat |= _flat({f"{key}.{inner}": item for inner, item in value.items()})
        elif value is not None and not (isinstance(value, str) and fold(value) == "default"):
            flat[key] = value
    return flat


def _check_open(given: Mapping[str, object], ratio: float | None, source: object) -> None:
    if ratio and "teeth" in given:
        raise DesignError("ratio", "The teeth are given too, and they fix the ratio.", "Give only one of the two.")
    if not ratio and "teeth" not in given and source is None:
        raise DesignError("ratio", "There is no ratio.", "Give one, such as ratio=3, or exact teeth, as teeth=13,39.")
    for name, key in design_keys().items():
        if key.states == "size" and name in given and not (ratio and name in _STEPPED):
            raise _fixes_size(name)


def _fixes_size(key: str) -> DesignError:
    remedy = f"Leave it out (as an override: {key}=default), or use `bevelcad rate` on that pair."
    return DesignError(key, "It fixes the size, which leaves nothing to choose.", remedy)


def _written(request: Request, fixed: str | None) -> dict[str, object]:
    """The keys of a file, as it would hold them, so that the words need no file."""
    written = _flat(tomllib.loads(design_to_toml(request)))
    stated = {name for name in request.model_fields_set if name not in ("name", "format", *_STEPPED)}
    return {key: value for key, value in written.items() if "." in key or key in stated or key == fixed}


def _tooth_counts(request: Request, ratio: float) -> list[Teeth]:
    """The nearest gear for each pinion. With no common factor, each tooth meets all of its mate's and wears evenly."""
    curved = request.process != "straight" and request.spiral_angle != 0
    hunting: list[Teeth] = []
    others: list[Teeth] = []
    for pinion in range(7 if request.offset > 0 else 9 if curved else 12, _MOST_PINION_TEETH + 1):
        exact = ratio * pinion
        near = [
            gear
            for gear in range(max(pinion, _LEAST_TEETH_IN_ALL - pinion), int(design_keys()["teeth"].high) + 1)
            if abs(gear - exact) < RATIO_TOLERANCE * exact - 1e-9
        ]
        near.sort(key=lambda gear: abs(gear - exact))
        others += [(pinion, gear) for gear in near[:1]]
        hunting += [(pinion, gear) for gear in near if math.gcd(pinion, gear) == 1][:1]
    return hunting if hunting and hunting[0][0] <= _MOST_FOR_HUNTING else others


def _ladder(request: Request, teeth: Teeth, fixed: str | None) -> list[Size]:
    """The preferred sizes, from the least that leaves room for the lengths that are given."""
    key = fixed or ("diametral_pitch" if request.units == "inch" else "module")
    values = [request.value(key)] if fixed else MODULES if key == "module" else PITCHES
    sizes = [Size(teeth[1] * (value if key == "module" else INCH / value), teeth, key, value) for value in values]
    pinion = (request.pinion.bore or 0) * teeth[1] / teeth[0] * (0.5 if request.offset else 1)
    least = max(2.5 * abs(request.offset), request.face_width or 0, request.gear.bore or 0, pinion)
    return [each for each in sizes if each.diameter > least] or sizes[-1:]


def _none_holds(search: Search, key: str, fixed: str | None) -> DesignError:
    if not search.faults:
        return DesignError(
            fixed or "load.torque",
            f"No pair of {'this size' if fixed else 'any preferred size'} carries the load.",
            f"Use a stronger material or less load{f', or leave {fixed} out' if fixed else ''}.",
        )
    commonest = Counter(map(code_of, search.faults)).most_common(1)[0][0]
    fault = next(fault for fault in search.faults if code_of(fault) == commonest)
    if isinstance(fault, DesignError):
        return DesignError(fault.key, f"No size was found. Most were refused like this: {fault.cause}", fault.remedy)
    return DesignError(
        key,
        f"Each pair that was tried and holds has a warning, most often `{fault.code}`: {fault.message}",
        "Change the keys that cause it, or choose a size yourself and use `bevelcad rate`.",
    )


def _words(keys: Mapping[str, object]) -> str:
    return shlex.join(f"{key}={_text(value)}" for key, value in keys.items())


def _text(value: object, nested: bool = False) -> str:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        items = ",".join(_text(item, nested=True) for item in value)
        return f"[{items}]" if nested or "[" in items else items
    if isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
