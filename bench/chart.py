"""Draws ratios as a bar chart in SVG."""

import math
from html import escape

ROW_HEIGHT = 22
LEFT = 170
TOP = 48
PLOT_WIDTH = 480
INK = "#24292f"


def text(x: float, y: float, content: str, anchor: str = "start", weight: str = "normal") -> str:
    return (f'<text x="{x:.1f}" y="{y}" text-anchor="{anchor}" font-weight="{weight}" '
            f'fill="{INK}">{escape(content)}</text>')


def bar_chart(title: str, ratios: dict[str, float], summary: tuple[str, float]) -> str:
    """One bar for each ratio, then the summary's, with a line at 1."""
    bars = [*sorted(ratios.items(), key=lambda bar: bar[1]), summary]
    scale = PLOT_WIDTH / max(1.5, math.ceil(max(ratios.values()) * 2) / 2)
    bottom = TOP + ROW_HEIGHT * len(bars)
    width, height = LEFT + PLOT_WIDTH + 60, bottom + 28

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
             f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="13">',
             f'<rect width="{width}" height="{height}" fill="white"/>',
             text(12, 26, title, weight="bold"),
             f'<path d="M{LEFT + scale:.1f} {TOP - 6}V{bottom}" stroke="{INK}" '
             'stroke-dasharray="4 3"/>',
             text(LEFT + scale, bottom + 16, "C = 1", "middle")]
    for row, (name, ratio) in enumerate(bars):
        y = TOP + ROW_HEIGHT * row
        colour, weight = ("#0a3069", "bold") if row == len(ratios) else ("#54aeff", "normal")
        parts += [text(LEFT - 8, y + 13, name, "end", weight),
                  f'<rect x="{LEFT}" y="{y}" width="{ratio * scale:.1f}" height="16" '
                  f'fill="{colour}"/>',
                  text(width - 12, y + 13, f"{ratio:.2f}", "end", weight)]
    return "\n".join([*parts, "</svg>", ""])
