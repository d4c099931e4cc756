"""The results of checks that are saved in a student's notebook. Nothing in it is run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from nbformat import NotebookNode

from ..checking.grade_calls import graded_names
from ..errors import RiccatiError
from .editions import headings, parse_notebook
from .private import ANSWER_CODE

CORRECT, WRONG, BLANK, FAULTY = "correct", "not yet right", "not attempted yet", "not checked"
NO_RESULT = "with no saved result"
# Feedback as text, which is the same in every release.
_FEEDBACK = re.compile(
    rf"(?P<name>\w+): (?P<status>{CORRECT}|{WRONG}|{BLANK}|{FAULTY})\.(?P<message>.*)", re.DOTALL
)


@dataclass(frozen=True)
class Result:
    status: str
    message: str
    lesson: str  # the notebook's title, or else its name
    heading: str  # the last one above the check
    place: int  # of the check's cell


def saved_results(path: Path) -> dict[str, Result]:
    """For each exercise that the notebook checks, the result of the check that was run last."""
    try:
        if not path.is_file():
            raise RiccatiError("it is not a file")
        return _results(parse_notebook(path.read_bytes(), "it"), path.stem)
    except OSError as error:
        raise RiccatiError(f"it cannot be read ({error.strerror})") from None
    except (AttributeError, LookupError, TypeError):
        raise RiccatiError("its saved outputs are damaged") from None


def _results(notebook: NotebookNode, file_name: str) -> dict[str, Result]:
    titles = [title for cell in notebook.cells for title in headings(cell, deepest=1)]
    lesson = titles[0] if titles else file_name
    results: dict[str, Result] = {}
    ranks: dict[str, tuple[bool, int]] = {}
    heading, is_unanswered = "", False
    for place, cell in enumerate(notebook.cells):
        if below := headings(cell):
            heading = below[-1]
        if cell.cell_type != "code":
            continue
        for name, (status, message) in _outcomes(cell, is_unanswered).items():
            rank = status != NO_RESULT, cell.get("execution_count") or 0
            if rank >= ranks.get(name, rank):
                ranks[name] = rank
                results[name] = Result(status, message, lesson, heading, place)
        is_unanswered = _is_unanswered(cell)
    return results


def _outcomes(cell: NotebookNode, is_unanswered: bool) -> dict[str, tuple[str, str]]:
    """The status and message of each check in the cell. With no result, the message is what stopped it."""
    names, error = graded_names(cell.source), _error(cell)
    is_blank = error.startswith("NotImplementedError") or (is_unanswered and error.startswith("NameError"))
    outcomes = dict.fromkeys(names, (BLANK, "") if is_blank else (NO_RESULT, error))
    for text, is_marked in _texts(cell.get("outputs") or []):
        feedback = _FEEDBACK.fullmatch(text)
        if feedback and (is_marked or feedback["name"] in names):
            outcomes[feedback["name"]] = feedback["status"], feedback["message"].strip()
    if outcomes or not (name := _plain_test_name(cell)):
        return outcomes
    if is_blank:
        return {name: (BLANK, "")}
    if error:
        return {name: (WRONG, error)}
    return {name: (CORRECT if cell.get("execution_count") else NO_RESULT, "")}


def _plain_test_name(cell: NotebookNode) -> str:
    """The name of one of nbgrader's test cells, which passes unless it raises."""
    marks = cell.metadata.get("nbgrader") or {}
    return str(marks.get("grade_id", "")) if marks.get("grade") and not marks.get("solution") else ""


def _is_unanswered(cell: NotebookNode) -> bool:
    return cell.source.strip().endswith(ANSWER_CODE) or _error(cell).startswith("NotImplementedError")


def _error(cell: NotebookNode) -> str:
    errors = [output for output in cell.get("outputs") or [] if output.output_type == "error"]
    return f"{errors[0].ename}: {errors[0].evalue}".removesuffix(": ") if errors else ""


def _texts(outputs: list[NotebookNode]) -> Iterator[tuple[str, bool]]:
    """What is printed and then what is displayed, which so prevails, and whether it has feedback's markup."""
    printed = "".join(output.text for output in outputs if output.output_type == "stream")
    for line in printed.splitlines():
        yield line, False
    for output in outputs:
        data = output.get("data", {})
        yield data.get("text/plain", ""), 'role="status"' in data.get("text/html", "")
