"""P and K as tables of numbers. A wide matrix is set in blocks, and a large one takes several pages."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ...arrays import Array
from ...methods.solution import Solution
from ...player.axes import canvas
from ...player.film import Film
from ...player.style import GRAY, power

_COLUMNS, _LINES = 5, 15  # what fits into a panel


class _Block(NamedTuple):
    rows: range
    columns: range


def matrices(solution: Solution) -> Film:
    """Every entry of P and of K, on as many pages as the larger needs."""
    figure, left, right = canvas()
    tables = [(left, "P", solution.P), (right, "K", solution.K)]
    for ax, name, M in tables:
        ax.set(title=f"{name}, {len(M)} × {M.shape[1]}", xlim=(-0.3, 1), ylim=(1, 0))
        ax.set_axis_off()
    count = max(len(_pages(M)) for _, _, M in tables)

    def draw(k: int) -> str:
        for ax, _, M in tables:
            pages = _pages(M)
            _write(ax, M, pages[k % len(pages)])
        return f"Solved, with a relative residual of {power(solution.residual)}"

    labels = [f"{k + 1} of {count}" for k in range(count)]
    return Film(figure, draw, labels, "The solution P and the gain K as tables of numbers.", control="page")


def _pages(M: Array) -> list[list[_Block]]:
    """The blocks on each page. A block takes one line more than it has rows, for its columns' numbers."""
    rows, columns = range(len(M)), range(M.shape[1])
    height = min(len(rows), _LINES - 1)
    blocks = [
        _Block(rows[i : i + height], columns[j : j + _COLUMNS])
        for i in rows[::height]
        for j in columns[::_COLUMNS]
    ]
    together = _LINES // (height + 1)
    return [blocks[i : i + together] for i in range(0, len(blocks), together)]


def _write(ax: Axes, M: Array, page: list[_Block]) -> None:
    lines = []
    for rows, columns in page:
        lines.append(("", [f"column {j + 1}" for j in columns]))
        lines += [(f"row {i + 1}", [_entry(M[i, j]) for j in columns]) for i in rows]
    across = max(min(M.shape[1], _COLUMNS), 3)
    size = np.clip(min(54 / across, 160 / len(lines)), 10.5, 16)
    for number, (label, entries) in enumerate(lines):
        y = 1.2 * (number + 0.5) / max(len(lines), 8)  # the table also takes the room of an axis's labels
        ax.text(-0.55, y, label, va="center", size=10.5, color=GRAY)
        for place, words in enumerate(entries):
            look = {"size": size} if label else {"size": 10.5, "color": GRAY}
            ax.text(-0.38 + 1.45 * (place + 1) / across, y, words, ha="right", va="center", fontdict=look)


def _entry(x: float) -> str:
    return f"{x + 0.0:.4g}".replace("-", "−") if 1e-2 <= abs(x) < 1e4 else power(x)
