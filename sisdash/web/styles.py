"""One colour and one dash pattern for each curve, everywhere.

The colours follow Okabe and Ito's set, moved toward a lightness that shows on white and on black.
"""

from dataclasses import dataclass
from urllib.parse import quote

from sisdash.closures.registry import CLOSURES
from sisdash.studies.plots import SIMULATION
from sisdash.studies.scenario import OVERLAYS

# assets/plots.js swaps these three for the dark theme.
INK, GRID, PAPER = "#1c2430", "#e3e7ed", "#ffffff"
MUTED = "#7c8796"

_COLOURS = ("#d98c00", "#1f7fd0", "#009e73", "#c868a3", "#d5500f", "#38aee0")
_DASHES = ((2, 4), (9, 5), (), (12, 3, 2, 3), (5, 3), (16, 4))
_SYMBOLS = ("cross", "square", "diamond", "triangle-up", "triangle-down", "x")


@dataclass(frozen=True)
class Style:
    colour: str
    dashes: tuple[int, ...] = ()
    symbol: str = "circle"
    width: float = 2.5


def _numbered(index: int, width: float = 2.5) -> Style:
    """No two of the first 36 share both colour and pattern."""
    pattern = (index + index // 6) % 6
    return Style(_COLOURS[index % 6], _DASHES[pattern], _SYMBOLS[pattern], width)


STYLES = {
    **{name: _numbered(index) for index, name in enumerate(CLOSURES)},
    **{name: _numbered(len(CLOSURES) + i, 1.6) for i, name in enumerate((*OVERLAYS, "jacobian"))},
    **{
        f"tone-{tone}": Style(_COLOURS[colour], _DASHES[pattern], _SYMBOLS[tone + 1])
        for tone, (colour, pattern) in enumerate(((1, 2), (0, 1), (2, 3), (3, 4), (4, 0)))
    },
    SIMULATION: Style(INK),
    "other-simulation": Style(_COLOURS[4], symbol="square"),
    "exact": Style(INK, width=1.5),
    "susceptible": Style(GRID),
}


def svg_address(body: str, width: int, height: int) -> str:
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">'
    return "data:image/svg+xml," + quote(f"{opening}{body}</svg>", safe=" =:/,")


def swatch(name: str) -> str:
    style = STYLES[name]
    dashes = " ".join(map(str, style.dashes)) or "none"
    stroke = (
        f'stroke="{style.colour}" stroke-width="{style.width + 0.5}" stroke-dasharray="{dashes}"'
    )
    return svg_address(f'<path d="M0 5H30" {stroke}/>', 30, 10)
