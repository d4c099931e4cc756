"""Updates of real copies, in each format, to today's course. Nothing here depends on a lesson's words."""

import re

import pytest
from nbformat.v4 import new_output

from riccati_lesson.checking.grading import Feedback
from riccati_lesson.cli import main
from riccati_lesson.publishing import lab
from riccati_lesson.publishing.editions import bundled_lessons, is_solution, lesson_files, read_lesson
from riccati_lesson.publishing.updates.matching import content

from ...old_copies import EVERY_OLD_NOTEBOOK, LESSONS, old_copy
from .classroom import Version, code, files, read, run, save, text


def update(folder):
    assert main(["update", str(folder)]) == 0


@pytest.mark.parametrize("format", LESSONS)
@pytest.mark.parametrize("edition", ["student", "solutions"])
def test_an_untouched_copy_becomes_a_fresh_one(tmp_path, capsys, edition, format):
    old_copy(format, tmp_path, edition)
    update(tmp_path)
    assert not re.search("Left alone|cell ", capsys.readouterr().out)
    for path in lesson_files(bundled_lessons()):
        cells, fresh = read(tmp_path / path.name).cells, read_lesson(path, edition == "solutions").cells
        assert [(cell.id, content(cell), cell.metadata) for cell in cells] == [
            (cell.id, content(cell), cell.metadata) for cell in fresh
        ]
    updated = files(tmp_path)
    update(tmp_path)
    assert files(tmp_path) == updated and "Nothing to update" in capsys.readouterr().out


def answered_and_updated(format, folder):
    """A copy with every exercise done, and notes, that was run and saved: before and after its update."""
    before, keys = {}, old_copy(format, folder / "key", "solutions")
    for path, key in zip(old_copy(format, folder), keys, strict=True):
        student, worked = Version(read(path)), Version(read(key))
        for cell in list(student.cells):
            if is_solution(worked[cell.id]):
                answer = re.sub(r".*(BEGIN|END) SOLUTION.*\n?", "", worked[cell.id].source)
                cell.source = f"{answer}\n# Mine: {cell.id}"
            elif cell.cell_type == "code":
                cell.outputs = [new_output("display_data", {"image/png": "AAAA"})]
        student.cells[1:1] = [text("# Mine: a note"), code("# Mine: a trial\nimport numpy")]
        save(student.notebook, path)
        before[path] = student
    update(folder)
    return [(student, Version(read(path))) for path, student in before.items()]


@pytest.fixture(scope="module")
def terms(tmp_path_factory):
    return {format: answered_and_updated(format, tmp_path_factory.mktemp("student")) for format in LESSONS}


@pytest.mark.filterwarnings("ignore::riccati_lesson.AccuracyWarning")
@pytest.mark.parametrize(("format", "number"), EVERY_OLD_NOTEBOOK)
def test_every_answer_is_kept_and_still_passes(terms, format, number, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before, after = terms[format][number]
    mine = [sorted(source for source in version.sources if "# Mine" in source) for version in (before, after)]
    assert mine[0] == mine[1]
    assert not any(map(is_solution, after.cells))  # right answers do not make it the other edition
    results = [value for value in run(after.cells)[1] if isinstance(value, Feedback)]
    answered = {
        name
        for source, check in zip(before.sources, before.sources[1:], strict=False)
        for name in re.findall(r'grade\("(\w+)"', check)
        if "# Mine" in source
    }
    assert answered <= {result.exercise for result in results if result}
    assert len(answered) >= 4 or number == 0


def test_lab_announces_an_update_and_applies_none(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(lab.LabApp, "launch_instance", lambda **_: None)
    monkeypatch.setattr(lab.os, "environ", dict(lab.os.environ))
    for path in old_copy(1, tmp_path)[1:]:
        path.unlink()
    before = files(tmp_path)
    assert main(["lab", str(tmp_path)]) == 0
    assert "an update for 1 of your notebooks" in capsys.readouterr().out
    assert before.items() <= files(tmp_path).items()
    update(tmp_path)
    capsys.readouterr()
    assert main(["lab", str(tmp_path)]) == 0 and "an update" not in capsys.readouterr().out
