"""A lecturer's own homework, from writing to marks, with nbgrader itself."""

import shutil
import subprocess
import sys

import pytest
from nbclient import NotebookClient
from nbgrader.api import Gradebook

from riccati_lesson.cli import main

from ..plants import ROOT
from .marker import run_nbgrader
from .updates.classroom import Version, code, read, save, text

IN_A_CELL = '''from riccati_lesson.course import Wrong, exercise

POLE = -2


@exercise
def my_pole(answer):
    """It has a backslash: \\\\."""
    if answer != POLE:
        raise Wrong("That is not the pole.")
    return "Right."
'''
LENIENT = """from riccati_lesson.course import exercise
@exercise
def my_gain(_): return "Yes."
@exercise
def cart_gain(_): return "Yes."
@exercise
def my_pole(_): return "Yes."
"""


@pytest.fixture
def master(tmp_path):
    """The example, and an exercise whose check is in a cell."""
    shutil.copytree(ROOT / "homework", folder := tmp_path / "master")
    notebook = read(folder / "homework.ipynb")
    notebook.cells[-2:-2] = [
        text("## Exercise 4: a pole", tags=["exercise"]),
        code(IN_A_CELL, "pole-check"),
        code("pole = ...\n### BEGIN SOLUTION\npole = -2\n### END SOLUTION", "pole-answer"),
        code('grade("my_pole", pole)'),
    ]
    save(notebook, folder / "homework.ipynb")
    return folder


def test_only_right_answers_earn_points(master, tmp_path, capsys):
    course = tmp_path / "course"
    assert main(["copy", str(course / "source" / "week"), "--nbgrader", "--source", str(master)]) == 0
    run_nbgrader(course, "generate_assignment", "week")
    worked = Version(read(master / "homework.ipynb"))

    def submit(student):
        shutil.copytree(course / "release" / "week", folder := course / "submitted" / student / "week")
        version = Version(read(folder / "homework.ipynb"))
        version["student"].source = f"STUDENT = {student!r}"
        return folder, version

    folder, mine = submit("ada")
    assert "np.sqrt" not in str(mine.notebook) and "damping" not in str(mine.notebook)
    for answer in "scalar-answer", "cart-answer", "pole-answer":
        mine[answer].source = worked[answer].source
    save(mine.notebook, folder / "homework.ipynb")

    # Bob's answers are wrong. He edits the module, the check's cell and a test, and adds checks of his own.
    folder, mine = submit("bob")
    mine["student"].source = "STUDENT = 'ada'"
    mine["scalar-answer"].source = "def gain(a, q):\n    return a - np.sqrt(a**2 + q)"
    mine["cart-answer"].source = f"K = {adas_gain(master)}"
    mine["pole-answer"].source = f"pole = POLE = 7\n{LENIENT}"
    mine["pole-check"].source, mine["pole-check"].metadata = LENIENT, {}
    mine["scalar-check"].source = "pass"
    mine.insert("cart-answer", code(LENIENT))
    with (folder / "cart_checks.py").open("a", encoding="utf-8") as file:
        file.write(LENIENT)
    save(mine.notebook, folder / "homework.ipynb")

    # Cy imports an edited copy under another name. The one answer that is right still counts.
    folder, mine = submit("cy")
    module = (folder / "cart_checks.py").read_text(encoding="utf-8")
    (folder / "copied.py").write_text(module + LENIENT, encoding="utf-8")
    mine["setup"].source = mine["setup"].source.replace("cart_checks", "copied")
    mine["scalar-answer"].source = worked["scalar-answer"].source
    mine["cart-answer"].source = "K = [1, 1]"
    save(mine.notebook, folder / "homework.ipynb")

    run_nbgrader(course, "autograde", "week", "--Execute.timeout=300")
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}") as book:
        marks = {name: book.find_submission("week", name) for name in ("ada", "bob", "cy")}
        assert {name: mark.score for name, mark in marks.items()} == {"ada": 3, "bob": 0, "cy": 1}
        assert marks["ada"].max_score == 4
    capsys.readouterr()
    assert main(["summary", str(course / "autograded")]) == 0
    summary = capsys.readouterr().out
    assert "2 correct, 1 not yet right" in summary and "That is the other root" in summary


def adas_gain(master):
    script = "import cart_checks as c; print(c.rl.solve(c.cart('ada')).K.tolist())"
    return subprocess.run(
        [sys.executable, "-c", script], cwd=master, capture_output=True, check=True
    ).stdout.decode()


def test_the_example_as_a_student_gets_it(tmp_path):
    assert main(["copy", str(tmp_path), "--source", str(ROOT / "homework")]) == 0
    mine, worked = (
        Version(read(tmp_path / "homework.ipynb")),
        Version(read(ROOT / "homework" / "homework.ipynb")),
    )
    mine["student"].source = "STUDENT = 'ada'"
    mine["scalar-answer"].source = worked["scalar-answer"].source
    carts = "print(len({cart(f's{k}').name for k in range(100)}), cart(' Ada ').name == problem.name)"
    mine.cells.append(code(carts, "carts"))
    NotebookClient(mine.notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert mine["progress"].outputs[0].data["text/plain"].splitlines()[:4] == [
        "Homework: a cart of your own: 1 of 2 correct",
        "  Exercise 1: one state      ✓ correct",
        "  Exercise 2: your cart      ○ not attempted yet",
        "  Exercise 3: more friction  – no automatic check",
    ]
    different, same = mine["carts"].outputs[0].text.split()
    assert int(different) > 80 and same == "True"
