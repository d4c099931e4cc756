"""The files that `copy` and `update` carry with a lecturer's notebooks, and those that they leave."""

import pytest
from nbformat.v4 import new_notebook

from riccati_lesson.cli import main

from .updates.classroom import code, files, save, text

SOLVED = "### BEGIN SOLUTION\n{}\n### END SOLUTION"


class Course:
    def __init__(self, root):
        self.source, self.folder = root / "lecturer", root / "students"
        self.put({"grades.csv": "SECRET", "exam/answers.py": "SECRET = 1", ".env": "SECRET"})

    def put(self, contents):
        for name, content in contents.items():
            (self.source / name).parent.mkdir(parents=True, exist_ok=True)
            (self.source / name).write_text(content, encoding="utf-8")

    def write(self, *cells):
        save(new_notebook(cells=[text("# Homework", "title"), *cells]), self.source / "hw.ipynb")

    def run(self, command, *flags):
        """Returns the text of each file that the students' folder then has beside the notebook."""
        assert main([command, str(self.folder), "--source", str(self.source), *flags]) == 0
        found = {path.as_posix(): content.decode() for path, content in files(self.folder).items()}
        return {name: content for name, content in found.items() if not name.startswith(("hw.", "backups"))}


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)


@pytest.mark.parametrize(
    ("cell", "used"),
    [
        (code("import plants as p, numpy"), ["plants.py"]),
        (code("%matplotlib inline\nfrom kit.plots import bode"), ["kit/__init__.py", "kit/plots.py"]),
        (code("from kit import plots"), ["kit/plots.py"]),
        (code("import sys\nsys.path.insert(0, './lib')\nimport rig"), ["lib/rig.py"]),
        (code("%run -i 'set up.py'"), ["set up.py"]),
        (code("K = ____ ____\nimport plants\nload('a.mat')"), ["plants.py", "a.mat"]),
        (code("np.loadtxt('./data/räder.csv', delimiter=',')"), ["data/räder.csv"]),
        (code(r"pd.read_csv(r'data\a.csv')"), ["data/a.csv"]),
        (code("open(os.path.join('data', 'grades.csv'))"), ["data/grades.csv"]),
        (code("DATA = Path.cwd() / 'data'\n(DATA / 'grades.csv').read_text()"), ["data/grades.csv"]),
        (
            code("d = 'data'\n[load(f'{d}/run{k:02}.csv') for k in (1, 2)]"),
            ["data/run01.csv", "data/run02.csv"],
        ),
        (text("![The rig](img/the%20rig.png 'title') and [data](a.mat#top)"), ["img/the rig.png", "a.mat"]),
        (text('<img width=300 src="img/a.svg">\n\n![b][b]\n\n[b]: img/b.png'), ["img/a.svg", "img/b.png"]),
        (text("<!-- ![](grades.csv) --> `![](grades.csv)` [web](https://example.org/grades.csv)"), []),
        (code("# load('grades.csv')\nprint('exam', 'not grades.csv', f'{name}.csv', 'x' * 300 + '.a')"), []),
    ],
)
def test_what_a_cell_uses_is_carried_and_nothing_else(course, capsys, cell, used):
    course.put(dict.fromkeys(used, "") | {"kit/solutions.py": "SECRET = 1", "data/run_key.csv": "SECRET"})
    course.write(cell)
    assert set(course.run("copy")) == set(used)
    carried, _, left = capsys.readouterr().out.partition("Left out")
    assert all(name in carried for name in used) and "grades.csv" in left and "exam/" in left


def test_a_module_brings_what_it_uses(course):
    needed = {
        "kit/__init__.py": "from . import rig",
        "kit/rig.py": "import plants\nfrom .units import m\nload(Path(__file__).parent / 'rig.json')",
        "kit/units.py": "from . import rig\nif __name__ == '__main__':\n    import exam.answers",
        "kit/rig.json": "{}",
        "plants.py": "load('plant.csv')",
        "plant.csv": "1",
    }
    course.put(needed)
    course.write(code("import kit"))
    assert course.run("copy") == needed


