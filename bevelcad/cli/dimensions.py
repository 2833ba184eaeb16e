"""What `check` prints, in the design's units."""

from collections.abc import Mapping
from typing import Any

from bevelcad.cli.terminal import dotted, plain_console, print_table
from bevelcad.cutting.setup import SIDES
from bevelcad.design.keys import MEMBERS, design_keys
from bevelcad.design.quantities import INCH
from bevelcad.sheet.symbols import SYMBOLS
from bevelcad.sheet.write import in_units

_NO_LENGTHS = ("teeth", "hand", "angle", "count", "fit_residual")
# Each line of the screen, with the member's figures that it shows.
_LINES = {
    "teeth, hand": ("teeth", "hand"),
    "spiral angle": ("spiral_angle",),
    "pitch angle": ("pitch_angle",),
    "face, root angle": ("face_angle", "root_angle"),
    "pitch diameter": ("pitch_diameter",),
    "outside diameter": ("outside_diameter",),
    "outer cone distance": ("outer_cone_distance",),
    "face width": ("face_width",),
    "outer addendum, dedendum": ("outer_addendum", "outer_dedendum"),
    "mean chordal thickness": ("chordal_thickness",),
    "mounting distance": ("mounting_distance",),
    "crown to crossing": ("crown_to_crossing",),
    "total length": ("total_length",),
    "bore": ("bore", "bore_shape", "bore_flat"),
    "hub diameter, length": ("hub_diameter", "hub_length"),
    "keyway width, floor": ("keyway.width", "keyway.floor"),
    "bolts, hole, circle": ("bolts.count", "bolts.diameter", "bolts.circle"),
}


def print_main(summary: Mapping[str, Any]) -> None:
    """One screen: what a housing or an order needs."""
    design = summary["design"]
    inch, straight = design["units"] == "inch", design["process"] == "straight"

    def shown(name: str, value: object) -> str:
        if not isinstance(value, float):
            return str(value)
        return f"{value:z.2f}" if name.endswith("angle") else f"{value / INCH:z.4f}" if inch else f"{value:z.3f}"

    kind = "hypoid" if design["offset"] else "spiral bevel" if design["spiral_angle"] else "Zerol bevel"
    cut = ["straight bevel"] if straight else [kind, design["process"].replace("-", " "), design["method"]]
    cut += ["Formate" * design["formate"], design["system"] and f"{design['system']} system"]
    size = "diametral_pitch" if inch else "module"
    pair = [f"{size.replace('_', ' ')} {design[size]:.6g}", f"shaft angle {design['shaft_angle']:g}"]
    pair += [f"offset {shown('', design['offset'])}"] * bool(design["offset"])
    pair += [f"pressure angle {design['pressure_angle']:g}", f"backlash {shown('', summary['pair']['backlash'])}"]
    print(f"{design['name']}: {', '.join(filter(None, cut))}\n{', '.join(pair)}\n")

    rows = [[f"({'inches' if inch else 'mm'} and degrees)", *MEMBERS]]
    members = [_figures(summary[member], design[member]) for member in MEMBERS]
    for label, names in _LINES.items():
        label, names = ("teeth", names[:1]) if straight and "hand" in names else (label, names)
        cells = [", ".join(shown(name, figures[name]) for name in names if name in figures) for figures in members]
        if any(cells) and not (straight and label == "spiral angle"):
            rows.append([label, *cells])
    width = max(len(cell) for row in rows for cell in row[1:]) + 3
    for label, pinion, gear in rows:
        print(f"{label:<25}{pinion:>{width}}{gear:>{width}}".rstrip())
    if "rating" in summary:
        print(f"\n{summary['rating']['verdict']}")


def _figures(figures: Mapping[str, Any], keys: Mapping[str, Any]) -> dict[str, object]:
    body = {key: keys[key] or None for key in ("bore", "bore_shape", "bore_flat", "hub_diameter", "hub_length")}
    return dotted({**figures, **body})


def print_measured(summary: Mapping[str, Any]) -> None:
    """Two lines for each measured member."""
    for member, figures in summary.get("measured", {}).items():
        spiral, pressure = (
            " / ".join(f"{figures[flank][f'{angle}_angle_error']:+z.3f}°" for flank in SIDES)
            for angle in ("spiral", "pressure")
        )
        print(
            f"\nMeasured {member}: the fitted flanks leave {figures['remainder']:.1f} µm RMS of {figures['points']} "
            f"points.\nFrom the design, concave / convex: spiral angle {spiral}, pressure angle {pressure}; "
            f"thickness {figures['thickness_error'] * 1e3:+z.0f} µm."
        )


def print_everything(summary: Mapping[str, Any]) -> None:
    """Every key, figure and setting."""
    units, console = summary["design"]["units"], plain_console()

    def lengths(value: Any) -> Any:
        if isinstance(value, list):
            return [lengths(item) for item in value]
        return in_units(value, "mm", units)[0] if isinstance(value, float) else value

    def figures(values: Mapping[str, Any]) -> dict[str, object]:
        return {name: value if name.endswith(_NO_LENGTHS) else lengths(value) for name, value in dotted(values).items()}

    keys = {
        name: lengths(value) if design_keys()[name].kind in ("length", "lengths", "list") else value
        for name, value in dotted(summary["design"]).items()
    }
    decimals = 5 if units == "inch" else 4
    print_table(console, "Design", {"value": keys}, str, decimals)
    print_table(console, "Pair", {"value": figures(summary["pair"])}, decimals=decimals)
    blanks = {
        member: figures({name: value for name, value in summary[member].items() if name not in (*SIDES, "ends")})
        for member in MEMBERS
    }
    print_table(console, "Blanks", blanks, decimals=decimals)
    print_table(console, "Tooth ends", {member: figures(summary[member]["ends"]) for member in MEMBERS}, str, decimals)
    for member in MEMBERS:
        settings: dict[str, dict[str, object]] = {flank: {} for flank in SIDES}
        for flank in SIDES:
            for symbol, value in summary[member][flank].items():
                value, unit = in_units(value, SYMBOLS[symbol].unit or "", units)
                settings[flank][f"{symbol}  {SYMBOLS[symbol].name}" + f" ({unit})" * bool(unit)] = value
        print_table(console, f"{member.title()} settings", settings, str, decimals=7)
