"""Cutting from a setting sheet as it stands: its rows as set-ups, held against the design's cones."""

import math
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from bevelcad.blank.cones import MemberCones, PairCones
from bevelcad.cutting.blade import flat_width
from bevelcad.cutting.envelope import first_touch, flank_cut
from bevelcad.cutting.setup import SIDES, Setup, Setups
from bevelcad.design.text import shown
from bevelcad.errors import DesignError, Notice
from bevelcad.sheet.cells import Place, read_values
from bevelcad.sheet.order import flank_name, parsed
from bevelcad.sheet.symbols import (
    BACK,
    REPORTED,
    SETTINGS,
    SYMBOLS,
    blank_by_symbol,
    from_symbols,
    pair_by_symbol,
    share_machine,
)
from bevelcad.sheet.table import KEY, MEMBERS, hand_in

Values = Mapping[Place, float | str]

_AGREED = 1e-3  # mm or degrees
_ROUNDED = 1e-4  # mm: by which the print of a blade without a flat may fall short
_MOST_NAMED = 8
# What Stadtfeld's tables mean by not listing a row.
_NEUTRAL = {"RHSP": 0.0, "ROLL2": 0.0, "ROLL3": 0.0, "HELIX": 0.0, "WORK": 0.0, "GENERATED": 1.0}
_ROLLING = {"UDIF": 1.0, "ROLL2": 0.0, "ROLL3": 0.0, "HELIX": 0.0}  # as a plunge cut prints them


def read_sheet(path: Path, cones: PairCones) -> tuple[Setups, Setups, tuple[Notice, ...]]:
    """The pinion's and the gear's set-ups, and warnings about the rows that had no effect or were assumed."""
    values = read_values(path)
    blanks = {Place("pair", "", symbol): value for symbol, value in pair_by_symbol(cones).items()} | {
        Place(member, "", symbol): value
        for member in MEMBERS
        for symbol, value in blank_by_symbol(getattr(cones, member)).items()
    }
    wanted = [place for member in MEMBERS for place in _settings_of(member, values)]
    _refuse_misplaced(values, {*blanks, *wanted})
    assumed = _assumed(values, wanted)
    values |= assumed
    identity = [Place(member, "", symbol) for member in MEMBERS for symbol in ("TEETH", "HAND")]
    _refuse_missing([place for place in (Place("pair", "", "FORMAT"), *identity, *wanted) if place not in values])
    for place in identity:
        _refuse_other_pair(place, values[place], blanks.pop(place))

    pinion, gear = (_setups(values, member, getattr(cones, member), cones.mean_normal_module) for member in MEMBERS)
    notices = [*_other_blank(values, blanks), *_idle_rows(values)]
    if assumed:
        rows = ", ".join(dict.fromkeys(f"{place.symbol} = {value:g}" for place, value in assumed.items()))
        notices.append(Notice("sheet-assumed", f"The sheet leaves out rows, which were taken as {rows}."))
    return pinion, gear, tuple(notices)


def _numbers(values: Values, member: str, flank: str) -> dict[str, float]:
    return {
        place.symbol: value
        for place, value in values.items()
        if place[:2] == (member, flank) and not isinstance(value, str)
    }


def _is_planed(values: Values, member: str) -> bool:
    """By the majority of the rows, so that one stray or missing row is the one that gets named."""
    tools = [row.tool for row in SETTINGS for flank in SIDES if Place(member, flank, row.symbol) in values]
    return tools.count("straight") > tools.count("rotary")


def _passes(values: Values, member: str) -> dict[int, list[str]]:
    """The flanks of each roughing pass that has a row, in order, and of the finishing ones under 0."""
    passes = {0: list(SIDES)}
    named = {parsed(place.flank) for place in values if place.member == member}
    for roughing, side in sorted(each for each in named if each and each[0]):
        passes.setdefault(roughing, []).append(flank_name(roughing, side))
    return passes


def _settings_of(member: str, values: Values) -> list[Place]:
    """A member's blades all have backs, or it leaves them and its roughing passes to be chosen."""
    tool = "straight" if _is_planed(values, member) else "rotary"
    flanks = [flank for flanks in _passes(values, member).values() for flank in flanks]
    whole = len(flanks) > 2 or any(Place(member, flank, symbol) in values for flank in flanks for symbol in BACK)
    rows = [row for row in SETTINGS if row.tool in ("any", tool) and (whole or row.symbol not in BACK)]
    return [Place(member, flank, row.symbol) for flank in flanks for row in rows]


