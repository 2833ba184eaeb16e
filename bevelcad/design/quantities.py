"""Numbers, lengths and angles as people type them."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real

from bevelcad.design.text import fold, shown
from bevelcad.errors import DesignError

INCH = 25.4
LENGTH_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "um": 0.001, "in": INCH, "inch": INCH, "inches": INCH, '"': INCH}
_ANGLE_UNITS = {"°": 1.0, "deg": 1.0, "degree": 1.0, "degrees": 1.0, "rad": math.degrees(1)}

_DECIMAL = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_JOINT = r" ?[-.*/·⋅ ] ?"  # within a unit such as lbf-ft
_PLAIN = re.compile(rf"(?P<number>[+-]?{_DECIMAL}(?:e[+-]?\d+)?) *(?P<unit>[a-z°\"]*|[a-z]+{_JOINT}[a-z]+)", re.ASCII)
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -])?(\d+)/([1-9]\d*) *([a-z\"]*)", re.ASCII)
_SEXAGESIMAL = re.compile(rf"([+-]?)(\d+) *° *({_DECIMAL}) *'(?: *({_DECIMAL}) *(?:\"|''))?", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def read_number(key: str, value: object, units: Mapping[str, float] | None = None, bare: float = 1.0) -> float:
    """A finite number, scaled by the factor of its unit, or by `bare` if it has none."""
    if isinstance(value, str):
        number, unit = _split(key, value)
    elif isinstance(value, Real | Decimal) and not isinstance(value, bool):
        number, unit = _as_float(value), ""
    else:
        raise DesignError(key, f"{shown(value)} is not a number.", "Give one number, such as 2.5.")
    unit = re.sub(_JOINT, "", unit)
    factors = {re.sub(_JOINT, "", fold(name)): factor for name, factor in (units or {}).items()} | {"": bare}
    if unit not in factors:
        remedy = f"Use one of {', '.join(units)}, or no unit." if units else "Give a plain number."
        raise DesignError(key, f"{shown(value)} has a unit that does not fit here.", remedy)
    if factors[unit] != 1:
        number = float(f"{number * factors[unit]:.15g}")  # so that 3 in is 76.2, not 76.19999999999999
    if not math.isfinite(number):
        raise DesignError(key, f"{shown(value)} is not a finite number.", "Give a number, such as 2.5.")
    return number


def read_angle(key: str, value: object) -> float:
    """Degrees, from a number or from degrees, minutes and seconds."""
    if isinstance(value, str) and (match := _SEXAGESIMAL.fullmatch(fold(value))):
        degrees, minutes, seconds = (read_number(key, part or 0) for part in match.groups()[1:])
        if max(minutes, seconds) >= 60:
            raise DesignError(key, f"{shown(value)} has 60 or more minutes or seconds.", "Write it like 26°57'30\".")
        return (-1 if match[1] == "-" else 1) * (degrees + minutes / 60 + seconds / 3600)
    return read_number(key, value, _ANGLE_UNITS)


def _as_float(value: Real | Decimal) -> float:
    try:
        return float(value)
    except (OverflowError, ValueError):
        return math.inf


def _split(key: str, value: str) -> tuple[float, str]:
    text = fold(value)
    if match := _FRACTION.fullmatch(text):
        sign, whole, numerator, denominator, unit = match.groups()
        if float(numerator) < float(denominator):  # 11/4 is more likely a mistyped 1 1/4 than 2.75
            return (-1 if sign == "-" else 1) * (float(whole or 0) + float(numerator) / float(denominator)), unit
    if not (match := _PLAIN.fullmatch(text)):
        raise DesignError(
            key, f"{shown(value)} is not a number.", 'Give one such as 2.5, or "default" to have it chosen.'
        )
    digits = match["number"]
    if _THOUSANDS.fullmatch(digits):
        raise DesignError(
            key,
            f"The comma in {shown(value)} could mark decimals or thousands.",
            f"Write {digits.replace(',', '.')} or {digits.replace(',', '')}.",
        )
    return float(digits.replace(",", ".")), match["unit"]
