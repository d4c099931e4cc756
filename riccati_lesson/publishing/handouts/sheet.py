"""The cells of a lesson that belong on its problem sheet."""

import re
from collections.abc import Iterator

from bs4 import BeautifulSoup
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from ...checking.grade_calls import graded_names
from ..editions import has_tag, statements
from ..own_checks import defined_checks
from ..private import is_solution, is_speakers_note, remove_private
from .cells import is_answer
from .formulas import outside_code

_SECTION_HEADING = re.compile(r"(?m)^## ")
_FOLD_EDGE = re.compile(r"(?i)<(?P<closes>/?)details\b[^>]*>")
_EXERCISE_HEADING = re.compile(r"#{1,3} +(?:Exercise|Problem|Task|Question) +\d")


def has_exercises(full_edition: NotebookNode) -> bool:
    return any(
        _starts_exercise(cell) or is_solution(cell) or graded_names(cell.source)
        for cell in full_edition.cells
    )


def sheet_cells(notebook: NotebookNode) -> list[NotebookNode]:
    """The cells tagged `given`, then the exercises. A homework that marks no exercise is a sheet as it is."""
    cells = [cell for cell in notebook.cells if not is_speakers_note(cell) and not _is_check(cell)]
    if not any(has_tag(cell, "exercise") for cell in cells):
        for cell in filter(_starts_exercise, cells):
            cell.metadata["tags"] = [*(cell.metadata.get("tags") or []), "exercise"]
    given, exercises = [], []
    for cell, statement in zip(cells, statements(cells), strict=True):
        if statement is not None:
            exercises.append(cell)
        elif has_tag(cell, "given"):
            given.append(_under_our_heading(cell))
    if not exercises:
        return cells
    if not given:
        return [new_markdown_cell("## Exercises"), *exercises]
    return [new_markdown_cell("## Data and formulas"), *given, new_markdown_cell("## Exercises"), *exercises]


def remove_answers(student_edition: NotebookNode) -> None:
    """Take out the folds that a student may otherwise open to see an answer."""
    for cell in student_edition.cells:
        if cell.cell_type == "markdown":
            for fold in _folds(cell.source):
                if is_answer(BeautifulSoup(fold, "html.parser"), cell):
                    cell.source = cell.source.replace(fold, "")
            remove_private(cell)  # the attachments that only those folds showed
    student_edition.cells = [cell for cell in student_edition.cells if cell.source.strip()]


def _folds(source: str) -> Iterator[str]:
    """The outermost `<details>` blocks. One that is left open runs to the end."""
    starts = []
    for edge in _FOLD_EDGE.finditer(source):
        if not edge["closes"]:
            starts.append(edge.start())
        elif starts:
            start = starts.pop()
            if not starts:
                yield source[start : edge.end()]
    if starts:
        yield source[starts[0] :]


def _is_check(cell: NotebookNode) -> bool:
    """A lecturer's own check serves only in the notebook, and may show the value that it expects."""
    is_wanted = has_tag(cell, "given") or is_solution(cell)
    return cell.cell_type == "code" and bool(defined_checks(cell.source)) and not is_wanted


def _under_our_heading(cell: NotebookNode) -> NotebookNode:
    if cell.cell_type == "markdown":
        cell.source = outside_code(_SECTION_HEADING, lambda _: "### ", cell.source)
    return cell


def _starts_exercise(cell: NotebookNode) -> bool:
    is_named_so = cell.cell_type == "markdown" and bool(_EXERCISE_HEADING.match(cell.source.lstrip()))
    return has_tag(cell, "exercise") or is_named_so