def _refuse_misplaced(values: Values, expected: set[Place]) -> None:
    settings = {row.symbol for row in SETTINGS}
    for place in values:
        if place in expected or SYMBOLS[place.symbol].role in ("reported", "check", "format", "text"):
            continue
        if place.symbol not in settings:
            owner = "pair" if Place("pair", "", place.symbol) in expected else "pinion or gear"
            remedy = f"Give {owner} as its member, and no flank."
        elif place.member in MEMBERS and place.flank:
            remedy = "Delete it: it is a setting of the other kind of tool, rotating or straight."
        else:
            remedy = "Give pinion or gear as its member, and concave, convex or both as its flank."
        raise DesignError(KEY, f"The row {place} does not belong there.", remedy)


def _assumed(values: Values, wanted: list[Place]) -> dict[Place, float]:
    """Neutral values for the symbols that the whole sheet lacks. One lost row among four is a mistake."""
    absent = set(_NEUTRAL) - {place.symbol for place in values}
    if any(place.symbol == "UDIF" and value in (0, 1) for place, value in values.items()):
        absent.discard("GENERATED")  # a plunge cut, or a crown gear?
    roughed = any(place.flank.startswith("rough") for place in wanted)
    if roughed or not all(share_machine(*(_numbers(values, each, flank) for flank in SIDES)) for each in MEMBERS):
        absent.discard("WORK")  # between two set-ups, it decides the tooth's thickness
    return {place: _NEUTRAL[place.symbol] for place in wanted if place.symbol in absent}


def _listed(items: list[str]) -> str:
    more = f" and {len(items) - _MOST_NAMED} more" if len(items) > _MOST_NAMED else ""
    return ", ".join(items[:_MOST_NAMED]) + more


def _refuse_missing(missing: list[Place]) -> None:
    if missing:
        rows = _listed([f"{place} ({SYMBOLS[place.symbol].name})" for place in missing])
        remedy = "Add what is missing; the settings.csv that `bevelcad build` writes has every row."
        raise DesignError(KEY, f"The sheet lacks the row{'s' * (len(missing) > 1)} {rows}.", remedy)


def _refuse_other_pair(place: Place, given: float | str, designed: float | str) -> None:
    if isinstance(given, str):
        given = hand_in(given)
    if given != designed:
        key = "teeth" if place.symbol == "TEETH" else "pinion_hand"
        cause = f"The sheet's {place} is {shown(given).removesuffix('.0')}, but the design's is {designed}."
        raise DesignError(KEY, cause, f"Use this design's own sheet, or make {key} and the sheet agree.")


def _setups(values: Values, member: str, cones: MemberCones, module: float) -> Setups:
    (concave, convex), *roughing = (
        tuple(_setup(values, member, flank, cones, module) for flank in flanks)
        for flanks in _passes(values, member).values()
    )
    return Setups(concave, convex, roughing=tuple(roughing) if concave.top_width else None)


def _setup(values: Values, member: str, flank: str, cones: MemberCones, module: float) -> Setup:
    given = _numbers(values, member, flank)
    if given["GENERATED"] == 0:
        given |= _ROLLING
    for symbol, remedy in _senseless(given, cones, module):
        cause = (
            f"{member} {flank} {symbol} ({SYMBOLS[symbol].name}) cannot be {given[symbol]:.10g} {SYMBOLS[symbol].unit}"
        )
        raise DesignError(KEY, f"{cause.rstrip()}.", remedy)
    if given.get("UTEI"):
        given["UTEI"] = cones.teeth / round(cones.teeth / given["UTEI"])  # the ratio is exact; its print is not
    setup = from_symbols(given, SIDES[flank.rpartition("-")[2]], _is_planed(values, member))
    if setup.top_width and (flat := float(flat_width(setup))) < -_ROUNDED:
        raise DesignError(
            KEY,
            f"{member} {flank} TOP (Top width) cannot be {setup.top_width:.10g} mm: its two edge radii would overlap.",
            f"Give at least {setup.top_width - flat + 5e-5:.4f} mm, or a smaller EDGE or BACK_EDGE.",
        )
    # On a right-hand member the concave flank faces towards greater polar angle, whatever its spiral angle.
    mean = flank_cut(setup, first_touch(setup, cones.pitch, cones.mean_cone_distance))
    if flank not in SIDES and np.isnan(mean.radius):
        cause = f"The {member}'s {flank} blade never reaches the middle of the face."
        raise DesignError(KEY, cause, "Check its settings, or delete its rows.")
    if mean.normal[1] * setup.side * cones.hand < 0:
        raise DesignError(
            KEY,
            f"The settings of the {member}'s {flank} flank cut a tooth of the other hand than its HAND row says.",
            f"Check the sign of {'FACING' if setup.straight else 'W450'}, or change HAND and pinion_hand.",
        )
    return setup


