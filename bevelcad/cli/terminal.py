"""Tables and progress for the command line. Nothing here is read as markup."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

if TYPE_CHECKING:
    from bevelcad.export.rating import Table as TextTable

_SIDES = ("drive", "coast")
_CONTACT_SYMBOLS = {
    "transmission_error": "transmission error (µrad)",
    "ease_off": "ease-off (µm)",
    "position": "position (along face, up profile)",
    "backlash": "backlash (mm)",
    "windup": "wind-up (µrad)",
    "pressure": "pressure (MPa)",
    "root_stress": "root stress (MPa)",
    "along": "its place along the face",
    "height": "its height above the root (mm)",
}


@contextmanager
def progress(first_step: str) -> Iterator[Callable[[str], None]]:
    """Yield a function that shows the step in hand, on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda _step: None
        return
    with Console(stderr=True).status(Text(first_step)) as status:
        yield lambda step: status.update(Text(step))


def print_contact(summary: Mapping[str, Any]) -> None:
    """The figures of a contact analysis."""
    console, contact = plain_console(), summary["contact"]
    console.print(Text.assemble((summary["design"]["name"], "bold"), "  (mm and degrees)"))
    print_table(console, "Contact", {side: dotted(contact[side]) for side in _SIDES}, _contact_label)
    others = dotted({key: value for key, value in contact.items() if key not in _SIDES})
    print_table(console, "Mesh", {"value": others}, _contact_label)
    if loaded := summary.get("loaded"):
        sides = {side: dotted(loaded[side]) for side in _SIDES}
        print_table(console, f"Under {loaded['torque']:.4g} N m", sides, _contact_label, decimals=2)


def plain_console() -> Console:
    return Console(markup=False, emoji=False, highlight=False)


def _words(key: str) -> str:
    return key.replace("_", " ").replace(".", ": ")


def _contact_label(key: str) -> str:
    first, dot, rest = key.partition(".")
    return _words(_CONTACT_SYMBOLS.get(first, first) + dot + _CONTACT_SYMBOLS.get(rest, rest))


def dotted(values: Mapping[str, Any]) -> dict[str, object]:
    """Nested figures by dotted key, without those that do not apply."""
    flat: dict[str, object] = {}
    for key, value in values.items():
        if isinstance(value, Mapping):
            flat |= {f"{key}.{inner}": item for inner, item in dotted(value).items()}
        elif value is not None:
            flat[key] = value
    return flat


def _cell(value: object, decimals: int) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:z.{decimals}f}".rstrip("0").rstrip(".")
    if isinstance(value, list | tuple):
        return f"[{', '.join(_cell(item, decimals) for item in value)}]"
    return str(value)


def print_table(
    console: Console,
    title: str,
    columns: Mapping[str, Mapping[str, object]],
    label: Callable[[str], str] = _words,
    decimals: int = 4,
) -> None:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    # Folded, never cut short: a figure with digits missing would be misread.
    table.add_column(title, overflow="fold")
    for heading in columns:
        table.add_column(heading, justify="right", overflow="fold")
    for key in dict.fromkeys(key for column in columns.values() for key in column):
        table.add_row(label(key), *(_cell(column.get(key, ""), decimals) for column in columns.values()))
    if table.row_count:
        console.print()
        console.print(table)


def print_text_table(console: Console, text: "TextTable") -> None:
    title, *headings = text.headings
    columns = {heading: {row[0]: row[at] for row in text.rows} for at, heading in enumerate(headings, 1)}
    print_table(console, title, columns, str)
