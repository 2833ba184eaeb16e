"""A rating as plain values for JSON, and as the tables that the terminal and the report show."""

import math
from dataclasses import asdict
from typing import Any, NamedTuple

from bevelcad.design.keys import design_keys
from bevelcad.design.quantities import INCH
from bevelcad.design.schema.load import POWER_UNITS, STRESS_UNITS, TORQUE_UNITS
from bevelcad.strength.geometry import FLANKS
from bevelcad.strength.iso import MEMBERS, minimum_safeties
from bevelcad.strength.verdict import METHOD, Rating

_IMPERIAL = {
    "N": ("lbf", TORQUE_UNITS["lbf in"] * 1e3 / INCH),
    "N m": ("lbf in", TORQUE_UNITS["lbf in"]),
    "kW": ("hp", POWER_UNITS["hp"]),
    "MPa": ("ksi", STRESS_UNITS["ksi"]),
}
_ASSUMED_UNITS = {
    "hours": "h",
    "oil_viscosity": "ISO VG",
    "temperature": "°C",
    **dict.fromkeys(("contact_limit", "root_limit", "elastic_modulus"), "MPa"),
}
SIGNS = (
    "A positive axial or radial force pushes its member out of mesh; a negative one pulls it in, so its bearings must "
    "hold it both ways. The tangential force opposes the driver's turning. When the gear drives, the same rotation "
    "loads the other flank."
)


class Table(NamedTuple):
    """Text, ready to show. Each row starts with its label."""

    headings: list[str]
    rows: list[list[str]]


def rating_summary(rating: Rating) -> dict[str, Any]:
    duty, (flank, check) = rating.duty, rating.limit
    minimums = minimum_safeties(rating.geometry, rating.makes)
    figures: dict[str, Any] = {
        "edition": rating.edition,
        "method": METHOD,
        "holds": rating.holds,
        "indicative": rating.indicative,
        "verdict": rating.verdict,
        "limit": {"flank": flank, "member": check.member, "failure": check.failure},
        "flanks": list(rating.required),
        "torque": duty.torque,
        "speed": duty.speed,
        "power": duty.torque * duty.speed * math.pi / 30_000,
        "max_torque": rating.max_torque,
        "assumed": dict(rating.assumed),
        "notes": list(rating.notes),
    }
    for member, make, (contact, root) in zip(MEMBERS, rating.makes, minimums, strict=True):
        figures[member] = {
            "material": make.material.name,
            "description": make.material.description,
            "least_contact_safety": contact,
            "least_root_safety": root,
        }
    for flank, side in rating.flanks.items():
        figures[flank] = {name: value for name, value in asdict(side).items() if name != "checks"}
    return figures


def in_units(value: float, unit: str, inch: bool) -> tuple[str, str]:
    """A figure and its unit, in pounds and inches for an inch design."""
    unit, factor = _IMPERIAL[unit] if inch and unit in _IMPERIAL else (unit, 1.0)
    return rounded(value / factor), unit


def rounded(value: float, figures: int = 4) -> str:
    """To so many significant figures, but with every whole digit and no exponent."""
    decimals = min(max(figures - 1 - math.floor(math.log10(abs(value) or 1)), 0), 9)
    text = f"{value:z.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def load_line(figures: dict[str, Any], inch: bool = False) -> str:
    torque, most = (" ".join(in_units(figures[key], "N m", inch)) for key in ("torque", "max_torque"))
    power = " ".join(in_units(figures["power"], "kW", inch))
    return f"At the pinion: {torque} at {rounded(figures['speed'])} rpm, or {power}. Greatest torque: {most}."