def _senseless(given: dict[str, float], cones: MemberCones, module: float) -> Iterator[tuple[str, str]]:
    """The symbols whose values no machine or blade could have, each with its remedy."""
    far, slight = 1000 * cones.mean_cone_distance, 1e-5 * module
    limits = {
        **dict.fromkeys(("RCOW", "TZMM"), (slight, far)),
        **dict.fromkeys(("XSME", "TYMM", "TX2M", "TZ2M", "HELIX"), (-far, far)),
        **dict.fromkeys(("WAME", "FACING", "W450", "WYMM", "AWIM", "WORK"), (-720, 720)),
        **dict.fromkeys(("ROLL2", "ROLL3"), (-10, 10)),
        "ALFW": (-10, 70),
        "S890": (0, 10 * module),
        "TOP": (slight, 4 * module),
        "BACK": (-10, 70),
        "BACK_EDGE": (0, 2 * module),
        "EDGE": (min(slight, 1e-5), 2 * module),
        "WXMM": (-90, 90),
        "UDIF": (0.001, 100),
    }
    for symbol, (low, high) in limits.items():
        if not low <= given.get(symbol, low) <= high:
            yield symbol, f"Give a value from {low:.4g} to {high:.4g} {SYMBOLS[symbol].unit}".rstrip() + "."
    # An arc must reach the blade's tip, and the stroke the tooth's ends, before it turns back.
    to_tip = (max(given["S890"], module) + given["EDGE"]) / (1 - abs(math.sin(math.radians(given["ALFW"]))))
    for symbol, least in (("RHSP", to_tip), ("BOW", cones.face_width / 2)):
        if 0 < abs(given.get(symbol, 0)) <= least:
            yield symbol, f"Give 0 for a straight line, or a radius over {least:.4g} mm."
    if given["GENERATED"] not in (0, 1):
        yield "GENERATED", "Give 1 or 0."
    if given.get("UTEI"):
        groups = cones.teeth / given["UTEI"]
        if not 0.5 < groups < 1000 or abs(groups / round(groups) - 1) > 1e-4:
            yield "UTEI", f"Give 0, or {cones.teeth} teeth over a whole number of blade groups, to 6 decimals."


def _other_blank(values: Values, blanks: Values) -> Iterator[Notice]:
    differing = [
        f"{place} is {float(values[place]):.4f} {unit}, not {float(designed):.4f} {unit}"
        for place, designed in blanks.items()
        for unit in [SYMBOLS[place.symbol].unit]
        if place in values and abs(float(values[place]) - float(designed)) > _AGREED
    ]
    if differing:
        yield Notice(
            "sheet-blank",
            f"The sheet is for other blanks than the design's: its {_listed(differing)}. The design's blanks were cut.",
        )


def _idle_rows(values: Values) -> Iterator[Notice]:
    """Rows that were edited or typed in, and that change nothing."""
    for member, flank in dict.fromkeys(place[:2] for place in values):
        given, owner = _numbers(values, member, flank), f"{member} {flank}".strip()
        reported = [symbol for symbol in REPORTED if symbol in given]
        if reported and abs(sum(given[symbol] for symbol in reported) - given.get("CHECK", math.inf)) > _AGREED:
            yield Notice(
                "sheet-row-ignored",
                f"Among the sheet's {owner} rows {', '.join(reported)}, one was edited, added or removed. These only "
                "report a result, so the teeth do not follow them: edit the settings or the design instead.",
            )
        rolling = [symbol for symbol, neutral in _ROLLING.items() if given.get(symbol, 0) not in (0, neutral)]
        if rolling and given["GENERATED"] == 0:
            yield Notice(
                "sheet-row-ignored",
                f"The sheet's {owner} flank is plunge cut (GENERATED is 0), so {', '.join(rolling)} had no effect.",
            )
