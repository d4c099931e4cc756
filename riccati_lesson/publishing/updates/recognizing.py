"""Which lesson a notebook is a copy of, and what its reader was given, whatever the file is called now."""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ...errors import RiccatiError
from ..editions import POSITION_ID, is_solution, lasting_id
from ..origin import KEY, Origin, format_1_origins, recorded_origin, snapshot
from .matching import content


@dataclass(frozen=True)
class Copy:
    """A student's notebook, ready to be merged."""

    notebook: NotebookNode
    origin: Origin
    unknown: list[int]  # the places of cells that may have been given, although the origin lacks them


def recognize(notebook: NotebookNode, path: Path, today: list[Origin], solutions: bool) -> Copy:
    """`today` has both editions of each lesson. Where the editions are alike, `solutions` decides."""

    def likeliest(origins: list[Origin]) -> Origin | None:
        # Good answers resemble the worked solutions, so that edition must also show its markers.
        origins = [origin for origin in origins if 2 * _marked(notebook) >= _marked(origin.given)]
        lines = _lines(notebook)
        scores = [(_resemblance(lines, origin, path), origin.solutions == solutions) for origin in origins]
        return origins[scores.index(max(scores))] if scores and max(scores)[0] else None

    unknown = []
    if (origin := recorded_origin(notebook)) is None:
        if any("nbgrader" in cell.metadata for cell in notebook.cells):
            raise RiccatiError("it is an nbgrader assignment")
        numbered = [i for i, cell in enumerate(notebook.cells) if POSITION_ID.fullmatch(cell.id)]
        origin = likeliest(format_1_origins()) if numbered else None
        if (origin := origin or likeliest(format_1_origins() + today)) is None:
            raise RiccatiError("it is not one of the lessons")
        if origin not in format_1_origins():  # an earlier version of it, of which nothing is known
            origin = replace(origin, bundled=True, given=nbformat.from_dict({"cells": [], "metadata": {}}))
        _restore_ids(notebook, origin)
        unknown = numbered or list(range(len(notebook.cells)))
    lessons = {lesson.lesson for lesson in today}
    if origin.lesson not in lessons and (renamed := likeliest(today)):
        origin = replace(origin, lesson=renamed.lesson)  # a lecturer may have numbered the lessons anew
    return Copy(notebook, origin, unknown)


def is_current(copy: Copy, new: NotebookNode) -> bool:
    same_files = copy.origin.files == new.metadata[KEY].get("files", {})
    return not copy.unknown and same_files and copy.origin.given == snapshot(new)


def _marked(notebook: NotebookNode) -> int:
    return sum(map(is_solution, notebook.cells))


def _lines(notebook: NotebookNode) -> set[str]:
    return {line.strip() for cell in notebook.cells for line in cell.source.splitlines()} - {""}


def _resemblance(lines: set[str], origin: Origin, path: Path) -> float:
    """The share of lines in common, or 0 if too few are. Under the lesson's own name, few are enough."""
    given = _lines(origin.given)
    shared = len(lines & given)
    named = path.stem == origin.lesson and (shared >= len(given) / 10 or shared > max(len(lines) / 2, 5))
    return shared / len(lines | given) if shared and (named or shared >= len(given) / 2) else 0


def _restore_ids(notebook: NotebookNode, origin: Origin) -> None:
    """Give numbered cells their lasting ids, unless a lecturer's additions have shifted the numbers."""
    counts = Counter(map(content, origin.given.cells))
    ids = {content(cell): cell.id for cell in origin.given.cells if counts[content(cell)] == 1}
    numbered = [(cell, lasting_id(origin.lesson, cell.id)) for cell in notebook.cells]
    numbered = [(cell, new) for cell, new in numbered if new != cell.id]
    if ids and all(ids.get(content(cell), new) == new for cell, new in numbered):
        for cell, new in numbered:
            cell.id = new
