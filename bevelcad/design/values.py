"""From what was written for one key to the value that the schema holds, within its limits."""

from collections.abc import Callable

from bevelcad.design import lists, scalars
from bevelcad.design.keys import Key
from bevelcad.design.schema.about import Kind
from bevelcad.design.text import fold
from bevelcad.errors import DesignError

LONGEST_VALUE = 1000  # characters

_READERS: dict[Kind, Callable[[Key, object, float], object]] = {
    "length": scalars.as_length,
    "angle": scalars.as_angle,
    "number": scalars.as_number,
    "integer": scalars.as_integer,
    "flag": scalars.as_flag,
    "choice": scalars.as_choice,
    "text": scalars.as_text,
    "path": scalars.as_path,
    "fit": scalars.as_fit,
    "pair": lists.as_pair,
    "lengths": lists.as_two,
    "angles": lists.as_two,
    "list": lists.as_list,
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
