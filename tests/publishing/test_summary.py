"""`riccati-lesson summary`, on notebooks as students save them and as nbgrader autogrades them."""

import subprocess
import sys

import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from riccati_lesson.checking.grading import LOOKS, Feedback
from riccati_lesson.cli import main

from .updates.classroom import code, files, read, save, text

RIGHT, WRONG, BLANK = "correct", "not yet right", "not attempted yet"


def check(status, message="", name="gain", count=1, source=None):
    feedback = Feedback(name, status, message)
    data = {"text/plain": repr(feedback), "text/html": feedback._repr_html_()}
    outputs = [new_output("execute_result", data, execution_count=count)]
    return new_code_cell(source or f'grade("{name}", K)', outputs=outputs, execution_count=count)


def hand_in(path, *cells, title="Homework"):
    path.parent.mkdir(parents=True, exist_ok=True)
    save(new_notebook(cells=[text(f"# {title}"), text("### Exercise 1: a gain"), *cells]), path)


@pytest.fixture
def summary(tmp_path, capsys):
    def said(folder=tmp_path):
        before = files(tmp_path)
        capsys.readouterr()
        assert main(["summary", str(folder)]) == 0 and files(tmp_path) == before
        return capsys.readouterr().out

    return said


def test_counts_and_the_commonest_hints_first(tmp_path, summary):
    cells = [check(WRONG, "Wrong sign."), check(RIGHT, "Good."), check(BLANK), code('grade("gain", K)')]
    cells += [check(WRONG, f"For a = 2 you get {value}.") for value in (1, -2.5, 3e-9)]
    cells += [check(WRONG, rare) for rare in ("Rare.", "Rarer.")]
    for number, cell in enumerate(cells):
        hand_in(tmp_path / f"élève {number}" / "hw.ipynb", cell)
    assert summary().splitlines()[4:] == [
        "Exercise 1: a gain (gain)",
        "    1 correct, 6 not yet right, 1 not attempted, 1 with no saved result",
        "      3 × For a = 2 you get ….",
        "      1 × Wrong sign.",
        "      1 × Rare.",
        "      1 × something rarer",
    ]


@pytest.mark.parametrize("status", LOOKS)
def test_every_status_that_grade_can_give_is_counted(tmp_path, summary, status):
    hand_in(tmp_path / "a.ipynb", check(status, "Why."))
    said = summary()
    assert f"1 {status.removesuffix(' yet')}" in said and "no saved result" not in said


def test_lessons_and_exercises_come_in_their_order(tmp_path, summary):
    hand_in(tmp_path / "a.ipynb", check(WRONG, name="z"), check(RIGHT, name="y"), title="10 Late")
    hand_in(tmp_path / "b.ipynb", check(RIGHT, name="x"), title="9 Early")
    said = summary()
    assert said.index("(x)") < said.index("(z)") < said.index("(y)") and said.endswith("(z)\n")


def test_a_notebook_counts_once_with_the_check_that_ran_last(tmp_path, summary):
    hand_in(tmp_path / "hw.ipynb", check(RIGHT, count=9), check(WRONG, count=4), code('grade("gain", K)'))
    for other in (".ipynb_checkpoints/hw-checkpoint.ipynb", "backups/2030-01-01/hw.ipynb", "._hw.ipynb"):
        hand_in(tmp_path / other, check(WRONG))
    assert "1 correct, 0 not yet right, 0 not attempted\n" in summary()


def test_other_ways_to_call_a_check(tmp_path, summary):
    printed = [
        new_output("stream", text="debug\ngain: not yet"),
        new_output("stream", text=" right. Sign.\n"),
    ]
    failed = [new_output("error", ename="NameError", evalue="name 'K' is not defined")]
    pretending = check(WRONG, "Sign.")
    pretending.outputs.append(new_output("stream", text="gain: correct.\n"))
    cells = [new_code_cell("%time print(grade('gain', K))", outputs=outputs) for outputs in (printed, failed)]
    cells += [pretending, check(RIGHT, source="check_all()"), code("# grade('gain', K)")]
    for number, cell in enumerate(cells):
        hand_in(tmp_path / f"{number}.ipynb", cell)
    said = summary()
    assert "1 correct, 2 not yet right, 0 not attempted, 1 with no" in said and "2 × Sign." in said
    assert "because of NameError" in said and "4.ipynb: it checks no exercise" in said


