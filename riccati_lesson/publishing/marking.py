"""A lesson as a source notebook for nbgrader: a point for each check, and one for each written answer."""

import ast
import copy
import re
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from ..checking.grade_calls import cell_statements, exercise_name, grade_calls, graded_names, parse_cell
from ..errors import RiccatiError
from .editions import cell_name, has_tag, make_ids_unique, read_lesson, statements
from .own_checks import defined_checks, restoring_code
from .private import is_solution, is_speakers_note

# nbgrader gives the point unless the cell raises. `grade` never does, so that Run All goes on in a lesson.
_TEST = 'display(_feedback := {call})\nassert _feedback, "No point for this check yet."'
_IMPORT = "from riccati_lesson.course import grade\n"  # in case the name has come to mean something else
_GO_ON = "raises-exception"  # the tag with which JupyterLab's Run All goes on after an error
_ROLES = ("solution", "grade", "locked", "task")


def nbgrader_source(path: Path) -> NotebookNode:
    """The student edition, less its self-checks, with what nbgrader itself removes put back.

    A cell that the lecturer has marked for nbgrader keeps its role, its name and its points.
    """
    notebook = read_lesson(path, solutions=False)
    restored = _restored(notebook.cells, read_lesson(path, solutions=True).cells)
    restoring = restoring_code(restored, path.parent)
    cells: list[NotebookNode] = []
    for cell in restored:
        try:
            cells += _code_cells(cell, cells, restoring) if cell.cell_type == "code" else [cell]
        except RiccatiError as error:
            raise RiccatiError(f"{cell_name(path, cell)}: {error}") from None
    make_ids_unique(cells)
    _mark_answers(cells)
    names: set[str] = set()
    for cell in filter(_has_role, cells):
        if cell.cell_type == "code" and not has_tag(cell, _GO_ON):
            cell.metadata["tags"] = [*cell.metadata.get("tags", []), _GO_ON]
        marks = cell.metadata.nbgrader
        while marks["grade_id"] in names:
            marks["grade_id"] += "-again"
        names.add(marks["grade_id"])
    notebook.cells = cells
    return notebook


def _restored(student: list[NotebookNode], full: list[NotebookNode]) -> list[NotebookNode]:
    """The student's cells with their full text, and the hidden tests, of which a student has nothing."""
    released = {cell.id: cell for cell in student}
    cells = []
    for worked in full:
        if is_speakers_note(worked) or has_tag(worked, "self-check"):
            continue
        if worked.id in released:
            cell = released[worked.id]
        elif worked.cell_type == "code" and (_has_hidden_tests(worked) or _has_role(worked)):
            cell = new_code_cell(id=worked.id)
        else:
            continue
        cell.source = worked.source
        if _has_role(worked):
            cell.metadata["nbgrader"] = {"grade_id": cell.id} | worked.metadata.nbgrader
        elif is_solution(worked) and not is_solution(cell):  # it has a tag in place of markers
            cell.source = _between_markers(cell)
        cells.append(cell)
    return cells


def _between_markers(cell: NotebookNode) -> str:
    line = "### {} SOLUTION" if cell.cell_type == "code" else "<!-- {} SOLUTION -->"
    return f"{line.format('BEGIN')}\n{cell.source}\n{line.format('END')}"


def _code_cells(
    cell: NotebookNode, before: list[NotebookNode], restoring: dict[str, str]
) -> list[NotebookNode]:
    """What a code cell becomes, with its tests marked."""
    answers = [other for other in before if is_solution(other)]
    # Before the first answer, a check is only a demonstration, which a blank notebook would pass.
    calls = _checks(cell.source) if answers or is_solution(cell) else []
    if not is_solution(cell) and (_has_role(cell) or _has_hidden_tests(cell)):
        cell.source = _with_tests(cell.source, calls, restoring)
        parts = [cell]
    else:
        parts = list(_cut_at_checks(cell, calls, restoring))
    for part in parts:
        if is_solution(part):
            if _has_hidden_tests(part) or defined_checks(part.source):
                raise RiccatiError("put tests and @exercise checks in a cell apart from the answer.")
        elif not _has_role(part):
            is_test = _has_hidden_tests(part) or _asserts_about(part.source, answers)
            if is_test or _asserts(part.source) or defined_checks(part.source):
                _mark(part, f"{'test' if is_test else 'given'}-{part.id}", solution=False, grade=is_test)
    return parts


