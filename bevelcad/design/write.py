"""A design as a file, and its name as a folder."""

import json
import re
import textwrap
import unicodedata
from collections.abc import Container

from bevelcad.design.keys import Key, design_keys
from bevelcad.design.quantities import INCH, read_number
from bevelcad.design.schema import PairKeys

_LENGTH_KINDS = ("length", "lengths", "list")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_STARTER = {"teeth": "[13, 35]", "module": "3"}


def design_to_toml(design: PairKeys, without: Container[str] = ()) -> str:
    """A design file that reads back as exactly this design."""
    lines: list[str] = []
    for key in design_keys().values():
        value = design.value(key.name)
        if value is not None and key.name not in without:
            value = f"{value!r} {next(iter(key.units))}" if key.needs_unit else value
            inches = design.units == "inch" and key.kind in _LENGTH_KINDS
            lines += [*_heading(key, lines), f"{key.name.rpartition('.')[2]} = {_toml(value, inches)}"]
    return "\n".join(lines) + "\n"


def starter_file() -> str:
    """A design file with the two required keys, and every other one as a comment."""
    lines = [
        "# A bevelcad design. Only teeth and one size are required.",
        "# Lengths are in mm and angles in degrees. To set a key, remove its # and give it a value.",
    ]
    for key in design_keys().values():
        name = key.name.rpartition(".")[2]
        choices = f" One of: {', '.join(key.choices)}." if key.choices else ""
        default = "" if name in _STARTER else f" Default: {key.default}."
        lines += [*_heading(key, lines), ""]
        lines += [f"# {line}" for line in textwrap.wrap(f"{key.description}.{choices}{default}", 100)]
        lines.append(f"{name} = {_STARTER[name]}" if name in _STARTER else f"# {name} =")
    return "\n".join(lines) + "\n"


def folder_name(name: str) -> str:
    """One harmless path component, on any system, that resembles `name`."""
    kept = "".join(letter if unicodedata.category(letter)[0] in "LMN" or letter in "._" else "-" for letter in name)
    folder = re.sub("-+", "-", kept).strip(".-")[:60].rstrip(".-") or "design"
    return f"_{folder}" if _WINDOWS_DEVICE.fullmatch(folder) else folder


def _heading(key: Key, lines: list[str]) -> list[str]:
    table = key.name.rpartition(".")[0]
    return ["", f"[{table}]"] if table and f"[{table}]" not in lines else []


def _toml(value: object, inches: bool) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(_toml(item, inches) for item in value)}]"
    if isinstance(value, float) and inches:
        rounded = round(float(value) / INCH, 8)
        return repr(rounded) if read_number("", rounded, bare=INCH) == value else f'"{float(value)!r} mm"'
    return json.dumps(value, ensure_ascii=False)
