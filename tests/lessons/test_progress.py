"""`progress`, the list at the end of a lesson."""

import re
import shutil
from pathlib import Path

import pytest
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from riccati_lesson.checking import grading, registry
from riccati_lesson.course import grade, progress
from riccati_lesson.publishing.editions import START_PAGE, bundled_lessons, lesson_files, read_lesson

from ..publishing.updates.classroom import save

LESSONS = [
    path for path in lesson_files(bundled_lessons()) if path.name[0].isdigit() and path.name != START_PAGE
]


@pytest.fixture(autouse=True)
def _fresh_kernel(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("JPY_SESSION_NAME", raising=False)
    monkeypatch.setattr(grading, "_LATEST", {})
    monkeypatch.setattr(registry, "_CHECKS", dict(grading.checks()))


def statuses():
    (rows,) = progress().lessons.values()
    return [status for _, status in rows]


def test_before_any_check():
    assert "Run All Cells" in repr(progress()) and "Run All Cells" in progress()._repr_html_()


def test_the_files_name_counts_only_before_the_first_check(monkeypatch):
    monkeypatch.setenv("JPY_SESSION_NAME", "01_equation/04_newton-Copy1.ipynb")
    assert repr(progress()).startswith("Lesson 4.")
    assert set(statuses()) == {"check not run yet", "no automatic check"}
    grade("scalar_regulator", ...)
    assert [title[:9] for title in progress().lessons] == ["Lesson 1."]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_each_lesson_is_listed_whole_and_in_order(path):
    text = "\n".join(cell.source for cell in read_lesson(path, solutions=False).cells)
    names = re.findall(r'^grade\(\s*"(\w+)"', text, re.MULTILINE)
    grade(names[-1], ...)
    checked = [status for status in statuses() if status != "no automatic check"]
    assert checked == ["check not run yet"] * (len(names) - 1) + ["not attempted yet"]
    for name in reversed(names):
        grade(name, ...)
    assert set(statuses()) <= {"not attempted yet", "no automatic check"}
    numbers = re.findall(r"^#+ Exercise (\d+\.\d+)", text, re.MULTILINE)
    for shown in repr(progress()), progress()._repr_html_():
        assert numbers and list(dict.fromkeys(re.findall(r"Exercise (\d+\.\d+)", shown))) == numbers
        assert f"0 of {len(names)} correct" in shown and "earlier" not in shown
        assert ("Proofs" in shown) == ("no automatic check" in statuses())


def test_the_latest_result_counts():
    for answer, status in (
        ([10, 2.5, -3], "correct"),
        ([1, 1, 1], "not yet right"),
        ([10, 2.5, -3], "correct"),
    ):
        grade("scalar_regulator", answer)
        assert statuses()[0] == status
    assert re.search(r"Exercise 1\.1: .* ✓ correct", repr(progress())) and ": 1 of" in repr(progress())


def test_a_count_that_fell_overnight_says_why():
    grade("scalar_regulator", [10, 2.5, -3])
    assert re.search(r"(?s)1 of \d correct, \d not run yet.*earlier day.*Run All Cells", repr(progress()))


def write(name, *sources):
    cells = [
        new_code_cell(source)
        if source.startswith("grade")
        else new_markdown_cell(source, metadata={"tags": ["exercise"] if "Exercise" in source else []})
        for source in sources
    ]
    save(new_notebook(cells=cells), Path(name))


def titles():
    (rows,) = progress().lessons.values()
    return [title for title, _ in rows]


def test_a_retired_exercise_keeps_its_title_and_gives_up_its_number():
    grade("scalar_regulator", ...)
    heading = titles()[0]
    grade("residual_and_gain", ...)
    assert titles()[-1] == "Residual and gain (from an earlier edition)"
    old = "### Exercise 1.1: the residual", 'grade("residual_and_gain", f)', "### Exercise 1.1: an old proof"
    write("mine.ipynb", "# 1. The equation", *old)
    assert titles()[0] == "The residual (from an earlier edition)"
    write("mine.ipynb", "# 1. The equation", f"### {heading}", 'grade("scalar_regulator", p)', *old)
    assert titles() == [
        heading,
        "The residual (from an earlier edition)",
        "An old proof (from an earlier edition)",
    ]


def test_a_homework_that_reuses_an_exercise_is_listed_as_itself():
    write("week 3.ipynb", "# Week 3", "## Problem A", 'grade("newton_by_hand", p)')
    Path("damaged.ipynb").write_text("{", encoding="utf-8")
    grade("newton_by_hand", [2.5, 2.05, 2.00061])
    assert repr(progress()) == "Week 3: 1 of 1 correct\n  Problem A  ✓ correct"


def test_a_homework_without_a_title_goes_by_its_files_name():
    statement = new_markdown_cell("#### Part a", metadata={"tags": ["exercise"]})
    cells = [statement, new_code_cell('grade("newton_by_hand", p)'), new_markdown_cell("## Hand in")]
    save(new_notebook(cells=cells), Path("week 3.ipynb"))
    grade("newton_by_hand", [2.5, 2.05, 2.00061])
    assert repr(progress()) == "week 3: 1 of 1 correct\n  Part a  ✓ correct"


def test_the_parts_of_a_lecturers_exercise_keep_their_number():
    write("week.ipynb", "# Week", "## Exercise 4.1 (a)", 'grade("newton_by_hand", p)', "## Exercise 4.1 (b)")
    grade("newton_by_hand", ...)
    assert titles() == ["Exercise 4.1 (a)", "Exercise 4.1 (b)"]


def test_checks_of_no_one_lesson_are_listed_alone_where_there_is_no_file():
    @grading.exercise
    def my_extra(_):
        return "Right."

    grade("newton_by_hand", ...)
    grade("my_extra", 1)
    assert repr(progress()).startswith("Checked so far: 1 of 2 correct")
    assert titles() == ["Newton by hand", "My extra"]


def test_a_kernel_finds_its_notebook_beside_the_lesson(tmp_path):
    code = 'from riccati_lesson.course import *\ngrade("newton_by_hand", ...)\nprogress()'
    notebook = new_notebook(cells=[new_markdown_cell("# Week 3"), new_code_cell(code)])
    save(notebook, tmp_path / "week.ipynb")
    shutil.copy(bundled_lessons() / "04_newton.ipynb", tmp_path)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert notebook.cells[1].outputs[-1].data["text/plain"].startswith("Week 3: 0 of 1 correct")


def test_in_a_kernel_that_knows_no_file_name(tmp_path):
    code = 'from riccati_lesson.course import *\ngrade("scalar_regulator", [10, 2.5, -3])\nprogress()'
    notebook = new_notebook(cells=[new_code_cell(code)])
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = notebook.cells[0].outputs[-1].data
    assert "Lesson 1." in shown["text/plain"] and "✓ correct</td>" in shown["text/html"]
