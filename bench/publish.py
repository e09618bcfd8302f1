"""Writes the figures of a whole run into docs/performance.md, and draws its chart."""

import os
import platform
import re
from html import escape
from pathlib import Path

from bench.report import TITLES, Report, number
from bench.runner import run
from conformance.corpora import ROOT

PAGE = ROOT / "docs" / "performance.md"
CHART = PAGE.with_suffix(".svg")
OPENING, CLOSING = "<!-- figures: written by the benchmark -->\n", "<!-- end of figures -->\n"

WIDTH, MARGIN, BAR_LEFT, BAR_SPACE, BAR_HEIGHT, BAR_STEP, GROUP_GAP = 720, 16, 84, 440, 16, 20, 14
OUR_COLOR, PEER_COLOR = "#2e7d32", "#9aa5b1"


def chart(speeds: dict[str, dict[str, float]]) -> str:
    """A group of bars for each language, all to one scale."""
    top = max(speed for group in speeds.values() for speed in group.values())
    parts = [f'<text x="{MARGIN}" y="26" font-weight="bold">MB/s on one thread, tree built and freed</text>']
    y = 44
    for language, group in speeds.items():
        parts.append(f'<text x="{MARGIN}" y="{y + 13}" font-weight="bold">{TITLES[language]}</text>')
        for parser, speed in group.items():
            length = round(BAR_SPACE * speed / top, 1)
            color = OUR_COLOR if parser == "Coppice" else PEER_COLOR
            label = escape(f"{number(speed)} {parser.strip('`')}")
            size = f'width="{length}" height="{BAR_HEIGHT}"'
            parts.append(f'<rect x="{BAR_LEFT}" y="{y}" {size} fill="{color}"/>')
            parts.append(f'<text x="{BAR_LEFT + length + 6:.1f}" y="{y + 13}">{label}</text>')
            y += BAR_STEP
        y += GROUP_GAP
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y}" viewBox="0 0 {WIDTH} {y}"',
        '     font-family="sans-serif" font-size="13" fill="#1f2933">',
        "<title>Parsing speed of Coppice and its peers</title>",
        '<rect width="100%" height="100%" fill="white"/>',
        *parts,
        "</svg>\n",
    ])


def machine(compiler: str) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = model[1] if model else platform.machine()
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    return f"{processor}, {os.cpu_count()} cores; {system}; {run([compiler, '--version']).splitlines()[0]}"


def publish(report: Report, compiler: str) -> None:
    figures = [
        f"Measured by `./dev bench --write` on {machine(compiler)}.\n",
        f"![Parsing speed of Coppice and its peers]({CHART.name})\n",
        report.table(),
        "".join(f"- {note}\n" for note in report.notes),
    ]
    before, _, rest = PAGE.read_text().partition(OPENING)
    PAGE.write_text(before + OPENING + "\n" + "\n".join(figures) + "\n" + rest[rest.index(CLOSING):])
    CHART.write_text(chart(report.speeds))
