"""`bevelcad identify`."""

from typing import Annotated

import typer

from bevelcad.cli.common import AsJson, print_json
from bevelcad.errors import DesignError

_HELP = (
    "teeth=18,36 (one count if the mate is lost) and any member's outside_diameter, face_angle, root_angle and "
    "whole_depth, as in pinion.outside_diameter=51.01; face_width, shaft_angle and other design keys if known."
)


def identify(
    figures: Annotated[list[str], typer.Argument(metavar="MEASUREMENTS", help=_HELP, show_default=False)],
    as_json: AsJson = False,
) -> None:
    """Find an old gear's pitch and tooth system."""
    from bevelcad.design.read import parse_words
    from bevelcad.design.survey import read_survey
    from bevelcad.design.text import shown
    from bevelcad.synthesis import identify as catalogue

    source, words = parse_words(figures)
    if source is not None:
        raise DesignError("design", f"{shown(source)} is not a key=value word.", "Give the measurements as words.")
    found = catalogue.identify(read_survey(words))
    if as_json:
        print_json(found.summary())
        return
    print(f"{found.verdict}\n\nmisfit  design (a misfit of 1 is the error of a careful measurement)")
    for match in found.candidates:
        print(f"{match.misfit:6.1f}  {match.words}")
