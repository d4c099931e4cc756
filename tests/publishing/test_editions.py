"""The lessons' source, the student edition made from it, and `riccati-lesson copy`."""

import json
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from riccati_lesson.cli import main
from riccati_lesson.publishing.editions import (
    START_PAGE,
    bundled_lessons,
    cell_name,
    is_solution,
    lesson_files,
    read_lesson,
)

from ..plants import ROOT

LESSONS = lesson_files(bundled_lessons())
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


@each_lesson
def test_the_source_stores_only_text_and_folds_its_solutions(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            assert set(output.get("data", {})) <= {"text/plain", "text/html"} and "<img" not in str(output)
        assert cell.metadata.slideshow.slide_type in ("slide", "fragment", "skip", "notes")
        if is_solution(cell):
            assert "<details>" in cell.source or cell.metadata.jupyter.source_hidden
        for link in re.findall(r"\]\((\w+\.ipynb)", cell.source):
            assert (path.parent / link).is_file()
    exercises = [cell.source for cell in notebook.cells if "exercise" in cell.metadata.get("tags", [])]
    assert len(exercises) >= 4 or path.name in (START_PAGE, "lecture.ipynb", "glossary.ipynb")
    assert all("<summary>Hint" in exercise for exercise in exercises)


@each_lesson
def test_no_solution_reaches_the_student(path):
    student = read_lesson(path, solutions=False)
    nbformat.validate(student)
    text = "\n".join(cell.source for cell in student.cells)
    assert "SOLUTION" not in nbformat.writes(student) and "<summary>Solution" not in text
    assert not any(cell.get("outputs") or "jupyter" in cell.metadata for cell in student.cells)
    for cell in read_lesson(path, solutions=True).cells:
        # A "Check your answer" may give the number that a line of code sets.
        text = "\n".join(other.source for other in student.cells if other.cell_type == cell.cell_type)
        for region in re.findall("BEGIN SOLUTION[^\n]*\n(.*?)\n[^\n]*END SOLUTION", cell.source, re.DOTALL):
            assert region.strip() not in text


@each_lesson
def test_both_editions_keep_the_ids_of_the_source(path):
    ids = [cell["id"] for cell in json.loads(path.read_bytes())["cells"]]
    assert [cell.id for cell in read_lesson(path, solutions=True).cells] == ids
    assert {cell.id for cell in read_lesson(path, solutions=False).cells} <= set(ids)


def test_missing_and_repeated_ids_are_mended_alike_on_every_reading(tmp_path):
    notebook = new_notebook(cells=[new_code_cell("1") for _ in range(5)])
    notebook.cells[1].id = notebook.cells[0].id
    del notebook.cells[2]["id"], notebook.cells[3]["id"]
    notebook.cells[4].id = "cell-2"
    (path := tmp_path / "04_newton.ipynb").write_text(json.dumps(notebook), encoding="utf-8")
    first, second = ([cell.id for cell in read_lesson(path, True).cells] for _ in range(2))
    assert first == second and len(set(first)) == 5 and first[4] == "7a7475d6"


def test_a_question_with_a_self_check_gets_a_cell_for_its_answer(tmp_path):
    solution = "<!-- BEGIN SOLUTION -->\nsecret\n<!-- END SOLUTION -->"
    cells = [new_code_cell("1"), new_markdown_cell(solution), new_markdown_cell(solution)]
    cells.append(new_markdown_cell("Check", metadata={"tags": ["self-check"]}))
    nbformat.write(new_notebook(cells=cells), tmp_path / "a.ipynb")
    student = read_lesson(tmp_path / "a.ipynb", solutions=False)
    assert [cell.source for cell in student.cells] == ["1", "*Your answer here.*", "Check"]
    assert cell_name(tmp_path / "a.ipynb", student.cells[2]) == "a.ipynb, cell 4 (it begins: Check)"


def test_copy_never_overwrites_and_says_what_it_kept(tmp_path, capsys):
    folder = tmp_path / "mes leçons"
    main(["copy", str(folder)])
    (folder / "04_newton.ipynb").write_bytes(b"my work")
    (folder / "05_sign.ipynb").unlink()
    capsys.readouterr()
    assert main(["copy", str(folder), "--solutions"]) == 0
    assert (folder / "04_newton.ipynb").read_bytes() == b"my work"
    assert b"BEGIN SOLUTION" in (folder / "05_sign.ipynb").read_bytes()
    assert re.search("Wrote 1 notebook .*\nKept.*04_newton.ipynb, 06", capsys.readouterr().out)


def test_copy_of_a_lecturers_lesson_drops_outputs_and_metadata(tmp_path):
    output = new_output("stream", text="secret")
    code = new_code_cell(
        "### BEGIN SOLUTION\nsecret\n### END SOLUTION", outputs=[output], metadata={"a": "secret"}
    )
    text = new_markdown_cell(
        "Why?\n=== BEGIN SOLUTION ===\n![](attachment:a.png) secret\n=== END SOLUTION ==="
    )
    text.attachments = {"a.png": {"image/png": "secret"}}
    nbformat.write(
        new_notebook(cells=[code, text], metadata={"widgets": {"a": "secret"}}), tmp_path / "a.ipynb"
    )
    assert main(["copy", str(tmp_path / "out"), "--source", str(tmp_path)]) == 0
    copy = (tmp_path / "out" / "a.ipynb").read_text(encoding="utf-8")
    assert "Why?" in copy and "secret" not in copy


@pytest.mark.parametrize(
    "source", ["# BEGIN SOLUTION\nx", "x\n# END SOLUTION", "# begin solution\nx\n# end solution"]
)
def test_broken_markers_stop_the_copy(tmp_path, capsys, source):
    nbformat.write(new_notebook(cells=[new_code_cell("1"), new_code_cell(source)]), tmp_path / "a.ipynb")
    assert main(["copy", str(tmp_path / "out"), "--source", str(tmp_path)]) == 1
    assert "a.ipynb, cell 2" in capsys.readouterr().err and not (tmp_path / "out").exists()


def test_bad_paths(tmp_path, capsys):
    (tmp_path / "a.ipynb").write_text("[1", encoding="utf-8")
    for arguments, cause in [
        ([ROOT / "README.md"], "is a file"),
        ([tmp_path, "--source", tmp_path / "absent"], "no notebooks"),
        ([tmp_path, "--source", tmp_path], "not a readable notebook"),
    ]:
        assert main(["copy", *map(str, arguments)]) == 1
        assert cause in capsys.readouterr().err