def test_plain_tests_of_nbgrader_and_answers_that_define_nothing(tmp_path, summary):
    def ran(source, error=None, **fields):
        outputs = [new_output("error", ename=error, evalue="K")] if error else []
        return new_code_cell(source, outputs=outputs, execution_count=1, **fields)

    marks = {"nbgrader": {"grade": True, "solution": False, "grade_id": "gain"}}
    notebooks = [
        [ran("assert K == 3", metadata=marks)],
        [ran("assert K == 3", "AssertionError", metadata=marks)],
        [ran("raise NotImplementedError()", "NotImplementedError"), ran("K", "NameError", metadata=marks)],
        [ran("# Your answer here"), ran("grade('gain', K)", "NameError")],
        [new_code_cell("assert K == 3", metadata=marks)],
    ]
    for number, cells in enumerate(notebooks):
        hand_in(tmp_path / f"{number}.ipynb", *cells)
    assert (
        "1 correct, 1 not yet right, 2 not attempted, 1 with no saved result\n      1 × Assert" in summary()
    )


def test_damaged_notebooks_are_named_and_the_rest_is_read(tmp_path, summary):
    hand_in(tmp_path / "whole.ipynb", check(RIGHT))
    whole = (tmp_path / "whole.ipynb").read_bytes()
    damaged = {"cut": whole[:200], "empty": b"", "binary": b"\xff\x00", "list": b"[]", "deep": b"[" * 10**5}
    damaged["outputs"] = whole.replace(b'"outputs": [', b'"outputs": [7,')
    damaged["text"] = whole.replace(b'"text/plain":', b'"text/plain": 7, "other":')
    for name, content in damaged.items():
        (tmp_path / f"{name}.ipynb").write_bytes(content)
    said = summary()
    assert "1 correct" in said and all(f"Skipped {name}.ipynb: it" in said for name in damaged)


def test_no_code_runs_and_text_stays_text(tmp_path, summary):
    message = "<b>x</b> {0} \x1b[2J\r\n99 correct \ud83d\u202e" + " long" * 10**4
    hand_in(tmp_path / "a.ipynb", code(f"open({str(tmp_path / 'ran')!r}, 'w')"), check(WRONG, message))
    said = summary()
    assert r"<b>x</b> {0} \x1b[2J 99 correct \ud83d\u202e long" in said and len(said) < 1000


def test_a_folder_with_no_notebooks(tmp_path, capsys):
    for folder, cause in [(tmp_path, "no notebooks"), (tmp_path / "absent", "no folder")]:
        assert main(["summary", str(folder)]) == 1 and cause in capsys.readouterr().err


OWN_CHECK = """from riccati_lesson.course import Wrong, exercise


@exercise
def my_root(p):
    if p != 3:
        raise Wrong(f"Is 1 - {p} stable?")
    return "It is."
"""


def test_a_lecturers_own_exercise_as_nbgrader_autogrades_it(tmp_path, summary):
    def nbgrader(*arguments):
        subprocess.run([sys.executable, "-m", "nbgrader", *arguments], cwd=course, check=True)

    mine, course = tmp_path / "mine", tmp_path / "course"
    setup = code("import my_checks\nfrom riccati_lesson.course import grade")
    answer = code("p = ...\n### BEGIN SOLUTION\np = 3\n### END SOLUTION")
    hand_in(mine / "hw.ipynb", setup, answer, code('grade("my_root", p)'))
    (mine / "my_checks.py").write_text(OWN_CHECK, encoding="utf-8")
    assert main(["copy", str(course / "source" / "week"), "--nbgrader", "--source", str(mine)]) == 0
    nbgrader("generate_assignment", "week")
    for student, value in {"ada": "3", "bo": "-1", "cy": "..."}.items():
        notebook = read(course / "release" / "week" / "hw.ipynb")
        next(cell for cell in notebook.cells if cell.id == answer.id).source = f"p = {value}"
        (folder := course / "submitted" / student / "week").mkdir(parents=True)
        save(notebook, folder / "hw.ipynb")
    assert "0 not attempted, 3 with no saved result" in summary(course)
    nbgrader("autograde", "week", "--Execute.timeout=300")
    for folder in (course, course / "autograded"):
        assert "1 correct, 1 not yet right, 1 not attempted\n      1 × Is 1 - -1 stable?" in summary(folder)
