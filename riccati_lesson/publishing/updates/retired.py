"""Exercises that the lesson has dropped, and that stay for the work in them without disturbing the rest."""

import re
from collections.abc import Collection

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from .definitions import ADDED
from .matching import Cells
from .names import defined, functions, inputs

RETIRED = "*The lesson no longer has the next exercise. It stays here because you have worked on it.*"
EARLIER = "Earlier exercise"
_NUMBERED = re.compile(r"(?m)^(#+ )Exercise (\d+(?:\.\d+)*)\b")


def notice(statement: NotebookNode) -> NotebookNode:
    return new_markdown_cell(RETIRED, id=f"retired-{statement.id}"[:64], metadata=_out_of_the_show())


def free_numbers(cells: Cells, lesson: Cells, edited: Collection[int]) -> None:
    """A retired exercise gives up a number that another has, unless the student edited its first cell."""
    texts = [cell.source for cell in lesson if cell.cell_type == "markdown"]
    taken = {heading[2] for text in texts for heading in _NUMBERED.finditer(text)}
    for index, cell in enumerate(cells[1:], 1):
        if cells[index - 1].source == RETIRED and (heading := _NUMBERED.search(cell.source)):
            if heading[2] in taken and index not in edited:
                cell.source = _NUMBERED.sub(rf"\1{EARLIER}", cell.source, count=1)
            taken.add(heading[2])


def shield(cells: list[NotebookNode], given: list[NotebookNode | None]) -> list[NotebookNode]:
    """Where a retired exercise reuses a name that the lesson still needs, put it back afterwards.

    `given` has today's version of each of the cells, or None. Returns the cells that put names back.
    """
    restoring = []
    for start, end in reversed(_retired_stretches(cells, given)):
        above = [cell for cell in given[:start] if cell]
        below = [cell for cell in given[end:] if cell]
        needed = {name for cell in above for name in functions(cell)}
        needed |= _needed(below) & {name for cell in above for name in defined(cell)}
        for cell in cells[start:end]:
            if cell.source.startswith(ADDED):
                needed -= defined(cell)  # an earlier update has seen to these
        clashing = [index for index in range(start, end) if defined(cells[index]) & needed]
        if not clashing:
            continue
        names = sorted(needed & {name for index in clashing for name in defined(cells[index])})
        save = [f"{ADDED}: the old exercise reuses names of the lesson's, so set those aside."]
        save += [f"lessons_{name} = {name}" for name in names]
        restore = [f"{ADDED}: back to the lesson's {', '.join(names)}."]
        restore += [f"{name} = lessons_{name}" for name in names]
        restoring.append(_code_cell(restore, f"restore-{cells[start].id}"))
        cells.insert(end, restoring[-1])
        cells.insert(clashing[0], _code_cell(save, f"save-{cells[start].id}"))
    return restoring


def _retired_stretches(cells: Cells, given: list[NotebookNode | None]) -> list[tuple[int, int]]:
    """Each runs from a notice to the next cell of today's lesson."""
    stretches, start = [], None
    for index, cell in enumerate(cells):
        if start is None and cell.source == RETIRED:
            start = index
        elif start is not None and given[index] is not None:
            stretches.append((start, index))
            start = None
    return stretches if start is None else [*stretches, (start, len(cells))]


def _needed(cells: Cells) -> set[str]:
    """The names that the code uses, or that the text gives for use, before a cell defines them."""
    needed: set[str] = set()
    for cell in reversed(cells):
        quoted = re.findall(r"`(\w+)", cell.source) if cell.cell_type == "markdown" else []
        needed = (needed - defined(cell)) | inputs(cell) | set(quoted)
    return needed


def _code_cell(lines: list[str], cell_id: str) -> NotebookNode:
    return new_code_cell("\n".join(lines), id=cell_id[:64], metadata=_out_of_the_show())


def _out_of_the_show() -> dict[str, dict[str, str]]:
    return {"slideshow": {"slide_type": "skip"}}
