"""From what was written for one key to the value that the schema holds, within its limits."""

import os
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace

from bevelcad.design.keys import Key
from bevelcad.design.quantities import LENGTH_UNITS, read_angle, read_number
from bevelcad.design.schema.about import Kind
from bevelcad.design.schema.teeth import FORMAT
from bevelcad.design.text import fold, shown
from bevelcad.errors import DesignError

LONGEST_VALUE = 1000  # characters
LONGEST_TEXT = 200
MOST_SHAFT_STEPS = 20
MOST_BOLTS = 200

_FLAGS = dict.fromkeys(("true", "yes", "on"), True) | dict.fromkeys(("false", "no", "off", "none"), False)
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


def read_value(key: Key, value: object, unit: float) -> object:
    """The value in mm and degrees, or None if it is not given. A bare length counts `unit` mm."""
    if hasattr(value, "tolist"):  # numpy's scalars and arrays
        value = value.tolist()
    if isinstance(value, str):
        if len(value) > LONGEST_VALUE:
            raise DesignError(key.name, f"The value is over {LONGEST_VALUE} characters long.", "Shorten it.")
        if key.kind != "text" and fold(value) == "default":
            return None
    return None if value is None else _READERS[key.kind](key, value, unit)


def _within(key: Key, number: float, unit: str = "") -> float:
    if key.low <= number <= key.high:
        return number
    remedy = f"Give a value from {key.low:g} to {key.high:g}{unit}."
    if key.name.endswith("_crowning") and number > 0:
        remedy += ' Crowning is a length like any other: for 50 µm write 0.05 (mm) or "50 um".'
    raise DesignError(key.name, f"{number:.10g}{unit} is out of range.", remedy)


def _length(key: Key, value: object, unit: float) -> float:
    return _within(key, read_number(key.name, value, LENGTH_UNITS, unit), " mm")


def _angle(key: Key, value: object, _unit: float) -> float:
    return _within(key, read_angle(key.name, value), "°")


def _number(key: Key, value: object, _unit: float) -> float:
    return _within(key, read_number(key.name, value, key.units))


def _integer(key: Key, value: object, _unit: float) -> int:
    number = read_number(key.name, value)
    if not number.is_integer():
        raise DesignError(key.name, f"{shown(value)} is not a whole number.", "Give a whole number.")
    if key.name == "format" and number > FORMAT:
        raise DesignError(
            key.name,
            f"The design is in format {number:g}, and this version reads format {FORMAT}.",
            "Upgrade bevelcad.",
        )
    return int(_within(key, number))


def _flag(key: Key, value: object, _unit: float) -> bool:
    if isinstance(value, int) and value in (0, 1):
        return bool(value)
    flag = (_FLAGS | {"1": True, "0": False}).get(fold(value)) if isinstance(value, str) else None
    if flag is None:
        raise DesignError(key.name, f"{shown(value)} is neither true nor false.", "Write true or false.")
    return flag


def _choice(key: Key, value: object, _unit: float) -> str:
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


def _text(key: Key, value: object, _unit: float) -> str | None:
    if isinstance(value, int | float) and not isinstance(value, bool):  # a part number, or a steel such as 8620
        value = shown(value)
    text = unicodedata.normalize("NFC", _line(key, value)).replace("\u00a0", " ")
    if len(text) > LONGEST_TEXT:
        raise DesignError(key.name, f"The text is over {LONGEST_TEXT} characters long.", "Shorten it.")
    return text or None


def _path(key: Key, value: object, _unit: float) -> str | None:
    return _line(key, os.fspath(value) if isinstance(value, os.PathLike) else value) or None


def _fit(key: Key, value: object, _unit: float) -> str | None:
    fit = _line(key, value).upper()
    if fit and not re.fullmatch(r"([A-HJKMNPR-VX-Z]|CD|EF|FG|JS|Z[ABC])([1-9]|1[0-8])", fit):
        raise DesignError(key.name, f"{shown(value)} is not an ISO 286 fit for a hole.", 'Write it like "H7".')
    return fit or None


def _items(value: object, separators: str = ",x") -> Sequence[object]:
    """A list's items. In text, semicolons separate if there are any, so that commas can mark decimals."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str):
        text = fold(value).strip("[]() ")
        return re.split(";" if ";" in text else f"[{separators}]", text)
    return value if isinstance(value, list | tuple) else [value]


def _misshapen(key: Key, value: object, form: str) -> DesignError:
    return DesignError(key.name, f"{shown(value)} is not in the form that this key takes.", f"Give {form}.")


def _pair(key: Key, value: object, unit: float) -> tuple[int, int]:
    items = _items(value, ",x/:")
    if len(items) == 1 and isinstance(items[0], str):
        items = items[0].split()
    if len(items) != 2:
        raise _misshapen(key, value, f"two whole numbers, such as {'13,35' if key.name == 'teeth' else '9,5'}")
    return _integer(key, items[0], unit), _integer(key, items[1], unit)


def _keyway(key: Key, value: object, unit: float) -> bool | tuple[float, float]:
    if isinstance(value, bool) or (isinstance(value, str) and fold(value) in _FLAGS):
        return _flag(key, value, unit)
    items = _items(value)
    if len(items) != 2:
        raise _misshapen(key, value, "true, false, or the width and the depth in the hub, such as [6, 2.8]")
    return _length(key, items[0], unit), _length(key, items[1], unit)


def _shaft(key: Key, value: object, unit: float) -> tuple[tuple[float, float], ...] | None:
    steps: Sequence[object]
    if isinstance(value, str):
        text = fold(value)
        # 30x40,25x60 or 30,40;25,60 or [[30,40],[25,60]]
        steps = _items(text, ",") if "x" in text or ";" in text else re.split(r"[\])] *, *[\[(]", text)
    else:
        steps = _items(value)
        if steps and all(len(_items(step)) == 1 for step in steps):
            steps = [steps]
    sizes = [_items(step, "x" if isinstance(step, str) and "x" in fold(step) else ",") for step in steps]
    if len(sizes) > MOST_SHAFT_STEPS or any(len(size) != 2 for size in sizes):
        raise _misshapen(
            key, value, f"up to {MOST_SHAFT_STEPS} steps of diameter and length, as [[30, 40], [25, 60]] or 30x40,25x60"
        )
    return tuple((_length(key, size[0], unit), _length(key, size[1], unit)) for size in sizes) or None


def _bolts(key: Key, value: object, unit: float) -> int | tuple[int, float, float]:
    items = _items(value)
    if len(items) not in (1, 3):
        raise _misshapen(key, value, "a count, or count, hole diameter and circle diameter, such as [8, 9, 120]")
    count = _integer(replace(key, low=1, high=MOST_BOLTS), items[0], unit)
    return count if len(items) == 1 else (count, _length(key, items[1], unit), _length(key, items[2], unit))


_READERS: dict[Kind, Callable[[Key, object, float], object]] = {
    "length": _length,
    "angle": _angle,
    "number": _number,
    "integer": _integer,
    "flag": _flag,
    "choice": _choice,
    "text": _text,
    "path": _path,
    "fit": _fit,
    "pair": _pair,
    "keyway": _keyway,
    "shaft": _shaft,
    "bolts": _bolts,
}
