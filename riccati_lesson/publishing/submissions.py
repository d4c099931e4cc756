"""The results of checks that are saved in a student's notebook. Nothing in it is run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from ..checking.grade_calls import graded_names
from ..checking.grading import LOOKS
from ..errors import RiccatiError
from .editions import headings, parse_notebook

NO_RESULT = "with no saved result"
# Feedback as text, which is the same in every release.
_FEEDBACK = re.compile(rf"(?P<name>\w+): (?P<status>{'|'.join(LOOKS)})\.(?P<message>.*)", re.DOTALL)


@dataclass(frozen=True)
class Result:
    status: str
    message: str
    lesson: str  # the notebook's title
    heading: str  # the last one above the check
    place: int  # of the check's cell


def saved_results(path: Path) -> dict[str, Result]:
    """For each exercise that the notebook checks, the result of the check that was run last."""
    try:
        if not path.is_file():
            raise RiccatiError("it is not a file")
        return _results(parse_notebook(path.read_bytes(), "it"))
    except OSError as error:
        raise RiccatiError(f"it cannot be read ({error.strerror})") from None
    except (AttributeError, LookupError, TypeError):
        raise RiccatiError("its saved outputs are damaged") from None


def _results(notebook: NotebookNode) -> dict[str, Result]:
    titles = [title for cell in notebook.cells for title in headings(cell, deepest=1)]
    lesson = titles[0] if titles else ""
    results: dict[str, Result] = {}
    ranks: dict[str, tuple[bool, int]] = {}
    heading = ""
    for place, cell in enumerate(notebook.cells):
        if below := headings(cell):
            heading = below[-1]
        if cell.cell_type != "code":
            continue
        for name, (status, message) in _outcomes(cell).items():
            rank = status != NO_RESULT, cell.get("execution_count") or 0
            if rank >= ranks.get(name, rank):
                ranks[name] = rank
                results[name] = Result(status, message, lesson, heading, place)
    return results


def _outcomes(cell: NotebookNode) -> dict[str, tuple[str, str]]:
    """The status and message of each check in the cell. With no result, the message is what stopped it."""
    names, outputs = graded_names(cell.source), cell.get("outputs") or []
    errors = [f"{output.ename}: {output.evalue}" for output in outputs if output.output_type == "error"]
    outcomes = dict.fromkeys(names, (NO_RESULT, errors[0] if errors else ""))
    for text, is_marked in _texts(outputs):
        feedback = _FEEDBACK.fullmatch(text)
        if feedback and (is_marked or feedback["name"] in names):
            outcomes[feedback["name"]] = feedback["status"], feedback["message"].strip()
    return outcomes


def _texts(outputs: list[NotebookNode]) -> Iterator[tuple[str, bool]]:
    """What is printed and then what is displayed, which so prevails, and whether it has feedback's markup."""
    printed = "".join(output.text for output in outputs if output.output_type == "stream")
    for line in printed.splitlines():
        yield line, False
    for output in outputs:
        data = output.get("data", {})
        yield data.get("text/plain", ""), 'role="status"' in data.get("text/html", "")
