"""Where old code reuses a name that today's lesson still needs, give the name back after that code."""

import re
from collections.abc import Collection, Sequence

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from .definitions import ADDED
from .matching import Cells
from .names import defined, functions, inputs

Given = Sequence[NotebookNode | None]  # for each cell of a notebook, today's version of it if there is one
_SAVING = f"{ADDED}: the old code below reuses names of the lesson's, so set those aside."
_RESTORING = f"{ADDED}: back to the lesson's"


def shield(cells: list[NotebookNode], given: Given, starts: Collection[int]) -> list[NotebookNode]:
    """Old code runs from each start to the next of today's cells. Returns the cells that restore names."""
    restoring = []
    for start, end in reversed(_stretches(given, starts)):
        needed = _needed([cell for cell in given[end:] if cell])
        needed |= {name for cell in given[:start] if cell for name in functions(cell)}
        needed &= {name for cell in cells[:start] for name in defined(cell)}
        for cell in cells[start:end]:
            if cell.source.startswith(_RESTORING):
                needed -= defined(cell)  # an earlier update has seen to these
        clashing = [index for index in range(start, end) if defined(cells[index]) & needed]
        if not clashing:
            continue
        names = sorted(needed & {name for index in clashing for name in defined(cells[index])})
        save = [_SAVING, *(f"lessons_{name} = {name}" for name in names)]
        restore = [f"{_RESTORING} {', '.join(names)}.", *(f"{name} = lessons_{name}" for name in names)]
        restoring.append(_code_cell(restore, f"restore-{cells[start].id}"))
        cells.insert(end, restoring[-1])
        cells.insert(clashing[0], _code_cell(save, f"save-{cells[start].id}"))
    return restoring


def _stretches(given: Given, starts: Collection[int]) -> list[tuple[int, int]]:
    firsts: dict[int, int] = {}  # the earliest start, for each end
    for start in sorted(starts):
        end = next((index for index in range(start, len(given)) if given[index]), len(given))
        firsts.setdefault(end, start)
    return [(start, end) for end, start in firsts.items()]


def _needed(cells: Cells) -> set[str]:
    """The names that the code uses, or that the text gives for use, before a cell defines them."""
    needed: set[str] = set()
    for cell in reversed(cells):
        quoted = re.findall(r"`(\w+)", cell.source) if cell.cell_type == "markdown" else []
        needed = (needed - defined(cell)) | inputs(cell) | set(quoted)
    return needed


def _code_cell(lines: list[str], cell_id: str) -> NotebookNode:
    return new_code_cell("\n".join(lines), id=cell_id[:64], metadata={"slideshow": {"slide_type": "skip"}})
