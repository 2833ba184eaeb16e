"""Reading a design from a file or an example, with overrides from words or keyword arguments."""

import os
import re
import shlex
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path

from bevelcad.design.catalogue import example_hint, example_text, find_example
from bevelcad.design.document import parse_document
from bevelcad.design.keys import TABLES, alternatives, design_keys
from bevelcad.design.quantities import INCH, LENGTH_UNITS
from bevelcad.design.rules import check_design
from bevelcad.design.scalars import LONGEST_TEXT
from bevelcad.design.schema import Request
from bevelcad.design.text import decode, fold, shown
from bevelcad.design.values import read_value
from bevelcad.errors import DesignError, Notice

LARGEST_FILE = 100_000  # bytes

_OTHER_NAMES = {
    "hand": "pinion_hand",
    "pinion.hand": "pinion_hand",
    "gear.hand": "pinion_hand",
    "cp": "circular_pitch",
    "dp": "diametral_pitch",
    "m": "module",
    "ratio": "teeth",
    "helix_angle": "spiral_angle",
    "z1": "teeth",
    "z2": "teeth",
}


def read_design(source: str | os.PathLike[str] | None = None, overrides: Mapping[str, object] | None = None) -> Request:
    """The request in a file or example, with `overrides` laid over it; None takes a key back to its default.

    Overrides may be nested or dotted. Their bare lengths are in their own `units`, or else in the source's.
    """
    name, values = ("", {}) if source is None else _read_source(source)
    changes = _read_table(overrides or {}, str(values.get("units") or "mm"), Path())
    given = {key for key, value in changes.items() if value is not None}
    replaced = {key for group in alternatives() if group & given for key in group}
    replaced |= {"doubts"} if "diametral_pitch" in replaced else set()
    kept = {key: value for key, value in values.items() if key not in replaced}
    return _assemble({key: value for key, value in (kept | changes).items() if value is not None}, name)


def parse_words(words: Iterable[str]) -> tuple[str | None, dict[str, object]]:
    """The source and the overrides in command-line words: a file or example, or none, then key=value words."""
    rest = list(words)
    rest[:1] = _split(rest[0]) if rest else []
    source = rest.pop(0) if rest and _names_source(rest) else None
    overrides: dict[str, object] = {}
    while rest:
        word = rest.pop(0)
        if "=" not in word and rest and rest[0].startswith("="):  # typed with spaces, as in a file
            word += rest.pop(0)
        if word.endswith("=") and rest and "=" not in rest[0]:
            word += rest.pop(0)
        key, equals, value = word.partition("=")
        if not equals:
            raise DesignError(
                "design",
                f"{shown(word)} is not a key=value word.",
                'Put the file or example first, and quote a value with spaces: teeth=13,35 "face_width=1.25 in".',
            )
        name = _key_name(key)
        if name in overrides:
            raise _given_twice(name)
        overrides[name] = re.sub(r"""^(["'])(.*)\1$""", r"\2", value.strip())
    return source, overrides


def _split(word: str) -> list[str]:
    """Several key=value words may come as one string, as `size` and `identify` list them."""
    if not os.path.isfile(word):  # noqa: PTH113
        with suppress(ValueError):
            parts = shlex.split(word)
            if len(parts) > 1 and all(
                _key_name(part.partition("=")[0]) in design_keys() and "=" in part for part in parts
            ):
                return parts
    return [word]


def _names_source(words: list[str]) -> bool:
    if "=" in words[0]:
        return os.path.isfile(words[0])  # noqa: PTH113 - unlike Path's, it never raises
    return not (words[1:] and words[1].startswith("="))


def _read_source(source: object) -> tuple[str, dict[str, object]]:
    """The default name and the values of a file or, where there is no such file, of an example."""
    if not isinstance(source, str | os.PathLike):
        raise DesignError("design", f"{shown(source)} is not a path.", "Give a file's path or an example's name.")
    if isinstance(source, str) and not os.path.isfile(source) and (example := find_example(source)):  # noqa: PTH113
        return example, _read_table(parse_document(example_text(example), example), "mm", Path())
    if isinstance(source, str) and len(words := _split(source)) > 1:
        return "", _read_table(parse_words(words)[1], "mm", Path())
    path = Path(source)
    label = _printable(path.name)
    table = parse_document(decode(_read_bytes(path), label), label)
    if not table:
        raise DesignError(label, "The file holds no keys.", "Give teeth and a size; `bevelcad new` prints a model.")
    return _printable(path.stem), _read_table(table, "mm", path.parent)


def _printable(name: str) -> str:
    return "".join(letter if letter.isprintable() else "_" for letter in name)[:LONGEST_TEXT].strip()


