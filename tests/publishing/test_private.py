"""What the student edition removes from notebooks that are marked in other ways than the lessons."""

import importlib.util
import json
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output, new_raw_cell

from riccati_lesson.cli import main
from riccati_lesson.publishing.editions import read_lesson
from riccati_lesson.publishing.origin import recorded_origin

from .updates.classroom import read, save

ANSWER = {"nbgrader": {"solution": True, "grade_id": "SECRET"}}
TAGGED = {"tags": ["Solution"], "alt": "SECRET"}
NOTES = {"slideshow": {"slide_type": "notes"}}
PICTURE = {"image/png": "SECRET"}
PRINTED = [new_output("stream", text="SECRET")]


def copy_of(tmp_path, *cells):
    save(new_notebook(cells=[new_markdown_cell("Why?"), *cells]), tmp_path / "a.ipynb")
    assert main(["copy", str(tmp_path / "out"), "--source", str(tmp_path)]) == 0
    copy = read(tmp_path / "out" / "a.ipynb")
    nbformat.validate(copy)
    assert "SECRET" not in json.dumps([copy, recorded_origin(copy).given])
    return copy.cells[1:]


@pytest.mark.parametrize(
    ("cell", "left", "said"),
    [
        (new_markdown_cell("SECRET", metadata=ANSWER), "*Your answer here.*", "1 solution"),
        (new_markdown_cell("SECRET", metadata=TAGGED), "*Your answer here.*", "1 solution"),
        (new_code_cell("SECRET", metadata=ANSWER, outputs=PRINTED), "# Your answer here", "1 solution"),
        (new_code_cell("SECRET", metadata=TAGGED, outputs=PRINTED), "# Your answer here", "1 solution"),
        (new_raw_cell("SECRET", metadata=TAGGED), "", "1 solution"),
        (new_code_cell("SECRET", metadata=NOTES, outputs=PRINTED), "", "1 speaker's note"),
        (new_markdown_cell("![](attachment:a)", metadata=NOTES, attachments={"a": PICTURE}), "", "1 speaker"),
        (
            new_markdown_cell("a\n**BEGIN SOLUTION**\nSECRET\n**END SOLUTION**", metadata=ANSWER),
            "a\n*Your answer here.*",
            "1 solution",
        ),
        (
            new_code_cell("a\r\n% BEGIN HIDDEN TESTS\r\nSECRET\r\n% END HIDDEN TESTS", outputs=PRINTED),
            "a\r",
            "1 hidden test",
        ),
        (
            new_code_cell("SECRET\n# BEGIN HIDDEN TESTS\nSECRET\n# END HIDDEN TESTS", metadata=ANSWER),
            "# Your answer here",
            "1 solution, 1 hidden test",
        ),
        (
            new_markdown_cell("a\n=== BEGIN MARK SCHEME ===\nSECRET\n=== END MARK SCHEME ==="),
            "a",
            "1 mark sch",
        ),
        (new_code_cell("a", metadata={"nbgrader": {"solution": False}}), "a", "no solution"),
    ],
)
def test_each_way_to_mark_a_cell(tmp_path, capsys, cell, left, said):
    assert "".join(cell.source for cell in copy_of(tmp_path, cell)) == left
    assert f"from a.ipynb: {said}" in capsys.readouterr().out


def test_a_solution_in_several_cells_leaves_one_place_to_answer(tmp_path):
    cells = [new_markdown_cell("SECRET", metadata={"tags": ["solution"]}) for _ in range(2)]
    assert [cell.metadata.tags for cell in copy_of(tmp_path, *cells)] == [["answer"]]


def test_only_the_attachments_that_are_still_shown_stay(tmp_path):
    source = "![](attachment:my%20data.png) a.png\n# BEGIN SOLUTION\n![](attachment:a.png)\n# END SOLUTION"
    attachments = {"a.png": PICTURE, "my data.png": {"image/png": "AAAA"}}
    [cell] = copy_of(tmp_path, new_markdown_cell(source, attachments=attachments))
    assert list(cell.attachments) == ["my data.png"]


@pytest.mark.parametrize(
    "source", ["# BEGIN HIDDEN TESTS", "# begin hidden tests", "x  # BEGIN HIDDEN TEST", "# END MARK SCHEME"]
)
def test_a_broken_marker_stops_the_copy(tmp_path, capsys, source):
    save(new_notebook(cells=[new_code_cell(source)]), tmp_path / "a.ipynb")
    assert main(["copy", str(tmp_path / "out"), "--source", str(tmp_path)]) == 1
    assert "a.ipynb, cell 1" in capsys.readouterr().err and not (tmp_path / "out").exists()


@pytest.mark.parametrize("name", ["problem1.ipynb", "problem2.ipynb"])
def test_nbgraders_own_example_keeps_the_lines_that_nbgrader_releases(name):
    guide = Path(importlib.util.find_spec("nbgrader").origin).parent / "docs" / "source" / "user_guide"
    if not (guide / "release" / "ps1" / name).is_file():
        pytest.skip("this nbgrader comes without its user guide")

    def lines(notebook):
        return {line.strip() for cell in notebook.cells for line in cell.source.splitlines()}

    source, released = (read_lesson(guide / step / "ps1" / name, True) for step in ("source", "release"))
    ours = read_lesson(guide / "source" / "ps1" / name, solutions=False)
    assert lines(ours) & lines(source) == lines(released) & lines(source) != lines(source)
