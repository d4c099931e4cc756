"""`copy --nbgrader`, judged by nbgrader itself."""

import csv
import re

import nbformat
import pytest
from nbformat.v4 import new_notebook
from nbgrader.nbgraderformat import MetadataValidator
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions
from nbgrader.utils import is_grade, is_locked, is_solution

from riccati_lesson.cli import main
from riccati_lesson.publishing.editions import (
    START_PAGE,
    bundled_lessons,
    has_tag,
    lesson_files,
    read_lesson,
    without_markers,
)
from riccati_lesson.publishing.marking import nbgrader_source

from .marker import run_nbgrader
from .updates.classroom import code, exercise, proof, read, save, text

LESSONS = lesson_files(bundled_lessons())


def automatic(notebook):
    return [cell for cell in notebook.cells if is_grade(cell) and not is_solution(cell)]


def by_hand(notebook):
    return [cell for cell in notebook.cells if is_grade(cell) and is_solution(cell)]


def assert_nothing_is_given_away(released, path):
    words = "\n".join(cell.source for cell in released.cells)
    assert "SOLUTION" not in words and "<summary>Solution" not in words
    assert not any(has_tag(cell, "self-check") or "jupyter" in cell.metadata for cell in released.cells)
    for cell in read_lesson(path, solutions=True).cells:
        for region in re.findall(r"(?s)BEGIN SOLUTION[^\n]*\n(.*?)\n[^\n]*END SOLUTION", cell.source):
            assert region.strip() not in words


def marks(course, source):
    """Take the lessons through nbgrader. Returns the source notebooks and the exported rows, by student."""
    assert main(["copy", str(course / "source" / "week"), "--nbgrader", "--source", str(source)]) == 0
    run_nbgrader(course, "generate_assignment", "week")
    notebooks = []
    for path in lesson_files(source):
        notebooks.append(worked := read(course / "source" / "week" / path.name))
        released = read(course / "release" / "week" / path.name)
        assert_nothing_is_given_away(released, path)
        for student in ("blank", "worked"):
            (folder := course / "submitted" / student / "week").mkdir(parents=True, exist_ok=True)
            for cell, answer in zip(released.cells, worked.cells, strict=True):
                if student == "worked" and is_solution(cell):
                    cell.source = without_markers(answer.source)
            save(released, folder / path.name)
    run_nbgrader(course, "autograde", "week", "--Execute.timeout=300")
    run_nbgrader(course, "export")
    with (course / "grades.csv").open(encoding="utf-8") as file:
        return notebooks, {row["student_id"]: row for row in csv.DictReader(file)}


def test_a_blank_submission_gets_nothing_and_a_worked_one_every_automatic_point(tmp_path):
    [notebook], rows = marks(tmp_path, bundled_lessons() / "01_equation.ipynb")
    assert float(rows["blank"]["score"]) == 0
    assert float(rows["worked"]["score"]) == len(automatic(notebook)) >= 3
    assert float(rows["worked"]["max_score"]) == len(automatic(notebook) + by_hand(notebook))


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_each_lesson_has_a_point_for_each_check_and_each_written_answer(path):
    notebook, student = nbgrader_source(path), read_lesson(path, solutions=False)
    nbformat.validate(notebook)
    MetadataValidator().validate_nb(notebook)
    checks = [cell.source for cell in student.cells if cell.cell_type == "code"]
    names = re.findall(r'(?m)^grade\(\s*"(\w+)"', "\n".join(checks))
    assert [
        cell.metadata.nbgrader["grade_id"] for cell in automatic(notebook)
    ] == names or path.name == START_PAGE
    assert {cell.id for cell in student.cells if has_tag(cell, "answer")} <= {
        cell.id for cell in by_hand(notebook)
    }
    released, _ = ClearSolutions().preprocess(nbformat.from_dict(notebook), {})
    assert_nothing_is_given_away(released, path)


def source_of(tmp_path, *cells):
    save(new_notebook(cells=list(cells)), tmp_path / "a.ipynb")
    return main(["copy", str(tmp_path / "out"), "--nbgrader", "--source", str(tmp_path)])


