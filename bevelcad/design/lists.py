"""The keys whose values have several parts."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from bevelcad.design.keys import Key
from bevelcad.design.scalars import FLAGS, as_angle, as_flag, as_integer, as_length
from bevelcad.design.text import fold, shown
from bevelcad.design.threads import thread_named
from bevelcad.errors import DesignError

MOST_SHAFT_STEPS = 20
MOST_BOLTS = 200
_SHAFT_FIT = re.compile(r"([a-hjkmnpr-v]|cd|ef|fg|js|z[abc]?)([1-9]|1[0-8])")


def as_list(key: Key, value: object, unit: float) -> object:
    """A value in a form of its key's own."""
    return _FORMS[key.name.rpartition(".")[2]](key, value, unit)


def as_two(key: Key, value: object, unit: float) -> tuple[float, float]:
    """Two lengths or two angles."""
    read, items = as_length if key.kind == "lengths" else as_angle, _items(value)
    if len(items) != 2:
        raise _misshapen(key, value, f"two {key.kind}, with a comma between them")
    return read(key, items[0], unit), read(key, items[1], unit)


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


def as_pair(key: Key, value: object, unit: float) -> tuple[int, int]:
    items = _items(value, ",x/:")
    if len(items) == 1 and isinstance(items[0], str):
        items = items[0].split()
    if len(items) != 2:
        raise _misshapen(key, value, f"two whole numbers, such as {'13,35' if key.name == 'teeth' else '9,5'}")
    return as_integer(key, items[0], unit), as_integer(key, items[1], unit)


def _is_flag(value: object) -> bool:
    return isinstance(value, bool) or (isinstance(value, str) and fold(value) in FLAGS)


def _keyway(key: Key, value: object, unit: float) -> bool | str | tuple[float, float]:
    if _is_flag(value):
        return as_flag(key, value, unit)
    if isinstance(value, str) and fold(value) in ("din", "ansi"):
        return fold(value)
    items = _items(value)
    if len(items) != 2:
        raise _misshapen(key, value, "true, false, din, ansi, or the width and the depth in the hub, such as [6, 2.8]")
    return as_length(key, items[0], unit), as_length(key, items[1], unit)


def _set_screw(key: Key, value: object, unit: float) -> bool | str:
    if _is_flag(value):
        return as_flag(key, value, unit)
    # A bare 1 may well mean true.
    thread = thread_named(value) if isinstance(value, str) and fold(value) != "1" else None
    if thread is None:
        raise _misshapen(key, value, 'true, false, or a thread from "M1.6" to "M24" or from "#2" to "1-8", as "1/4"')
    return thread.name


def _shaft(key: Key, value: object, unit: float) -> tuple[tuple[object, ...], ...] | None:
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
    fits = [[fold(str(fit)).strip("\"'") for fit in size[2:]] for size in sizes]
    fitting = all(len(fit) <= 1 and all(map(_SHAFT_FIT.fullmatch, fit)) for fit in fits)
    if len(sizes) > MOST_SHAFT_STEPS or any(len(size) < 2 for size in sizes) or not fitting:
        form = 'diameter, length and any ISO 286 fit, as [[30, 40], [25, 60, "k6"]] or 30x40,25x60xk6'
        raise _misshapen(key, value, f"up to {MOST_SHAFT_STEPS} steps of {form}")
    lengths = [(as_length(key, size[0], unit), as_length(key, size[1], unit)) for size in sizes]
    return tuple((*size, *fit) for size, fit in zip(lengths, fits, strict=True)) or None


def _bolts(key: Key, value: object, unit: float) -> int | tuple[int, float, float]:
    items = _items(value)
    if len(items) not in (1, 3):
        raise _misshapen(key, value, "a count, or count, hole diameter and circle diameter, such as [8, 9, 120]")
    count = as_integer(replace(key, low=1, high=MOST_BOLTS), items[0], unit)
    return count if len(items) == 1 else (count, as_length(key, items[1], unit), as_length(key, items[2], unit))


_FORMS: dict[str, Callable[[Key, object, float], object]] = {
    "keyway": _keyway,
    "set_screw": _set_screw,
    "shaft": _shaft,
    "bolts": _bolts,
}
