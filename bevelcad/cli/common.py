"""What the commands share: their arguments, and how they end."""

import json
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bevelcad.errors import Notice

if TYPE_CHECKING:
    from bevelcad.pair import Pair

Words = Annotated[
    list[str],
    typer.Argument(
        metavar="DESIGN",
        help="A design file or an example's name, key=value words (teeth=13,35 module=3), or both in that order.",
        show_default=False,
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON alone, in mm and degrees.")]


def load(words: list[str]) -> "Pair":
    from bevelcad.design.read import parse_words, read_design

    source, overrides = parse_words(words)
    # Refuses bad input before the numerical libraries load, and before a key can clash with a parameter of `Pair`.
    read_design(source, overrides)
    from bevelcad.pair import Pair

    return Pair(source, **overrides)


def warn(code: str, message: str) -> None:
    print(f"warning [{code}]: {message}", file=sys.stderr)


def print_json(summary: Mapping[str, Any]) -> None:
    print(json.dumps(summary, indent=2, allow_nan=False))


def finish(summary: Mapping[str, Any], as_json: bool) -> None:
    if as_json:
        print_json(summary)
    sys.stdout.flush()
    for warning in summary["warnings"]:
        notice = Notice(**warning).in_units(summary["design"]["units"])
        warn(notice.code, notice.message)