@pytest.mark.parametrize("flags", [[], ["--nbgrader"]])
def test_what_only_private_parts_use_stays(course, capsys, flags):
    course.put({"key.py": "SECRET = 1", "key.png": "SECRET", "K.npy": "SECRET", "talk.png": "SECRET"})
    note = text("![](talk.png)")
    note.metadata.slideshow = {"slide_type": "notes"}
    course.write(
        text("You do not get key.py."),
        code(SOLVED.format("import key\nnp.load('K.npy')")),
        text(SOLVED.format("![](key.png)")),
        note,
    )
    assert course.run("copy", *flags) == {}
    assert "Left out key.py: only what was removed uses it" in capsys.readouterr().out
    assert set(course.run("copy", "--solutions")) == {"key.py", "key.png", "K.npy", "talk.png"}


def test_a_module_loses_its_solutions_too(course, capsys):
    course.put({"kit.py": "def f():\n    # BEGIN SOLUTION\n    import exam.answers\n    # END SOLUTION\n"})
    course.write(code("import kit"))
    assert course.run("copy") == {"kit.py": "def f():\n    # Your code here\n    raise NotImplementedError\n"}
    assert "Removed from kit.py: 1 solution" in capsys.readouterr().out


@pytest.mark.parametrize(
    "source",
    [
        "np.savetxt('K.txt', K)",
        "open('K.txt', 'w').write(K)",
        "Path('K.txt').write_text(K)",
        "name = 'K.txt'\ntable.to_csv(name)",
        SOLVED.format("np.savetxt('K.txt', K)") + "\nnp.loadtxt('K.txt')",
    ],
)
def test_the_results_of_the_lecturers_own_run_stay(course, capsys, source):
    course.put({"K.txt": "SECRET"})
    course.write(code(source))
    assert course.run("copy") == {} and "K.txt: the notebook writes it" in capsys.readouterr().out


def test_files_elsewhere_hidden_files_and_other_notebooks_are_named(course, tmp_path, capsys):
    (tmp_path / "up.csv").write_text("1", encoding="utf-8")
    course.put({"exam/key.ipynb": "SECRET", ".git/a.txt": "SECRET"})
    course.write(code(f"load('../up.csv', {str(tmp_path / 'up.csv')!r}, '.git/a.txt')\n%run exam/key.ipynb"))
    assert course.run("copy") == {}
    said = capsys.readouterr().out
    assert (
        said.count("up.csv: it lies outside") == 2 and "a.txt: it is hidden" in said and "key.ipynb: " in said
    )


def test_data_that_a_question_asks_for_reaches_the_student_through_the_folder_handed_out(course, tmp_path):
    course.put({"data/step.csv": "1"})
    course.write(text("Load `step.csv`."), code(SOLVED.format("np.loadtxt('data/step.csv')")))
    assert course.run("copy") == {"data/step.csv": "1"}
    course.source, course.folder = course.folder, tmp_path / "ada"
    assert course.run("copy") == {"data/step.csv": "1"}


def test_an_update_replaces_only_what_is_as_it_was_given(course, capsys):
    course.put({"a.py": "old = 1", "b.py": "old = 1"})
    course.write(code("import a, b, c, d, e.f", "setup"))
    course.run("copy")
    mine = {"b.py": "mine = 1", "c.py": "mine = 2", "e": "a file"}
    for name, content in mine.items():
        (course.folder / name).write_text(content, encoding="utf-8")
    course.put(dict.fromkeys(["a.py", "b.py", "c.py", "d.py", "e/f.py"], "new = 1"))
    assert course.run("update") == mine | {"a.py": "new = 1", "d.py": "new = 1"}
    said = capsys.readouterr().out
    assert all(f"Left alone {name}" in said for name in ("b.py", "c.py", "e/f.py")) and "grades.csv" in said
    assert [path.read_bytes() for path in course.folder.glob("backups/*/a.py")] == [b"old = 1"]

    course.put({"a.py": "newer = 1", "b.py": "newer = 1"})
    updated = mine | {"a.py": "newer = 1", "d.py": "new = 1"}
    assert course.run("update") == course.run("update") == course.run("copy") == updated
    assert "b.py, c.py, e/f.py" in capsys.readouterr().out.partition("Kept as they were")[2]
