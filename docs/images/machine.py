"""Draws machine.svg, the figure of docs/machine.md: python docs/images/machine.py"""

from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

TOOL, WORK, SETTING, FAINT = "#1f5fa8", "#777777", "#b3261e", "#999999"


def towards(degrees: float) -> complex:
    return complex(np.exp(1j * np.radians(degrees)))


def line(axes: Axes, *points: complex, color: str = FAINT, style: str = "-.", width: float = 0.7) -> None:
    axes.plot(np.real(points), np.imag(points), style, color=color, linewidth=width)


def label(axes: Axes, at: complex, text: str, color: str = SETTING) -> None:
    axes.text(at.real, at.imag, text, color=color, ha="center", va="center")


def arrow(axes: Axes, start: complex, end: complex, text: str, beside: complex, color: str = SETTING) -> None:
    style = {"arrowstyle": "->", "color": color, "shrinkA": 0, "shrinkB": 0, "linewidth": 0.9}
    axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=style)
    label(axes, (start + end) / 2 + beside, text, color)


def angle(axes: Axes, centre: complex, radius: float, start: float, end: float, text: str, beside: complex) -> None:
    arc = [centre + radius * towards(degrees) for degrees in np.linspace(start, end, 12)]
    line(axes, *arc, color=SETTING, style="-", width=0.9)
    arrow(axes, arc[-2], arc[-1], "", 0)
    label(axes, arc[6] + beside, text)


def frame(axes: Axes, title: str, right: str, up: str, length: float) -> None:
    axes.set_title(title, fontsize=10)
    arrow(axes, 0, length, right, length / 2 + 0.3, "black")
    arrow(axes, 0, length * 1j, up, (length / 2 + 0.3) * 1j, "black")


def shape(axes: Axes, corners: list[complex], color: str) -> None:
    axes.fill(np.real(corners), np.imag(corners), facecolor=color + "33", edgecolor=color)


def blade(axes: Axes) -> None:
    axes.set_title("Outside blade, in its own plane", fontsize=10)
    corner, lean, edge = 5 + 4j, 20, 0.9
    reference = corner + 3 * (np.tan(np.radians(lean)) - 1j)
    centre = corner - edge * (np.tan(np.radians(45 - lean / 2)) + 1j)
    rounding = [centre + edge * towards(degrees) for degrees in np.linspace(90, lean, 10)]
    rear, back, small = 3.3 + 4j, 14, 0.5
    pivot = rear + small * (np.tan(np.radians(45 - back / 2)) - 1j)
    behind = [pivot + small * towards(degrees) for degrees in np.linspace(180 - back, 90, 10)]
    line(axes, behind[0], rear, behind[-1], style=":")
    line(axes, rear + 0.55j, rear - 2.6j)
    arrow(axes, corner + 0.3j, rear + 0.3j, "TOP", 0.2j)
    angle(axes, rear, 2.4, 270, 270 - back, "BACK", 0.9)
    label(axes, 2.25 + 3.75j, "BACK_\nEDGE")
    shape(
        axes,
        [rear - 5 * (np.tan(np.radians(back)) + 1j), *behind, *rounding, reference + 2.13 * towards(lean - 90)],
        TOOL,
    )
    line(axes, -1j, 5.5j)
    line(axes, 1j, 8 + 1j)
    line(axes, rounding[0], corner, rounding[-1], style=":")
    line(axes, corner, corner + 1j, style="-")
    label(axes, -1.4j, "cutter axis", "black")
    label(axes, 1.2 + 0.65j, "reference plane", "black")
    arrow(axes, 4.9j, corner + 0.9j, "RCOW", 0.3j)
    arrow(axes, 1.3 + 1j, 1.3 + 4j, "S890", -0.6)
    arrow(axes, centre, centre + edge * towards(55), "EDGE", -0.5 - 0.7j)
    arrow(axes, reference, reference + 1.4, "a", 0.7 + 0.3j, "black")
    arrow(axes, reference, reference + 3j, "d", 1.8j, "black")
    angle(axes, reference, 2, 90, 90 + lean, "ALFW", 1.1)


