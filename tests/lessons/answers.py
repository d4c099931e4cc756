"""Answers to try on the checks, made from the notebooks themselves."""

import ast
import linecache
import re
import tempfile
from functools import cache
from pathlib import Path

from riccati_lesson.course import grade
from riccati_lesson.publishing.editions import bundled_lessons, is_solution, lesson_files, read_lesson

from ..old_copies import LESSONS, old_copy


@cache
def sources(solutions=True):
    """For each exercise: the set-up and definitions before its answer, the answer cell, the check."""
    found = _exercises(lesson_files(bundled_lessons()), solutions)
    released = {}
    for format in LESSONS:
        with tempfile.TemporaryDirectory() as folder:
            released |= _exercises(old_copy(format, Path(folder), "solutions"), solutions)
    return released | found  # an exercise that was replaced lives on in students' copies


def _exercises(paths, solutions):
    found = {}
    for path in paths:
        before = ""
        cells = [cell for cell in read_lesson(path, solutions).cells if cell.cell_type == "code"]
        for cell, following in zip(cells, cells[1:], strict=False):
            if match := re.match(r'grade\("(\w+)"', following.source):
                found[match[1]] = before, cell.source, following.source
            if "setup" in cell.metadata.get("tags", []) or is_solution(cell) or match:
                before += cell.source + "\n"
            else:
                functions = [
                    node for node in ast.parse(cell.source).body if isinstance(node, ast.FunctionDef)
                ]
                before += "".join(ast.unparse(function) + "\n" for function in functions)
    return found


def feedback(exercise, code=None, solutions=True):
    """What the notebook's check says of `code`, or of the edition's own answer cell."""
    before, answer, call = sources(solutions)[exercise]
    code, namespace = code or answer, {"__name__": "__main__"}
    linecache.cache["<answer>"] = len(code), None, code.splitlines(keepends=True), "<answer>"
    exec(before, namespace)
    exec(compile(code, "<answer>", "exec"), namespace)
    return eval(call, namespace | {"grade": grade})


def slip(exercise, old, new):
    """The worked solution with one piece of text replaced."""
    answer = sources()[exercise][1]
    assert old in answer, f"{old!r} is not in the worked solution of {exercise}"
    return answer.replace(old, new)


def assert_correct(exercise, code):
    result = feedback(exercise, code)
    assert result.status == "correct", result


def assert_hint(exercise, code, hint):
    result = feedback(exercise, code)
    assert result.status == "not yet right" and hint in result.message, result
