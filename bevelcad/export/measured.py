"""Measurements and corrections as plain values: deviations in µm, other lengths in mm, angles in degrees."""

import math
from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import numpy as np

from bevelcad.cutting.inspection import FlankDeviations, Inspection, Outlier
from bevelcad.cutting.setup import SIDES, Setup
from bevelcad.sheet.order import one_pass
from bevelcad.sheet.symbols import SYMBOLS, by_symbol

if TYPE_CHECKING:
    from bevelcad.synthesis.measured.cancel import Corrected
    from bevelcad.synthesis.measured.correction import CorrectedPair

_UNCHANGED = 1e-9  # the sheet's last decimal


def measured_figures(inspections: Iterable[Inspection]) -> dict[str, Any]:
    """The summary's `measured`, by member."""
    return {
        each.member: {
            "points": each.points,
            "outliers": _outliers(each.outliers),
            **{name: getattr(each, name) * 1e3 for name in ("remainder", "scatter", "spacing")},
            "thickness_error": each.thickness,
            **{flank: _flank(getattr(each, flank)) for flank in SIDES},
        }
        for each in inspections
    }


def correction_figures(pair: "CorrectedPair") -> dict[str, Any]:
    return {
        "design": pair.nominal.design.model_dump(mode="json"),
        "warnings": [asdict(notice) for notice in pair.notices],
        "correction": {each.name: _correction(each) for each in pair.members},
    }


def _micrometres(value: float) -> float | None:
    return value * 1e3 if math.isfinite(value) else None


def _outliers(outliers: Iterable[Outlier]) -> list[dict[str, Any]]:
    return [{"line": each.line, "flank": each.flank, "distance": _micrometres(each.distance)} for each in outliers]


def _flank(flank: FlankDeviations) -> dict[str, Any]:
    return {
        "spiral_angle_error": math.degrees(flank.spiral_angle),
        "pressure_angle_error": math.degrees(flank.pressure_angle),
        "rms": float(np.sqrt(np.nanmean(flank.grid**2))) * 1e3,
        "deviations": [[_micrometres(value) for value in column] for column in flank.grid.tolist()],
    }


def _correction(member: "Corrected") -> dict[str, Any]:
    concave, convex = map(_changes, member.cut_from, member.setups)
    symbols = [symbol for symbol in SYMBOLS if symbol in concave or symbol in convex]
    by_flank = {symbol: {"concave": concave.get(symbol, 0.0), "convex": convex.get(symbol, 0.0)} for symbol in symbols}
    return {
        "before": member.before * 1e3,
        "after": member.after * 1e3,
        "changes": concave if one_pass(*member.cut_from) else by_flank,
        "root_shift": member.root_shift,
        "outliers": _outliers(member.outliers),
        **{flank: by_symbol(setup) for flank, setup in zip(SIDES, member.setups, strict=True)},
    }


def _changes(old: Setup, new: Setup) -> dict[str, float]:
    before = by_symbol(old)
    changes = {
        symbol: math.remainder(value - before[symbol], 360) if SYMBOLS[symbol].unit == "deg" else value - before[symbol]
        for symbol, value in by_symbol(new).items()
    }
    return {symbol: change for symbol, change in changes.items() if abs(change) > _UNCHANGED}
