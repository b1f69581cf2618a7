"""The four panels of a scaling study as SVG: a bar for each run."""
import math
from html import escape

from scaling_run import Run

COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#f0e442", "#bbbbbb", "#555555", "#8c6d31"]
LEFT, TOP, HEIGHT, PITCH, SLOT = 70, 80, 190, 300, 44


def text(x: float, y: float, words: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {style}>{escape(words)}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{colour}"/>'


def ticks(largest: float) -> list[float]:
    power = 10 ** math.floor(math.log10(largest / 5))
    step = next(factor * power for factor in (1, 2, 5, 10) if largest <= 5 * factor * power)
    return [i * step for i in range(math.ceil(largest / step) + 1)]


def panel(title: str, runs: list[Run], stacks: list[list[float]], width: float) -> list[str]:
    marks = ticks(max(1e-6, *(math.fsum(stack) for stack in stacks)))
    scale, slot = HEIGHT / marks[-1], width / len(runs)
    parts = [text(width / 2, -14, title, style='font-weight="bold"')]
    for mark in marks:
        y = HEIGHT - mark * scale
        parts += [box(0, y, width, 0.7, "#dddddd"), text(-6, y + 4, f"{mark:g}", "end")]
    parts += [text(-6, HEIGHT + 20 + 14 * line, name, "end") for line, name in enumerate(["states", "ranks", "group"])]
    for i, (run, stack) in enumerate(zip(runs, stacks)):
        top = float(HEIGHT)
        for value, colour in zip(stack, COLOURS):
            top -= value * scale
            parts.append(box((i + 0.2) * slot, top, 0.6 * slot, value * scale, colour))
        parts += [text((i + 0.5) * slot, HEIGHT + 20 + 14 * line, str(label))
                  for line, label in enumerate([run.states, run.ranks, run.group_size])]
    return parts


def time_parts(run: Run) -> dict[str, float]:
    parts = {**run.phases, "start-up": run.startup_seconds}
    return {**parts, "other": max(run.seconds - sum(parts.values()), 0)}


def draw(runs: list[Run], title: str) -> str:
    width = max(320, SLOT * len(runs))
    total_width, total_height = 2 * (LEFT + width) + 140, TOP + 2 * PITCH - 30
    panels = {
        "Speed-up": [[run.speedup] for run in runs],
        "Efficiency per worker": [[run.efficiency] for run in runs],
        "Memory of the largest rank (MiB)": [[run.memory] for run in runs],
        "Time per phase (s, mean over workers)": [list(time_parts(run).values()) for run in runs],
    }
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{total_width}" height="{total_height}" '
             'font-family="sans-serif" font-size="12">', box(0, 0, total_width, total_height, "white"),
             text(total_width / 2, 28, title, style='font-size="16"')]
    for i, (name, stacks) in enumerate(panels.items()):
        parts += [f'<g transform="translate({LEFT + i % 2 * (LEFT + width)},{TOP + i // 2 * PITCH})">',
                  *panel(name, runs, stacks, width), "</g>"]
    for i, (name, colour) in enumerate(zip(time_parts(runs[0]), COLOURS)):
        x, y = total_width - 125, TOP + PITCH + HEIGHT - 18 * i
        parts += [box(x, y - 10, 11, 11, colour), text(x + 17, y, name, "start")]
    return "\n".join([*parts, "</svg>", ""])
