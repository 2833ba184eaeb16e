"""One written value as a number, flag, choice or text, within its key's limits."""

import os
import re
import unicodedata

from bevelcad.design.keys import Key
from bevelcad.design.quantities import LENGTH_UNITS, read_angle, read_number
from bevelcad.design.schema.teeth import FORMAT
from bevelcad.design.text import fold, shown
from bevelcad.errors import DesignError

LONGEST_TEXT = 200

FLAGS = dict.fromkeys(("true", "yes", "on"), True) | dict.fromkeys(("false", "no", "off", "none"), False)
_SYNONYMS = {
    "left": ("l", "lh", "lefthand", "lefthanded"),
    "right": ("r", "rh", "righthand", "righthanded"),
    "inch": ("in", "inches"),
    "mm": ("millimetre", "millimetres", "millimeter", "millimeters", "metric"),
    "face-milling": ("facemilled", "milling"),
    "face-hobbing": ("facehobbed",),
    "five-cut": ("5cut",),
    "tilted-root-line": ("trl",),
}


def within(key: Key, number: float, unit: str = "") -> float:
    if key.low <= number <= key.high:
        return number
    remedy = f"Give a value from {key.low:g} to {key.high:g}{unit}."
    if key.name.endswith("_crowning") and number > 0:
        remedy += ' Crowning is a length like any other: for 50 µm write 0.05 (mm) or "50 um".'
    raise DesignError(key.name, f"{number:.10g}{unit} is out of range.", remedy)


def as_length(key: Key, value: object, unit: float) -> float:
    return within(key, read_number(key.name, value, LENGTH_UNITS, unit), " mm")


def as_angle(key: Key, value: object, _unit: float) -> float:
    return within(key, read_angle(key.name, value), "°")


def as_number(key: Key, value: object, unit: float) -> float:
    """In the first of its key's units."""
    if key.name == "diametral_pitch" and (stub := re.fullmatch(r"(\d*\.\d+)/([\d.]+)", fold(str(value)))):
        remedy = f"For stub teeth write diametral_pitch={stub[1]} depth_pitch={stub[2]}."
        raise DesignError(key.name, f"{shown(value)} is not a number.", remedy)
    own = next(iter(key.units), "")
    if key.needs_unit and unit != 1 and not (isinstance(value, str) and value.rstrip(" .")[-1:].isalpha()):
        cause = f"In an inch design, {shown(value)} with no unit could be misread."
        raise DesignError(key.name, cause, f"Add one of {', '.join(key.units)}.")
    return within(key, read_number(key.name, value, key.units), f" {own}" * key.needs_unit)


def as_integer(key: Key, value: object, _unit: float) -> int:
    number = read_number(key.name, value)
    if not number.is_integer():
        raise DesignError(key.name, f"{shown(value)} is not a whole number.", "Give a whole number.")
    if key.name == "format" and number > FORMAT:
        raise DesignError(
            key.name,
            f"The design is in format {number:g}, and this version reads format {FORMAT}.",
            "Upgrade bevelcad.",
        )
    return int(within(key, number))


def as_flag(key: Key, value: object, _unit: float) -> bool:
    if isinstance(value, int) and value in (0, 1):
        return bool(value)
    flag = (FLAGS | {"1": True, "0": False}).get(fold(value)) if isinstance(value, str) else None
    if flag is None:
        raise DesignError(key.name, f"{shown(value)} is neither true nor false.", "Write true or false.")
    return flag


def as_choice(key: Key, value: object, _unit: float) -> str:
    word = re.sub(r"[\s_.'-]", "", fold(value)) if isinstance(value, str) else None
    for choice in key.choices:
        if word == choice.replace("-", "") or word in _SYNONYMS.get(choice, ()):
            return choice
    raise DesignError(key.name, f"{shown(value)} is not a choice.", f"Use one of: {', '.join(key.choices)}.")


def _line(key: Key, value: object) -> str:
    if not isinstance(value, str):
        raise DesignError(key.name, f"{shown(value)} is not text.", "Put it in quotes.")
    if any(unicodedata.category(letter) in ("Cc", "Cs", "Zl", "Zp") for letter in value):
        raise DesignError(
            key.name,
            f"{shown(value)} holds a line break, a control character or an undecodable byte.",
            "Give one line of plain text; in a file, put text with backslashes in 'single quotes'.",
        )
    return value.strip()


def as_text(key: Key, value: object, _unit: float) -> str | None:
    if isinstance(value, int | float) and not isinstance(value, bool):  # a part number, or a steel such as 8620
        value = shown(value)
    text = unicodedata.normalize("NFC", _line(key, value)).replace("\u00a0", " ")
    if len(text) > LONGEST_TEXT:
        raise DesignError(key.name, f"The text is over {LONGEST_TEXT} characters long.", "Shorten it.")
    return text or None


def as_path(key: Key, value: object, _unit: float) -> str | None:
    return _line(key, os.fspath(value) if isinstance(value, os.PathLike) else value) or None


def as_fit(key: Key, value: object, _unit: float) -> str | None:
    fit = _line(key, value).upper()
    if fit and not re.fullmatch(r"([A-HJKMNPR-VX-Z]|CD|EF|FG|JS|Z[ABC])([1-9]|1[0-8])", fit):
        raise DesignError(key.name, f"{shown(value)} is not an ISO 286 fit for a hole.", 'Write it like "H7".')
    return fit or None
