"""Markdown tables of figures."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from plots import Plot
from results import Figures

METHODS = {
    "sleve": "Sleve",
    "fcl": "FCL",
    "fcl-1e-4": "FCL 1e-4",
    "fcl-1e-3": "FCL 1e-3",
    "gimpact-1e-3": "GImpact 1e-3",
    "opencascade": "OpenCascade",
    "embree-1e-4": "Embree 1e-4",
}


@dataclass
class Section:
    """Paragraphs and tables of Markdown, and plots by file name."""

    blocks: list[str] = field(default_factory=list)
    plots: dict[str, Plot] = field(default_factory=dict)


def label(name: str) -> str:
    return METHODS.get(name, name)


def plain(words: str) -> str:
    """Keeps a case's name from being read as Markdown."""
    return re.sub(r"[\\`*_<>\[\]|&]", r"\\\g<0>", words)


def number(value: float | None) -> str:
    """To three significant digits."""
    if value is None:
        return ""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    if abs(value) < 0.01:
        return re.sub(r"e-0", "e-", f"{value:.1e}")
    rounded = float(f"{value:.3g}")
    return f"{rounded:,.{max(0, 2 - math.floor(math.log10(abs(rounded))))}f}"


def count(value: float | None) -> str:
    return "" if value is None else f"{value:,.0f}"


def ratio(other: Figures | None, base: Figures | None, key: str = "median") -> str:
    if not other or not base or key not in other or not base.get(key):
        return ""
    value = other[key] / base[key]
    return f"{value:.2g}×" if value < 0.1 else f"{number(value)}×"


def wrong(figures: Figures) -> str:
    if "wrong" not in figures:
        return ""
    return f"{count(figures['wrong'])} of {count(figures.get('judged', figures['queries']))}"


def table(header: list[str], rows: Iterable[list[str]], names: int = 1) -> str:
    """The first `names` columns are text, set to the left. A column with nothing in it is left out."""
    body = [[plain(cell) for cell in row] for row in rows]
    if not body:
        return ""
    kept = [k for k in range(len(header)) if any(row[k] for row in body)]
    widths = {k: max(3, *(len(row[k]) for row in [header, *body])) for k in kept}
    rule = ["-" * (widths.get(k, 1) - 1) + ("-" if k < names else ":") for k in range(len(header))]

    def line(row: list[str]) -> str:
        return f"| {' | '.join(row[k].ljust(widths[k]) if k < names else row[k].rjust(widths[k]) for k in kept)} |"

    return "\n".join(map(line, [header, rule, *body]))
