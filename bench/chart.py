"""The speed of each simulator against seq, as bars on a logarithmic scale."""
from __future__ import annotations

import math
from typing import Mapping
from xml.sax.saxutils import escape

COLOURS = ["#999999", "#56b4e9", "#0072b2", "#009e73", "#e69f00", "#cc79a7", "#d55e00", "#000000"]
LEFT, PLOT_WIDTH, BAR, TOP = 280, 480, 14, 56


def speed_chart(speeds: Mapping[str, Mapping[str, float]]) -> str:
    """`speeds` maps a circuit, and then a simulator, to its speed as a multiple of seq's."""
    values = [speed for row in speeds.values() for speed in row.values()] + [0.5, 2]
    low, high = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))
    simulators = list(dict.fromkeys(name for row in speeds.values() for name in row))
    height = TOP + sum(len(row) + 1 for row in speeds.values()) * BAR

    def x_of(speed: float) -> float:
        return LEFT + PLOT_WIDTH * (math.log10(speed) - low) / (high - low)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + PLOT_WIDTH + 60}" height="{height}" '
             'font-family="sans-serif" font-size="11"><rect width="100%" height="100%" fill="white"/>',
             '<text x="10" y="20" font-size="14">Speed of the whole process, as a multiple of seq\'s</text>']
    for power in range(low, high + 1):
        x = x_of(10.0 ** power)
        parts.append(f'<path d="M{x:.1f} {TOP - 8}V{height}" stroke="{"#ddd" if power else "#000"}"/>'
                     f'<text x="{x:.1f}" y="{TOP - 14}" text-anchor="middle">{10.0 ** power:g}×</text>')
    y = TOP
    for circuit, row in speeds.items():
        parts.append(f'<text x="10" y="{y + 10}" font-weight="bold">{escape(circuit)}</text>')
        for name, speed in row.items():
            start, end = sorted((x_of(1), x_of(speed)))
            colour = COLOURS[simulators.index(name) % len(COLOURS)]
            parts.append(f'<text x="{LEFT - 10}" y="{y + 10}" text-anchor="end">{escape(name)}</text>'
                         f'<rect x="{start:.1f}" y="{y}" width="{end - start:.1f}" height="{BAR - 2}" fill="{colour}"/>'
                         f'<text x="{end + 4:.1f}" y="{y + 10}">{speed:.3g}×</text>')
            y += BAR
        y += BAR
    return "\n".join(parts + ["</svg>\n"])
