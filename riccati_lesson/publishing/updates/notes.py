"""What an update tells the student about the cells of a notebook."""

import re
from dataclasses import dataclass

from nbformat import NotebookNode

from ..editions import has_tag, opening, statements
from .matching import Cells, is_for_answer

BOTH_CHANGED = "both you and the lesson changed it. Yours stays."
DIFFERS = "it differs from the lesson's. Yours stays."
STAYS_OUT = "the lesson changed it, and you removed it. It stays out."
DROPPED_EXERCISE = "no longer in the lesson. It stays, with your answer."
DROPPED_CELL = "no longer in the lesson. It stays, since you changed it."
NEW_QUESTION = "the question changed. Your answer stays: see that it still fits."
SUPPLIED = "added, so that the code below it runs."
RESTORING = "added, so that the old code above does not disturb what follows."
OTHER_MEANING = "it uses {names}, which the code above it now defines differently."

# What may change in an exercise while it asks the same: the heading, folded hints, its level, and markup.
_BESIDE_THE_QUESTION = re.compile(
    r"(?m:^#+ .*)|(?s:<details.*?</details>)|\*(?:Easy|Medium|Hard)\.\*|</?span[^>]*>|(?<=\])\([^)\s]*\)"
)


@dataclass(frozen=True)
class Note:
    cell: NotebookNode
    title: str
    text: str


def note(cell: NotebookNode, text: str) -> Note:
    """Under the title that the cell has now."""
    return Note(cell, opening(cell).lstrip("# "), text)


def lines(notes: list[Note], cells: Cells) -> list[str]:
    """In the order of the notebook. Notes on cells that are not in it come last."""
    numbers = {id(cell): number for number, cell in enumerate(cells, 1)}
    placed = [note for note in notes if id(note.cell) in numbers]
    placed.sort(key=lambda note: numbers[id(note.cell)])
    absent = [note for note in notes if id(note.cell) not in numbers]
    return [
        *(f"cell {numbers[id(note.cell)]} ({note.title}): {note.text}" for note in placed),
        *(f"a cell ({note.title}): {note.text}" for note in absent),
    ]


def question(cells: Cells, statement: int) -> list[str]:
    """The words and signs in which an exercise is asked."""
    parts = [cell for cell, own in zip(cells, statements(cells), strict=True) if own == statement]
    prose = [cell for cell in parts if cell.cell_type == "markdown"]
    asking = [cell.source for cell in prose if not is_for_answer(cell) and not has_tag(cell, "self-check")]
    return re.findall(r"\w+|\S", _BESIDE_THE_QUESTION.sub("", "\n".join(asking)))
