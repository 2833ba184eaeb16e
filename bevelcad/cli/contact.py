"""`bevelcad contact`."""

import math
from typing import Annotated, Any

import typer

from bevelcad.cli.common import AsJson, Words, finish, load
from bevelcad.errors import DesignError


def _finite(parameter: typer.CallbackParam, value: float) -> float:
    if not math.isfinite(value):
        raise DesignError(parameter.opts[0], f"{value} is not a finite number.", "Give a number, such as 0.1.")
    return value


def _misalignment(unit: str, meaning: str) -> Any:
    return typer.Option(metavar=unit, help=meaning, callback=_finite, show_default=False)


def contact(
    design: Words,
    as_json: AsJson = False,
    pinion_axial: Annotated[float, _misalignment("MM", "Error in the pinion's mounting distance.")] = 0.0,
    gear_axial: Annotated[float, _misalignment("MM", "Error in the gear's mounting distance.")] = 0.0,
    offset: Annotated[float, _misalignment("MM", "Error in the offset.")] = 0.0,
    shaft_angle: Annotated[float, _misalignment("DEGREES", "Error in the shaft angle.")] = 0.0,
    marking: Annotated[float, typer.Option(metavar="MM", help="Thickness of the marking compound.")] = 0.00635,
    torque: Annotated[
        str | None, typer.Option(metavar="NM", help="Add the contact under this torque at the pinion; may have a unit.")
    ] = None,
) -> None:
    """Analyse the tooth contact, aligned or misaligned, and under load."""
    from bevelcad.cli.terminal import print_contact, progress

    with progress("Analysing the contact") as step:
        pair = load(design)
        errors = {"pinion_axial": pinion_axial, "gear_axial": gear_axial, "offset": offset, "shaft_angle": shaft_angle}
        summary = pair.summary(pair.contact(**errors, marking=marking, torque=torque, progress=step))
    if not as_json:
        print_contact(summary)
    finish(summary, as_json)
