"""Rewrite the manual's tables that follow from the code: `python docs/tables.py`. A test holds that they are current.

Each stands between `<!-- NAME ARGUMENTS -->` and `<!-- end -->`.
"""

import re
from pathlib import Path

from bevelcad.design.keys import MEMBERS, Key, design_keys
from bevelcad.design.schema import MemberKeys
from bevelcad.sheet.symbols import SYMBOLS

PAGES = sorted(Path(__file__).parent.glob("*.md"))
_RANGES = {
    "length": " mm",
    "angle": "°",
    "number": "",
    "integer": "",
    "pair": ", each of two",
    "lengths": " mm, each of two",
    "angles": "°, each of two",
}
_FORMS = {"flag": "true, false", "text": "text", "path": "a path", "fit": "text"}


def _key_row(name: str, key: Key) -> tuple[str, ...]:
    if key.kind in _RANGES:
        values = f"{key.low:g} to {key.high:g}{_RANGES[key.kind] or ' ' + key.unit}".strip()
    else:
        values = ", ".join(f"`{choice}`" for choice in key.choices) if key.kind == "choice" else _FORMS.get(key.kind)
    return f"`{name}`", key.description, values or "[see below](#ways-to-write-a-value)", key.default


def keys(*topics: str) -> list[tuple[str, ...]]:
    """The keys of these modules of the schema. One that both members have stands once."""
    rows = {}
    for name, key in design_keys().items():
        table, _, last = name.rpartition(".")
        shown = f"member.{last}" if table in MEMBERS and last in MemberKeys.model_fields else name
        if key.topic in topics:
            rows[shown] = _key_row(shown, key)
    return [("Key", "Meaning", "Values", "Default"), *rows.values()]


def symbols(*names: str) -> list[tuple[str, ...]]:
    return [("Symbol", "Setting", "Meaning"), *((name, SYMBOLS[name].name, SYMBOLS[name].meaning) for name in names)]


def rows(*roles: str) -> list[tuple[str, ...]]:
    listed = ((role, ", ".join(row.symbol for row in SYMBOLS.values() if row.role == role)) for role in roles)
    return [("Role", "Symbols"), *listed]


def renewed(text: str) -> str:
    def table(match: re.Match[str]) -> str:
        head, *body = {"keys": keys, "symbols": symbols, "rows": rows}[match[1]](*match[2].split())
        lines = [f"| {' | '.join(row)} |" for row in (head, *body)]
        return "\n".join(
            [f"<!-- {match[1]} {match[2]} -->", lines[0], "|---" * len(head) + "|", *lines[1:], "<!-- end -->"]
        )

    return re.sub(r"<!-- (keys|symbols|rows) (.*?) -->\n.*?<!-- end -->", table, text, flags=re.DOTALL)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(renewed(page.read_text(encoding="utf-8")), encoding="utf-8")
