"""The time of `riccati-lesson summary` for a large class, against that of only reading the files as JSON."""

import contextlib
import io
import json
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from riccati_lesson.checking.grade_calls import graded_names
from riccati_lesson.checking.grading import Feedback
from riccati_lesson.publishing.editions import bundled_lessons, read_lesson
from riccati_lesson.publishing.summary import summarize

from .table import print_row

STUDENTS = 200
LESSON = "04_newton.ipynb"


def hand_in(folder: Path) -> None:
    """The lesson as it is saved after a run, pictures and all. A third of the answers are wrong."""
    notebook = read_lesson(bundled_lessons() / LESSON, solutions=True)
    NotebookClient(notebook, store_widget_state=False).execute()
    checks = [(cell, name, cell.outputs) for cell in notebook.cells for name in _checked(cell)]
    chance = random.Random(0)
    for student in range(STUDENTS):
        for cell, name, right in checks:
            hint = repr(Feedback(name, "not yet right", f"The residual is {chance.random():.3g}."))
            wrong = [nbformat.v4.new_output("display_data", {"text/plain": hint})]
            cell.outputs = chance.choice([right, right, wrong])
        (folder / str(student)).mkdir()
        (folder / str(student) / LESSON).write_text(nbformat.v4.writes(notebook), encoding="utf-8")


def _checked(cell: nbformat.NotebookNode) -> list[str]:
    return graded_names(cell.source) if cell.cell_type == "code" else []


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        hand_in(folder := Path(name))
        paths = list(folder.rglob("*.ipynb"))

        start = time.perf_counter()
        for path in paths:
            json.loads(path.read_bytes())
        reading = time.perf_counter() - start

        start = time.perf_counter()
        with contextlib.redirect_stdout(io.StringIO()) as said:
            summarize(folder)
        summing = time.perf_counter() - start
        assert f"{STUDENTS} notebooks" in said.getvalue()

        start = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "riccati_lesson", "summary", name], capture_output=True, check=True
        )
        command = time.perf_counter() - start
        megabytes = sum(path.stat().st_size for path in paths) / 1e6

    print_row(["Submissions", "MB", "The command, s", "Of that the summary, s", "Summary / reading the JSON"])
    print_row(["---:"] * 5)
    print_row(
        [str(STUDENTS), f"{megabytes:.0f}", f"{command:.1f}", f"{summing:.1f}", f"{summing / reading:.1f}"]
    )


if __name__ == "__main__":
    main()
