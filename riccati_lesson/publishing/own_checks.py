"""Code for a test cell that puts the lecturer's own check in force, whatever a submission did to its copy.

Before it marks, nbgrader restores the test cells, and the files that lie beside the source notebook.
"""

import ast
import re
from pathlib import Path

from nbformat import NotebookNode

from ..checking.grade_calls import cell_statements, grade_calls

_FROM_FILE = "from riccati_lesson.checking.registry import use_checks_of\n\nuse_checks_of({file!r})\n"
_FROM_CELL = (
    "# The check as it was set.\nexec({code}, dict(globals()))\n"  # it changes none of the student's names
)


def restoring_code(cells: list[NotebookNode], folder: Path) -> dict[str, str]:
    """For each exercise whose check is in one of these cells, or in a module that they import or run."""
    sources = [cell.source for cell in cells if cell.cell_type == "code"]
    code: dict[str, str] = {}
    for path, text in _modules(folder, "\n".join(sources)).items():
        code |= dict.fromkeys(
            defined_checks(text), _FROM_FILE.format(file=path.relative_to(folder).as_posix())
        )
    for source in sources:
        if names := defined_checks(source):
            code |= dict.fromkeys(names, _FROM_CELL.format(code=_quoted(_definitions(source))))
    return code


def defined_checks(source: str) -> list[str]:
    """The names of the functions that are marked `@exercise`."""
    return [
        statement.name
        for statement in cell_statements(source if "exercise" in source else "")
        if isinstance(statement, ast.FunctionDef)
        and any(ast.unparse(mark).rpartition(".")[2] == "exercise" for mark in statement.decorator_list)
    ]


def _modules(folder: Path, code: str) -> dict[Path, str]:
    """The text of each module that the code names in an import or a %run, or that such a module does."""
    unread = sorted([*folder.glob("*.py"), *folder.glob("*/*.py")])
    found: dict[Path, str] = {}
    waiting = [code]
    while waiting:
        lines = re.findall(r"(?m)^.*(?:\bimport|%run)\b.*", waiting.pop())
        words = set(re.findall(r"\w+", re.sub(r"#.*", "", "\n".join(lines))))
        for path in unread:
            parts = set(path.relative_to(folder).with_suffix("").parts) - {"__init__"}
            if path not in found and parts and parts <= words:
                found[path] = path.read_text(encoding="utf-8-sig", errors="replace")
                waiting.append(found[path])
    return found


def _definitions(source: str) -> str:
    """The cell, less its calls of `grade` and what it prints or shows."""
    kept = [
        node
        for node in cell_statements(source)
        if not grade_calls(node) and not ast.unparse(node).startswith(("print(", "display(", "progress("))
    ]
    return "\n".join(map(ast.unparse, kept))


def _quoted(code: str) -> str:
    return repr(code) if "'''" in code else f"r'''\n{code}\n'''"