def _cut_at_checks(
    cell: NotebookNode, calls: list[ast.Call], restoring: dict[str, str]
) -> Iterator[NotebookNode]:
    """Each check becomes a test cell, and the code between them stays editable."""
    lines, done = cell.source.split("\n"), 0

    def part(source: str) -> NotebookNode:
        return new_code_cell(source.strip("\n"), id=cell.id, metadata=copy.deepcopy(cell.metadata))

    for call in calls:
        before = "\n".join(lines[done : call.lineno - 1])
        if before.count("BEGIN SOLUTION") != before.count("END SOLUTION"):
            raise RiccatiError("students would not get this check. Put it after END SOLUTION.")
        if before.strip():
            yield part(before)
            cell.metadata.pop("nbgrader", None)  # the lecturer's marks go with the first part
        test = part(_test(cell.source, call, restoring))
        name = re.sub(r"\W", "", exercise_name(call), flags=re.ASCII)
        _mark(test, name or "check", solution=False, grade=True)
        yield test
        done = call.end_lineno or call.lineno
    if (rest := "\n".join(lines[done:])).strip():
        yield part(rest) if calls else cell


def _with_tests(source: str, calls: list[ast.Call], restoring: dict[str, str]) -> str:
    """The code with each check made a test where it stands."""
    lines = source.split("\n")
    for call in reversed(calls):
        lines[call.lineno - 1 : call.end_lineno] = [_test(source, call, restoring)]
    return "\n".join(lines)


def _test(source: str, call: ast.Call, restoring: dict[str, str]) -> str:
    text = ast.get_source_segment(source, call) or ast.unparse(call)
    return _IMPORT + restoring.get(exercise_name(call), "") + _TEST.format(call=text)


def _checks(source: str) -> list[ast.Call]:
    try:
        tree = parse_cell(source)
    except SyntaxError as error:
        if graded_names(source):
            raise RiccatiError(f"its check cannot be read: {error.msg}.") from None
        return []
    starts = [node.lineno for node in tree.body]
    alone = [
        node.value for node in tree.body if isinstance(node, ast.Expr) and starts.count(node.lineno) == 1
    ]
    if any(call not in alone for call in grade_calls(tree)):
        raise RiccatiError("for nbgrader, write each grade(...) on lines of its own, not indented.")
    return grade_calls(tree)


def _asserts(source: str) -> bool:
    """Whether running the cell runs an `assert`, or a call such as `np.testing.assert_allclose`."""
    return any(
        isinstance(node, ast.Assert)
        or (isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2].startswith("assert_"))
        for statement in cell_statements(source)
        if not isinstance(statement, ast.FunctionDef | ast.ClassDef)
        for node in ast.walk(statement)
    )


def _asserts_about(source: str, answers: list[NotebookNode]) -> bool:
    """Whether the cell asserts, and uses a name that an answer defines. Given data earn no point."""
    if not _asserts(source):
        return False
    defined = set()
    for statement in (statement for cell in answers for statement in cell_statements(cell.source)):
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            defined.add(statement.name)
        else:
            defined |= _names(statement, ast.Store)
    return any(defined & _names(statement, ast.Load) for statement in cell_statements(source))


def _names(tree: ast.AST, use: type[ast.expr_context]) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name) and isinstance(node.ctx, use)}


def _has_hidden_tests(cell: NotebookNode) -> bool:
    return "BEGIN HIDDEN TESTS" in cell.source


def _has_role(cell: NotebookNode) -> bool:
    marks = cell.metadata.get("nbgrader")
    return isinstance(marks, dict) and any(marks.get(role) for role in _ROLES)


def _mark_answers(cells: list[NotebookNode]) -> None:
    """An answer that no test of its exercise follows is marked by hand."""
    exercises = statements(cells)
    for index, cell in enumerate(cells):
        if is_solution(cell) and not _has_role(cell):
            checked = cell.cell_type == "code" and any(
                _is_test(cells[later]) and exercises[later] == exercises[index]
                for later in range(index + 1, len(cells))
            )
            _mark(cell, f"{'code' if checked else 'written'}-{cell.id}", solution=True, grade=not checked)


def _is_test(cell: NotebookNode) -> bool:
    return _has_role(cell) and bool(cell.metadata.nbgrader.get("grade")) and not is_solution(cell)


def _mark(cell: NotebookNode, name: str, solution: bool, grade: bool) -> None:
    marks = {"grade_id": name, "solution": solution, "grade": grade, "locked": not solution, "task": False}
    cell.metadata["nbgrader"] = marks | {"schema_version": 3} | ({"points": 1} if grade else {})
