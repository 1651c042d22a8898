"""Marks as SVG. It takes a millisecond, which is what keeps the sliders quick."""

import math
from html import escape

from .marks import GRID, INK, MUTED, PAPER, WIDTH, Box, Chart, Dot, Line, Mark

THEMED = {
    INK: f"var(--jp-ui-font-color0,{INK})",
    MUTED: f"var(--jp-ui-font-color2,{MUTED})",
    GRID: f"var(--jp-border-color2,{GRID})",
    PAPER: f"var(--jp-layout-color0,{PAPER})",
    None: "none",
}


def to_svg(chart: Chart) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {chart.height:g}" '
        f'role="img" aria-label="{escape(chart.alt)}">'
        f"{''.join(map(_element, chart.marks))}</svg>"
    )


def hatching(box: Box) -> list[tuple[tuple[float, float], tuple[float, float]]]:
    """Diagonal strokes across a box. An SVG pattern would need an id unique in the page."""
    strokes = []
    for d in range(4, math.ceil(box.width + box.height), 7):
        left, right = max(0, d - box.height), min(d, box.width)
        strokes.append(((box.x + left, box.y + d - left), (box.x + right, box.y + d - right)))
    return strokes


def _style(fill: str | None, stroke: str | None = None, thickness: float = 1) -> str:
    edge = f";stroke:{THEMED.get(stroke, stroke)};stroke-width:{thickness:g}" if stroke else ""
    return f'style="fill:{THEMED.get(fill, fill)}{edge}"'


def _element(mark: Mark) -> str:
    if isinstance(mark, Box):
        tip = f"<title>{escape(mark.tip)}</title>" if mark.tip else ""
        svg = (
            f'<rect x="{mark.x:.1f}" y="{mark.y:.1f}" width="{mark.width:.2f}" '
            f'height="{mark.height:.1f}" {_style(mark.fill, mark.edge, mark.thickness)}>'
            f"{tip}</rect>"
        )
        if mark.hatched:
            path = "".join(f"M{a:.1f} {b:.1f}L{c:.1f} {d:.1f}" for (a, b), (c, d) in hatching(mark))
            svg += f'<path d="{path}" {_style(None, MUTED)}/>'
        return svg
    if isinstance(mark, Line):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in mark.points)
        dashes = ' stroke-dasharray="6 4"' if mark.dashed else ""
        return f'<polyline points="{points}"{dashes} {_style(None, mark.colour, mark.thickness)}/>'
    if isinstance(mark, Dot):
        style = _style(PAPER if mark.hollow else mark.colour, mark.colour, 1.5)
        return f'<circle cx="{mark.x:.1f}" cy="{mark.y:.1f}" r="{mark.radius:g}" {style}/>'
    bold = ' font-weight="bold"' if mark.bold else ""
    return (
        f'<text x="{mark.x:.1f}" y="{mark.y + 0.35 * mark.size:.1f}" font-size="{mark.size:g}" '
        f'text-anchor="{mark.anchor}" pointer-events="none"{bold} {_style(mark.colour)}>'
        f"{escape(mark.text)}</text>"
    )
