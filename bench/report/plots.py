"""Draws series of points as SVG, with a logarithmic vertical axis."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.sax.saxutils import escape

WIDTH, HEIGHT = 760, 400
LEFT, RIGHT, TOP, BOTTOM = 76, 600, 44, 326
# Okabe and Ito's colours, which stay distinct for colour-blind readers.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555", "#56b4e9"]
DASHES = ["none", "7 3", "none", "2 3", "none", "7 3", "2 3"]

Scale = Callable[[float], float]


@dataclass
class Plot:
    title: str
    x_label: str
    y_label: str
    series: dict[str, list[tuple[float, float]]] = field(default_factory=dict)
    # If any are given, x indexes these. Otherwise the horizontal axis is logarithmic too.
    categories: list[str] = field(default_factory=list)
    joined: bool = True
    # Lets a series keep its colour in a plot that lacks those before it.
    first_style: int = 0

    def add(self, name: str, x: float | str, y: float) -> None:
        if isinstance(x, str):
            if x not in self.categories:
                self.categories.append(x)
            x = self.categories.index(x)
        elif x <= 0:
            return
        if y > 0:
            self.series.setdefault(name, []).append((x, y))


def text(x: float, y: float, words: str, anchor: str = "middle", angle: int = 0, size: int = 12) -> str:
    place = f"translate({x:.1f} {y:.1f}) rotate({angle})"
    return f'<text transform="{place}" text-anchor="{anchor}" font-size="{size}">{escape(words)}</text>'


def grid_line(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="#ddd"/>'


def log_axis(values: list[float], start: float, end: float) -> tuple[Scale, list[tuple[float, str]]]:
    """A scale over whole decades, and a labelled tick at each."""
    low = math.floor(math.log10(min(values)))
    high = max(math.ceil(math.log10(max(values))), low + 1)

    def scale(value: float) -> float:
        return start + (end - start) * (math.log10(value) - low) / (high - low)

    plain = low >= -2 and high <= 6
    return scale, [(scale(10.0**k), f"{10**k:,}" if plain else f"1e{k}") for k in range(low, high + 1)]


def category_axis(names: list[str]) -> tuple[Scale, list[tuple[float, str]]]:
    def scale(index: float) -> float:
        return LEFT + (RIGHT - LEFT) * (index + 0.5) / len(names)

    return scale, [(scale(index), name) for index, name in enumerate(names)]


def draw_series(plot: Plot, index: int, name: str, points: list[tuple[float, float]]) -> list[str]:
    """The series, in picture coordinates, and its line of the legend."""
    style_index = (plot.first_style + index) % len(COLOURS)
    colour = COLOURS[style_index]
    legend_y = TOP + 8 + 22 * index
    parts = [text(RIGHT + 46, legend_y + 4, name, "start")]
    if plot.joined:
        path = "L".join(f"{x:.1f} {y:.1f}" for x, y in points)
        style = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{DASHES[style_index]}"'
        parts.append(f'<path d="M{path}M{RIGHT + 12} {legend_y}h28" {style}/>')
    for x, y in [*points, (RIGHT + 26, legend_y)]:
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{3 if plot.joined else 4}" fill="{colour}"/>')
    return parts


def svg(plot: Plot) -> str:
    xs, ys = zip(*(point for points in plot.series.values() for point in points))
    to_x, x_ticks = category_axis(plot.categories) if plot.categories else log_axis(list(xs), LEFT, RIGHT)
    to_y, y_ticks = log_axis(list(ys), BOTTOM, TOP)
    crowded = any(7 * len(label) > (RIGHT - LEFT) / len(x_ticks) for _, label in x_ticks)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" width="{WIDTH}"'
        f' height="{HEIGHT}" font-family="sans-serif" fill="#222">',
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>',
        text(LEFT, 24, plot.title, "start", size=15),
        text((LEFT + RIGHT) / 2, HEIGHT - (8 if crowded else 28), plot.x_label),
        text(16, (TOP + BOTTOM) / 2, plot.y_label, angle=-90),
    ]
    for x, label in x_ticks:
        parts.append(grid_line(x, TOP, x, BOTTOM))
        parts.append(text(x + 8, BOTTOM + 14, label, "end", -25) if crowded else text(x, BOTTOM + 18, label))
    for y, label in y_ticks:
        parts += [grid_line(LEFT, y, RIGHT, y), text(LEFT - 6, y + 4, label, "end")]
    for index, (name, points) in enumerate(plot.series.items()):
        # Lone dots stand side by side, so that none hides another.
        shift = 0 if plot.joined else 7 * (index - (len(plot.series) - 1) / 2)
        parts += draw_series(plot, index, name, [(to_x(x) + shift, to_y(y)) for x, y in points])
    return "\n".join([*parts, "</svg>\n"])
