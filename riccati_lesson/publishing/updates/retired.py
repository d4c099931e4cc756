"""Exercises that the lesson has dropped, and that stay for the work in them."""

import re
from collections.abc import Collection

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from .matching import Cells

RETIRED = "*The lesson no longer has the next exercise. It stays here because you have worked on it.*"
EARLIER = "Earlier exercise"
_NUMBERED = re.compile(r"(?m)^(#+ )Exercise (\d+(?:\.\d+)*)\b")


def notice(statement: NotebookNode) -> NotebookNode:
    metadata = {"slideshow": {"slide_type": "skip"}}
    return new_markdown_cell(RETIRED, id=f"retired-{statement.id}"[:64], metadata=metadata)


def free_numbers(cells: Cells, lesson: Cells, edited: Collection[int]) -> None:
    """A retired exercise gives up a number that another has, unless the student edited its first cell."""
    texts = [cell.source for cell in lesson if cell.cell_type == "markdown"]
    taken = {heading[2] for text in texts for heading in _NUMBERED.finditer(text)}
    for index, cell in enumerate(cells[1:], 1):
        if cells[index - 1].source == RETIRED and (heading := _NUMBERED.search(cell.source)):
            if heading[2] in taken and index not in edited:
                cell.source = _NUMBERED.sub(rf"\1{EARLIER}", cell.source, count=1)
            taken.add(heading[2])