def _read_bytes(path: Path) -> bytes:
    try:
        with path.expanduser().open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        cause = f"There is no file or example {shown(str(path))}."
        raise DesignError("design", cause, f"Check the path. {example_hint(path.stem)}") from None
    except (OSError, ValueError, RuntimeError) as error:
        cause = f"{shown(str(path))} cannot be read: {getattr(error, 'strerror', error)}."
        raise DesignError("design", cause, "Give the path of a readable design file.") from None
    if len(data) > LARGEST_FILE:
        cause = f"{shown(str(path))} is over {LARGEST_FILE // 1000} kB, too large for a design file."
        raise DesignError("design", cause, "Give a TOML file like the one that `bevelcad new` prints.")
    return data


def _read_table(table: Mapping[str, object], units: str, folder: Path) -> dict[str, object]:
    """One source's values by dotted key, in mm and degrees, with its paths made absolute."""
    keys = design_keys()
    written = flattened(table)
    # A newer format explains any unknown key, so it is refused first.
    read_value(keys["format"], written.get("format"), 1)
    for name in written:
        if name not in keys:
            raise _unknown(name)
    unit = LENGTH_UNITS[str(read_value(keys["units"], written.get("units"), 1) or units)]
    values = {name: read_value(keys[name], value, unit) for name, value in written.items()}
    for name, path in values.items():
        if keys[name].kind == "path" and isinstance(path, str):
            values[name] = str((folder.expanduser() / os.path.expanduser(path)).absolute())  # noqa: PTH111
    if "diametral_pitch" in values:
        values["doubts"] = _stub_pitch(written["diametral_pitch"])
    return values


def _stub_pitch(pitch: object) -> tuple[Notice, ...]:
    """A slash makes a fraction here as in every number, but old gears write their stub pitch so."""
    if not isinstance(pitch, str) or not (match := re.fullmatch(r"(\d+)/(\d+)", fold(pitch))):
        return ()
    message = (
        f"The diametral pitch {match[0]} is read as a fraction, which is a module of "
        f"{INCH * int(match[2]) / int(match[1]):.4g}. For stub teeth write diametral_pitch={match[1]} "
        f"depth_pitch={match[2]}."
    )
    return (Notice("stub-pitch", message),)


def flattened(table: Mapping[str, object]) -> dict[str, object]:
    """Nested or dotted keys, however they are spelled, by their dotted names."""
    written: dict[str, object] = {}
    for name, value in _flatten(table):
        if name in written:
            raise _given_twice(name)
        written[name] = value
    return written


def _flatten(table: Mapping[str, object]) -> Iterator[tuple[str, object]]:
    for key, value in table.items():
        name = _key_name(key)
        if name not in TABLES:
            yield name, value
        elif isinstance(value, Mapping):
            yield from ((f"{name}.{_key_name(inner)}", item) for inner, item in value.items())
        elif value is not None:
            some = ", ".join([key for key in design_keys() if key.startswith(f"{name}.")][:3])
            raise DesignError(name, f"It is a table of keys, not {shown(value)}.", f"Give its keys, such as {some}.")


def _key_name(key: object) -> str:
    return re.sub(r"[\s-]+", "_", fold(str(key)))


def _given_twice(name: str) -> DesignError:
    return DesignError(_printable(name), "It is given twice.", "Keep one of the two.")


def _unknown(name: str) -> DesignError:
    keys = design_keys()
    name = _printable(name)
    table, _, last = name.rpartition(".")
    namesakes = [key for key in keys if key.endswith(f".{last}")]
    if name in _OTHER_NAMES:
        remedy = f"Did you mean {_OTHER_NAMES[name]}?"
    elif table and last in keys:
        remedy = f"Write {last} on its own; in a file it goes above the first [table]."
    elif close := namesakes or get_close_matches(name, keys, n=1):
        remedy = f"Did you mean {' or '.join(close)}?"
    else:
        remedy = "`bevelcad new` lists every key."
    return DesignError(name or "design", "There is no such key.", remedy)


def _assemble(values: dict[str, object], name: str) -> Request:
    teeth = values.get("teeth")
    if not isinstance(teeth, tuple):
        raise DesignError(
            "teeth", "The numbers of teeth are not given.", "Give the pinion's and the gear's, such as teeth=13,35."
        )
    tables: dict[str, dict[str, object]] = {"": {"name": name or f"{teeth[0]}x{teeth[1]}"}}
    for key, value in values.items():
        table, _, last = key.rpartition(".")
        tables.setdefault(table, {})[last] = value
    design = Request.model_validate(tables.pop("") | tables)
    check_design(design)
    return design
