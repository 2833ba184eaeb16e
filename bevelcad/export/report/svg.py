"""SVG elements as text. They keep to SVG Tiny 1.2, which Qt shows too: no style sheets and no clipping."""

import math
from collections.abc import Iterable
from html import escape

import numpy as np

from bevelcad.arrays import Floats

INK, MUTED, RULE = "#1f2933", "#5b6773", "#d5dbe1"


def document(width: int, height: float, title: str, elements: Iterable[str]) -> str:
    size = f'width="{width}" height="{math.ceil(height)}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {math.ceil(height)}" role="img" '
        f'font-family="sans-serif" font-size="12"><title>{escape(title)}</title><rect {size} fill="#fff"/>'
        f"{''.join(elements)}</svg>"
    )


def line(points: Floats | list[tuple[float, float]], colour: str, width: float = 1, **more: str) -> str:
    """A line through points (n, 2), broken wherever one is NaN."""
    steps = _steps(np.asarray(points, float))
    return _path(steps, fill="none", stroke=colour, stroke_width=f"{width:g}", **more)


def area(loops: Iterable[Floats], fill: str, stroke: str = "none", **more: str) -> str:
    """A filled shape; a loop inside another is a hole."""
    return _path("".join(f"{_steps(loop)}Z" for loop in loops), fill=fill, stroke=stroke, fill_rule="evenodd", **more)


def box(x: float, y: float, width: float, height: float, fill: str, stroke: str = "none") -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{fill}" stroke="{stroke}"/>'


def dot(x: float, y: float, **more: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4.5" fill="#fff" stroke="{INK}" stroke-width="2"{_attributes(more)}/>'


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = MUTED) -> str:
    """Words whose middle height is at `y`."""
    return f'<text x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'


def shade(colours: Floats, share: float) -> str:
    """The colour at a share of the way along rows of red, green and blue."""
    stops = np.linspace(0, 1, len(colours))
    return "#" + "".join(f"{round(np.interp(share, stops, channel)):02x}" for channel in colours.T)


def round_step(span: float, most: int) -> float:
    """The least of 1, 2 or 5 times a power of ten that covers `span` in at most this many steps."""
    power = 10.0 ** math.floor(math.log10(span / most))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power * most >= span * (1 - 1e-9))


def ticks(low: float, high: float, most: int) -> Floats:
    """Round figures from `low` to `high`."""
    step = round_step(high - low, most)
    return np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1, dtype=np.float64) * step


def figure(value: float) -> str:
    return f"{value:zg}".replace("-", "−")


def _steps(points: Floats) -> str:
    known = np.isfinite(points.sum(1))
    joined = np.append(False, known[:-1])[known]
    return "".join(
        f"{'L' if on else 'M'}{x:.1f} {y:.1f}" for on, (x, y) in zip(joined, points[known].tolist(), strict=True)
    )


def _path(steps: str, **attributes: str) -> str:
    return f'<path d="{steps}" stroke-linejoin="round"{_attributes(attributes)}/>' if steps else ""


def _attributes(attributes: dict[str, str]) -> str:
    return "".join(f' {name.rstrip("_").replace("_", "-")}="{escape(value)}"' for name, value in attributes.items())