def test_a_lecturers_own_exercises(tmp_path):
    both = code('x = 1\ngrade("f", f)\ngrade(\n    "g", x\n)\nprint(x)')
    unchecked = exercise("plot")[:2]
    hidden = text("The result is 4.", tags=["self-check"])
    assert source_of(tmp_path, *exercise("f")[:2], both, *unchecked, *proof("lemma"), hidden) == 0
    notebook = read(tmp_path / "out" / "a.ipynb")
    MetadataValidator().validate_nb(notebook)
    assert [cell.metadata.nbgrader.grade_id for cell in automatic(notebook)] == ["f", "g"]
    assert [cell.id for cell in by_hand(notebook)] == ["plot-code", "lemma-text"]
    assert [notebook.cells[k].source for k in (2, 5)] == ["x = 1", "print(x)"]
    assert all(has_tag(cell, "raises-exception") for cell in automatic(notebook))
    assert "result is 4" not in nbformat.writes(notebook)


@pytest.mark.parametrize(
    ("check", "cause"),
    [
        ('if f:\n    grade("f", f)', "lines of its own"),
        ('grade("f", f', "cannot be read"),
        ('### BEGIN SOLUTION\ngrade("f", f)\n### END SOLUTION', "after END SOLUTION"),
    ],
)
def test_a_check_that_cannot_be_marked_stops_the_copy(tmp_path, capsys, check, cause):
    assert source_of(tmp_path, *exercise("f")[:2], code(check)) == 1
    assert (
        re.search(f"a.ipynb, cell 3 .*{cause}", capsys.readouterr().err) and not (tmp_path / "out").exists()
    )


def marked(cell, name, **roles):
    cell.metadata["nbgrader"] = {"grade": False, "solution": False, "locked": False, "task": False}
    cell.metadata["nbgrader"] |= {"grade_id": name, "schema_version": 3} | roles
    return cell


def written_and_released(tmp_path, *cells):
    assert source_of(tmp_path, *cells) == 0
    notebook = read(tmp_path / "out" / "a.ipynb")
    MetadataValidator().validate_nb(notebook)
    released = read(tmp_path / "out" / "a.ipynb")
    for step in ClearSolutions(), ClearHiddenTests():
        released, _ = step.preprocess(released, {})
    assert "SECRET" not in nbformat.writes(released)
    return notebook


def test_a_lecturers_own_marks_stay(tmp_path):
    hidden = "### BEGIN HIDDEN TESTS\nassert x != 'SECRET'\n### END HIDDEN TESTS"
    cells = [
        marked(code("A = 1"), "data", locked=True),
        marked(code("x = 'SECRET'"), "answer", solution=True),
        marked(code(hidden), "hidden", grade=True, locked=True, points=2.5),
        marked(code('y = x\ngrade("f", y)\ngrade("g", y)'), "both", grade=True, locked=True, points=4),
        marked(text("SECRET"), "essay", solution=True, grade=True, points=5),
        marked(text("Build it."), "task", task=True, locked=True, points=3),
    ]
    notebook = written_and_released(tmp_path, *cells)
    assert [cell.metadata.nbgrader for cell in notebook.cells] == [cell.metadata.nbgrader for cell in cells]
    assert notebook.cells[2].source == hidden and notebook.cells[3].source.count("assert _feedback") == 2


def test_plain_tests_are_locked_and_tagged_solutions_are_answers(tmp_path):
    answer, note = code("x = 'SECRET'", "answer"), text("SECRET")
    answer.metadata["tags"], note.metadata["slideshow"] = ["solution"], {"slide_type": "notes"}
    notebook = written_and_released(
        tmp_path,
        answer,
        code("assert A > 0", "data"),
        code("assert x", "plain"),
        code("%time np.testing.assert_allclose(x, 1)", "numpy"),
        code("### BEGIN HIDDEN TESTS\nassert x != 'SECRET'\n### END HIDDEN TESTS", "hidden"),
        code("def helper(y):\n    assert y", "helper"),
        text("## Why?", "why", tags=["exercise"]),
        text("SECRET", "essay", tags=["solution"]),
        note,
    )
    assert [cell.id for cell in notebook.cells if is_locked(cell)] == ["data", "plain", "numpy", "hidden"]
    assert [cell.id for cell in automatic(notebook)] == ["plain", "numpy", "hidden"]
    assert [cell.id for cell in by_hand(notebook)] == ["essay"] and is_solution(notebook.cells[0])
