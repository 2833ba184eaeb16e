"""Filling the report's template. Everything but our own SVG is escaped on the way in."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from bevelcad.design.keys import design_keys
from bevelcad.export.report import assembly, deviations
from bevelcad.export.report.plots import ease_off_svg, motion_svg, pattern_svg
from bevelcad.export.report.scene import scene
from bevelcad.sheet.symbols import SETTINGS
from bevelcad.synthesis.gearset import Gearset


def page(gearset: Gearset, figures: dict[str, Any]) -> str:
    """The page for a gearset and its summary."""
    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["deviations"] = deviations.section(gearset.inspections)
    environment.globals["assembly"] = assembly.section(gearset)
    environment.filters["shown"] = _shown
    meshing = gearset.meshing
    plots = {
        name: {
            "ease_off": Markup(ease_off_svg(meshing, side)),
            "motion": Markup(motion_svg(meshing, side)),
            "pattern": Markup(pattern_svg(meshing, side)),
        }
        for name, side in (("drive", meshing.drive), ("coast", meshing.coast))
    }
    keys = [(key, gearset.design.value(key.name)) for key in design_keys().values()]
    if "rating" in figures:
        from bevelcad.export.report.rating import section

        figures = {**figures, "rating_section": section(gearset, figures["rating"])}
    if "loaded" in figures:
        from bevelcad.export.report.loaded import loaded_section

        figures = {**figures, "under_load": loaded_section(gearset, figures["loaded"]["torque"])}
    template = environment.get_template("report.html")
    return template.render(figures, plots=plots, keys=keys, symbols=SETTINGS, scene=scene(meshing, gearset.members))


def _shown(value: object, decimals: int | None = None) -> str:
    """A number to so many decimals, or else to seven figures; a dash for what does not apply."""
    match value:
        case None:
            return "–"
        case bool():
            return "yes" if value else "no"
        case float():
            return format(value, "z.7g" if decimals is None else f"z.{decimals}f")
        case list() | tuple():
            return f"[{', '.join(_shown(item, decimals) for item in value)}]"
    return str(value)