def cradle(axes: Axes) -> None:
    frame(axes, "Cradle, seen from the work (from +Y)", "Z", "X", 7)
    centre = 4.6 * towards(50)
    axes.add_patch(Circle((centre.real, centre.imag), 2.6, fill=False, color=TOOL))
    arrow(axes, 0, centre, "TZMM", 0.9 + 0.1j)
    angle(axes, 0, 1.3, 0, 50, "W450 + q", 1.1 - 0.2j)
    line(axes, centre, centre + 3.3 * towards(50))
    arrow(axes, centre, centre + 2.1 * towards(115), "lean", -0.6 - 0.1j, TOOL)
    angle(axes, centre, 1.2, 50, 115, "WYMM", 0.2 + 0.45j)
    radial = towards(-15)
    line(axes, centre, centre + 2.5 * radial)
    arrow(axes, centre + 2.5 * radial, centre + (2.5 + 0.75j) * radial, "XSME", 0.8)
    line(axes, centre + (2.2 + 0.75j) * radial, centre + (2.8 + 0.75j) * radial, color=TOOL, style="-", width=3)
    angle(axes, centre, 3.1, 50, 75, "θ", 0.2 + 0.3j)
    line(axes, 1.3j, 7 + 1.3j, color=WORK)
    label(axes, 6 + 1.6j, "work axis", WORK)
    arrow(axes, 6.3, 6.3 + 1.3j, "TX2M", -0.7)


def cutter_and_work(axes: Axes, centre: complex, tilt: float, crossing: complex, root: float) -> None:
    outline = [-2.6 - 0.8j, 2.6 - 0.8j, 2.6 - 0.2j, 2.3 + 0.6j, 2 - 0.2j, -2 - 0.2j, -2.3 + 0.6j, -2.6 - 0.2j]
    shape(axes, [centre + 0.65 * point * towards(-tilt) for point in outline], TOOL)
    line(axes, centre - 1.2j * towards(-tilt), centre + 1.9j * towards(-tilt), color=TOOL)
    shape(axes, [crossing + point * towards(root) for point in (3.6 + 2.1j, 5 + 2.9j, 5 - 2.9j, 3.6 - 2.1j)], WORK)
    line(axes, crossing - towards(root), crossing + 6.4 * towards(root), color=WORK)
    axes.plot([crossing.real, centre.real], [crossing.imag, centre.imag], "o", color="black", markersize=3)


def side(axes: Axes) -> None:
    frame(axes, "Machine, seen from −X, with W450 + q = WYMM = 0", "Z", "Y", 6)
    centre, crossing = 3.6 + 0.7j, 1.4 * towards(45)
    cutter_and_work(axes, centre, 10, crossing, 45)
    arrow(axes, -0.15 + 0.15j, crossing - 0.15 + 0.15j, "TZ2M", 0.25 + 0.95j)
    arrow(axes, -1j, 3.6 - 1j, "TZMM", -0.3j)
    line(axes, 0, -1.2j, style="-")
    line(axes, 3.6 - 1.2j, 3.6 + 2.6j, style="-")
    line(axes, centre, 6.3 + 0.7j, style=":")
    arrow(axes, 5.8, 5.8 + 0.7j, "TYMM", 0.75 + 0.1j)
    angle(axes, centre, 1.6, 90, 80, "WXMM", -0.85 - 0.3j)
    line(axes, crossing + 5.5 * towards(45), crossing + 5.5 * towards(45) + 2, style="-")
    angle(axes, crossing + 5.5 * towards(45), 0.9, 0, 45, "γ = −90° − AWIM", 1.6)


def free_form(axes: Axes) -> None:
    frame(axes, "CNC axes, seen from −X", "Z", "Y", 6)
    centre = 2.6 - 1j
    cutter_and_work(axes, centre, 0, 0, 22)
    angle(axes, 0, 2.2, 0, 22, "B", 0.3)
    label(axes, centre - 0.9 + 0.65j, "(X, Y, Z)")
    label(axes, centre - 1.5j, "θ, C about +Y")
    arrow(axes, 5.2 * towards(22), 6.4 * towards(22), "A about this", 0.7 + 0.7j)
    label(axes, -0.5 - 0.7j, "crossing\npoint", "black")


def draw() -> Figure:
    figure = Figure((9, 8), layout="constrained")
    for axes, panel in zip(figure.subplots(2, 2).flat, (blade, cradle, side, free_form), strict=True):
        panel(axes)
        bottom = -3.3 if panel is free_form else -1.7
        axes.set(aspect="equal", xlim=(-1.2, 9), ylim=(bottom, 6.6 if panel is not cradle else 7.6))
        axes.set_axis_off()
    return figure


if __name__ == "__main__":
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "machine", "font.size": 9}):
        draw().savefig(Path(__file__).with_suffix(".svg"), metadata={"Date": None, "Creator": None})