def strength_table(figures: dict[str, Any], inch: bool = False) -> Table:
    sides = [figures[flank] for flank in FLANKS]
    rows = []
    for key, label in (("contact_safety", "Pitting safety"), ("root_safety", "Root safety")):
        for member in MEMBERS:
            cells = (safety(side[member][key]) for side in sides)
            rows.append([f"{label}, {member} (at least {figures[member][f'least_{key}']:.1f})", *cells])
    rows.append(_row(f"Contact stress, {figures['edition']} edition", "MPa", sides, "contact_stress", inch))
    rows += [
        _row(f"Root stress, {name}", "MPa", [side[name] for side in sides], "root_stress", inch) for name in MEMBERS
    ]
    rows.append(_row("Greatest torque", "N m", sides, "max_torque", inch))
    rows.append(["Efficiency of the mesh, roughly (%)", *(f"{100 * side['efficiency']:.1f}" for side in sides)])
    return Table(["Strength", *(flank if flank in figures["flanks"] else f"({flank})" for flank in FLANKS)], rows)


def safety(factor: float | None) -> str:
    """Rounded down, as in the verdict."""
    return "not rated" if factor is None else f"{math.floor(100 * factor) / 100:.2f}"


def force_table(figures: dict[str, Any], inch: bool = False) -> Table:
    sides = [figures[flank] for flank in FLANKS]
    rows = [["Driving pinion, seen from its back", *(side["pinion_rotation"] for side in sides)]]
    for member in MEMBERS:
        for direction in ("tangential", "axial", "radial"):
            label = f"{member.capitalize()}, {direction}"
            rows.append(_row(label, "N", [side[member] for side in sides], f"{direction}_force", inch))
    return Table(["Forces", *FLANKS], rows)


def assumed_tables(figures: dict[str, Any], inch: bool = False) -> list[Table]:
    """By the keys that would replace them."""
    load: list[list[str]] = []
    members = {"material": [figures[member]["description"] for member in MEMBERS]}
    for key, value in figures["assumed"].items():
        table, _, name = key.partition(".")
        length = design_keys()[key].kind == "length"
        text, unit = (rounded(1e3 * value, 3), "µm") if length else in_units(value, _ASSUMED_UNITS.get(name, ""), inch)
        if table == "load":
            load.append([f"{key} ({unit})" if unit else key, text])
        else:
            members.setdefault(f"{name} ({unit})" if unit else name, ["", ""])[MEMBERS.index(table)] = text
    tables = [
        Table(["Assumed", "value"], load),
        Table(["Assumed", *MEMBERS], [[label, *cells] for label, cells in members.items()]),
    ]
    return [table for table in tables if table.rows]


def sizes_table(pairs: list[dict[str, Any]], inch: bool = False) -> Table:
    """From the summaries of sized pairs."""
    unit, length = ("in", INCH) if inch else ("mm", 1.0)
    size = ("Diametral pitch", "diametral_pitch") if inch else ("Module", "module")
    rows = [[label, *(rounded(pair[key]) for pair in pairs)] for label, key in (("Ratio", "ratio"), size)]
    for label, key in (("Gear's pitch diameter", "gear_pitch_diameter"), ("Face width", "face_width")):
        rows.append([f"{label} ({unit})", *(rounded(pair[key] / length) for pair in pairs)])
    for label, key in (("Least pitting safety", "contact_safety"), ("Least root safety", "root_safety")):
        rows.append([label, *(safety(pair[key]) for pair in pairs)])
    rows.append(_row("Greatest torque", "N m", pairs, "max_torque", inch))
    return Table(["Teeth", *("/".join(map(str, pair["teeth"])) for pair in pairs)], rows)


def factor_table(figures: dict[str, Any]) -> Table:
    sides = [figures[flank]["factors"] for flank in FLANKS]
    rows = [[symbol, *(rounded(side[symbol], 5) for side in sides)] for symbol in sides[0]]
    return Table(["Factors (mm, degrees, N, MPa; 1 pinion, 2 gear)", *FLANKS], rows)


def _row(label: str, unit: str, columns: list[dict[str, float]], key: str, inch: bool) -> list[str]:
    cells = [in_units(column[key], unit, inch) for column in columns]
    return [f"{label} ({cells[0][1]})", *(text for text, _ in cells)]
