"""`progress`: the results of `grade`, under the titles and in the order of the notebook's exercises."""

import os
import re
import sys
from collections import Counter
from pathlib import Path

from ..checking.grading import checks, latest
from ..checking.progress_table import NO_CHECK, NOT_RUN, Standing
from .outline import Exercise, Outline, read_outline

_NUMBER = re.compile(r"^Exercise \d+\.\d+\b[:.]? *")
_EARLIER = "(from an earlier edition)"


def progress() -> Standing:
    """The exercises of this notebook, and how each stood when its check was last run in this kernel."""
    statuses: dict[str, str] = {name: feedback.status for name, feedback in latest().items()}
    lessons = [read_outline(path) for path in _installed_notebooks()]
    outline = _open_notebook(set(statuses)) or _lesson_of(set(statuses), lessons)
    rows = []
    for exercise in _without_shared_numbers(outline.exercises, lessons) if outline else []:
        for name in exercise.names:
            rows.append((_row_title(exercise, name, outline), statuses.pop(name, NOT_RUN)))
        if not exercise.names:
            rows.append((exercise.heading, NO_CHECK))
    rows += [(_title_of(name), status) for name, status in statuses.items()]
    return Standing({outline.title if outline else "Checked so far": rows} if rows else {})


def _open_notebook(graded: set[str]) -> Outline | None:
    """The notebook of this kernel. JupyterLab names it when the kernel starts, and other programs do not.

    So it is the one in the working folder that has the most of the checks, and then of the cells, that ran.
    """
    named = Path(os.environ.get("JPY_SESSION_NAME", "")).name
    ran = {cell.strip() for cell in getattr(sys.modules["__main__"], "_ih", [])}  # IPython's history

    def likeness(outline: Outline) -> tuple[int, int, bool]:
        return len(outline.names & graded), len(outline.code & ran), outline.path.name == named

    outlines = [read_outline(path) for path in sorted(Path().glob("*.ipynb"))]
    possible = [
        outline
        for outline in outlines
        if outline.names & graded or (outline.exercises and outline.path.name == named and not graded)
    ]
    return max(possible, key=likeness, default=None)


def _lesson_of(graded: set[str], lessons: list[Outline]) -> Outline | None:
    """Where there is no file to read, as in Colab: the lesson that all the checks belong to."""
    named = Path(os.environ.get("JPY_SESSION_NAME", "")).name
    for lesson in lessons:
        folder = f"riccati_lesson.lessons.{lesson.path.stem.partition('_')[2]}."
        belong = [name in lesson.names or _module(name).startswith(folder) for name in graded]
        if lesson.exercises and (all(belong) if graded else lesson.path.stem in named):
            return lesson
    return None


def _without_shared_numbers(exercises: list[Exercise], lessons: list[Outline]) -> list[Exercise]:
    """An update keeps a replaced exercise that has an answer. The number now belongs to its successor."""
    current = {exercise.heading for lesson in lessons for exercise in lesson.exercises}
    counts = Counter(_number(exercise.heading) for exercise in exercises)
    taken = {_number(exercise.heading) for exercise in exercises if exercise.heading in current}
    result = []
    for exercise in exercises:
        number = _number(exercise.heading)
        is_replaced = number in taken and exercise.heading not in current
        if number and counts[number] > 1 and (is_replaced or any(map(_is_retired, exercise.names))):
            counts[number] -= 1
            title = _NUMBER.sub("", exercise.heading)
            exercise = Exercise(f"{title[:1].upper()}{title[1:]} {_EARLIER}", exercise.names)
        result.append(exercise)
    return result


def _row_title(exercise: Exercise, name: str, outline: Outline | None) -> str:
    if not exercise.heading or (outline and exercise.heading == outline.title):
        return _title_of(name)
    return f"{exercise.heading} ({name.replace('_', ' ')})" if len(exercise.names) > 1 else exercise.heading


def _title_of(name: str) -> str:
    """For a check that has no heading."""
    words = name[:1].upper() + name[1:].replace("_", " ")
    return f"{words} {_EARLIER}" if _is_retired(name) else words


def _number(heading: str) -> str:
    return found[0].rstrip(":. ") if (found := _NUMBER.match(heading)) else ""


def _is_retired(name: str) -> bool:
    return _module(name).endswith(".retired_checks")


def _module(name: str) -> str:
    return str(getattr(checks().get(name), "__module__", ""))


def _installed_notebooks() -> list[Path]:
    """The course's own, which lie inside an installed package and beside it in a clone."""
    package = Path(__file__).resolve().parents[1]
    return sorted(package.glob("notebooks/*.ipynb")) or sorted(package.parent.glob("notebooks/*.ipynb"))
