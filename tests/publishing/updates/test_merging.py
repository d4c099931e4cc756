"""What an update makes of one notebook."""

import uuid

import pytest
from nbformat.v4 import new_output

from riccati_lesson.publishing.editions import read_lesson
from riccati_lesson.publishing.updates.retired import RETIRED

from .classroom import Classroom, code, exercise, proof, run, text

ANSWER = "def heron(x):\n    return 0.5 * (x + target / x)"


@pytest.mark.parametrize("solutions", [False, True])
def test_an_untouched_copy_becomes_the_new_lesson(tmp_path, solutions):
    room = Classroom(tmp_path, solutions)
    room.lesson["data"].source = "target = 3\nguess = 2"
    room.lesson["title"].metadata.slideshow = {"slide_type": "slide"}
    room.lesson.insert("title", *room.lesson.remove("reading"))
    room.lesson.remove("heron", "heron-code", "heron-check")
    room.lesson.insert("error", *exercise("newton"))
    assert room.update().cells == read_lesson(room.source / "roots.ipynb", solutions).cells
    assert ("SOLUTION" in room.path.read_text(encoding="utf-8")) == solutions


def test_work_stays_in_its_place_while_the_text_is_corrected(room, capsys):
    room.student["heron-code"].source = ANSWER
    room.student["theorem-text"].source = "Since $x^2 ≥ 0$ 🙂"
    room.student["data"].source = "target = 7\nguess = 3"
    room.student.insert("idea", text("Ask about this.", "note"))
    room.student.cells.insert(0, text("My name", "name"))
    before = room.student.sources
    assert room.update().sources == [source.replace("sqared", "squared") for source in before]
    assert "cell " not in capsys.readouterr().out


def test_where_both_changed_a_cell_the_students_stays_and_is_named(room, capsys):
    room.student["idea"].source = mine = room.student["idea"].source + " (Why?)"
    assert room.update()["idea"].source == mine and "squared" not in "".join(room.student.sources)
    assert "cell 3 (Heron averages a guess and its quotient.): both" in capsys.readouterr().out


def test_a_change_that_both_made_is_no_conflict(room, capsys):
    room.student["idea"].source = room.lesson["idea"].source
    room.update()
    assert "Yours stays" not in capsys.readouterr().out


def test_outputs_stay_unless_their_code_changed(room):
    picture = new_output("display_data", {"image/png": "AAAA", "text/plain": "a player"})
    for id in ("data", "error"):
        room.student[id].update(outputs=[picture], execution_count=3)
    room.student.notebook.metadata.kernelspec = kernel = {"name": "mine", "display_name": "Mine"}
    room.lesson["error"].source = "guess - math.sqrt(target)"
    student = room.update()
    assert student["data"].outputs == [picture] and student["data"].execution_count == 3
    assert student["error"].outputs == [] and student["error"].source == room.lesson["error"].source
    assert student.notebook.metadata.kernelspec == kernel


def test_a_photograph_of_a_proof_stays(room):
    room.student["lemma-text"].attachments = photograph = {"proof.png": {"image/png": "AAAA"}}
    room.lesson.remove("lemma", "lemma-text")
    assert room.update()["lemma-text"].attachments == photograph


def test_moved_copied_and_deleted_cells_stay_so(room):
    room.student.paste("error").source += " + 1"
    room.student.paste("data")
    room.student.insert("halve-check", *room.student.remove("idea"))
    room.student.remove("reading")
    before = room.student.ids
    assert room.update().ids == before and "squared" in room.student["idea"].source


def test_a_correction_to_a_deleted_cell_is_named(room, capsys):
    room.student.remove("idea")
    assert "idea" not in room.update().ids and "you removed it" in capsys.readouterr().out


@pytest.mark.parametrize("keeps_id", [0, 1, None])
def test_the_halves_of_a_split_cell_stay_together(room, keeps_id):
    halves = [text(half) for half in room.student.remove("idea")[0].source.split("\n\n")]
    if keeps_id is not None:  # which half has the id depends on the editor
        halves[keeps_id].id = "idea"
    room.student.insert("setup", *halves)
    room.lesson.insert("setup", text("A new paragraph.", "new"))
    sources = room.update().sources
    place = sources.index(halves[0].source)
    assert sources[place + 1] == halves[1].source and "A new paragraph." in sources
    assert "".join(sources).count("Heron averages") == 1


def test_an_answer_to_a_replaced_exercise_stays_with_its_question_and_runs(room, capsys):
    room.student["heron-code"].source = ANSWER
    room.student.insert("heron-check", code("step = heron(1)", "trial"))
    room.lesson.remove("heron", "heron-code", "heron-check", "data", "error")
    room.lesson.insert("idea", *exercise("newton"))
    student = room.update()
    place = student.sources.index(RETIRED)
    kept = [id for id in student.ids[place + 1 :] if id != "data"]
    assert kept[:5] == ["heron", "heron-code", "heron-check", "trial", "newton"]
    assert "error" not in student.ids
    assert "NotImplementedError" in student["newton-code"].source
    assert run(student.cells)[0]["step"] == 1.5
    assert "no longer in the lesson" in capsys.readouterr().out
    room.lesson["title"].source += " Let us see."
    assert room.update().sources[1:] == student.sources[1:]  # and the next update leaves it there


def test_a_kept_exercise_does_not_part_a_question_from_a_later_addition(room):
    room.student["theorem-text"].source = "My proof."
    room.lesson.remove("theorem", "theorem-text")
    room.update()
    room.lesson.insert("lemma-text", text("Check your answer.", "check", ["self-check"]))
    ids = room.update().ids
    assert ids[ids.index("lemma") :][:5] == ["lemma", "lemma-text", "check", "retired-theorem", "theorem"]


def test_a_proof_does_not_pass_to_the_exercise_that_replaces_it(room):
    room.student["lemma-text"].source = "My proof."
    room.lesson.remove("lemma", "lemma-text")
    room.lesson.insert("heron-check", *proof("corollary"))
    student = room.update()
    assert student["corollary-text"].source == "*Your answer here.*"
    assert student.ids[student.sources.index("My proof.") - 1] == "lemma"


def test_new_code_runs_after_a_set_up_cell_that_the_student_changed(room):
    room.student["setup"].source += "\nimport os"
    room.student["data"].source = "target = 9\nguess = 1.5"
    room.lesson["setup"].source += "\nfrom math import cos, pi"
    room.lesson["data"].source += "\nsteps = 4"
    room.lesson.cells.append(code("result = target, steps, cos(pi)", "last"))
    assert run(room.update().cells)[0]["result"] == (9, 4, -1)


def no_ids(notebook):
    notebook.nbformat_minor = 4
    for cell in notebook.cells:
        del cell["id"]


def other_ids(notebook):
    for cell in notebook.cells:
        cell.id, cell.metadata = uuid.uuid4().hex, {"colab": {}}


def counted_ids(notebook):
    for number, cell in enumerate(notebook.cells):
        cell.id = str(number)


def windows_lines(notebook):
    for cell in notebook.cells:
        cell.source = cell.source.replace("\n", "\r\n") + "\r\n"


@pytest.mark.parametrize("resave", [no_ids, other_ids, counted_ids, windows_lines])
def test_a_copy_that_another_program_saved(room, resave):
    room.student["heron-code"].source = ANSWER
    room.student["theorem-text"].source = "My proof."
    room.student.insert("idea", text("Ask about this."))
    room.lesson.insert("lemma-text", text("Check your answer.", "check", ["self-check"]))
    expected = [source.replace("sqared", "squared").split() for source in room.student.sources]
    expected.insert(room.student.ids.index("theorem"), ["Check", "your", "answer."])
    resave(room.student.notebook)
    assert [source.split() for source in room.update().sources] == expected


def test_without_its_record_a_copy_gains_cells_and_loses_none(room, capsys):
    room.student["heron-code"].source = ANSWER
    room.student.notebook.metadata.clear()
    room.lesson.cells.append(text("A new ending.", "end"))
    before = room.student.sources
    assert room.update().sources == [*before, "A new ending."]
    assert "(Heron averages a guess and its quotient.): it differs" in capsys.readouterr().out


def test_an_unfinished_old_exercise_does_not_override_the_lessons_names(room, capsys):
    room.student["heron-code"].source = "def heron(x):\n    return None\n\nguess = 'mine'\nspare = 1"
    room.student.insert("heron-check", code("tried = heron(1), guess"))
    room.lesson.remove("heron", "heron-code", "heron-check")
    room.lesson.insert("error", code("def heron(x):\n    return 2\n\nspare = 0", "shown"))
    room.lesson.cells.append(code("result = guess", "last"))
    names = run(room.update().cells)[0]
    assert (names["tried"], names["heron"](1), names["result"]) == ((None, "mine"), 2, 1.5)
    assert "back to the lesson's guess, heron.): added" in capsys.readouterr().out
    before = room.student.sources
    room.lesson["title"].source += " Let us see."
    assert room.update().sources[1:] == before[1:] and "cell " not in capsys.readouterr().out


def test_a_retired_exercise_gives_up_a_number_that_the_lesson_uses_again(tmp_path):
    def numbered(name, number):
        return [text(f"### Exercise {number}: {name}", name, ["exercise"]), *exercise(name)[1:]]

    room = Classroom(tmp_path, cells=numbered("heron", "1.1") + numbered("halve", "1.2"))
    room.student["heron-code"].source = room.student["halve-code"].source = ANSWER
    room.lesson.cells[:] = numbered("newton", "1.1")
    headings = {source for source in room.update().sources if source.startswith("###")}
    assert headings == {"### Earlier exercise: heron", "### Exercise 1.2: halve", "### Exercise 1.1: newton"}


@pytest.mark.parametrize(
    ("words", "is_named"),
    [
        ("It takes a matrix.", True),
        ("It takes a number. Use no division.", True),
        ("*Easy.* It takes a\nnumber.\n\n<details><summary>Hint</summary>\n\nAverage.</details>", False),
    ],
)
def test_a_question_that_changed_over_an_answer_is_named(room, capsys, words, is_named):
    room.student["heron-code"].source = ANSWER
    for name in ("heron", "halve"):
        room.lesson[name].source = room.lesson[name].source.replace("It takes a number.", words)
    room.update()
    said = capsys.readouterr().out
    assert ("`heron`): the question changed" in said) == is_named and "halve" not in said
    assert "Run All Cells" in said


@pytest.mark.parametrize(
    ("today", "is_named"),
    [
        (["start = 1", "steps = [start]"], True),
        (["start = 2", "steps = []\nsteps.append(start)"], True),
        (["start = 1", "steps = []\nsteps.append(start)", "steps = []"], True),
        (["start = 1  # a comment\nother = 3", "steps = []", "steps.append(start)\nprint(steps)"], False),
    ],
)
def test_a_cell_of_the_students_that_now_sees_another_value_is_named(tmp_path, capsys, today, is_named):
    room = Classroom(tmp_path, cells=[code("start = 1\nsteps = []\nsteps.append(start)"), text("End", "end")])
    room.student.cells += [code("count = len(steps)"), code("count + 1"), code("steps = 4\nsteps")]
    room.lesson.cells[:1] = map(code, today)
    room.update()
    said = capsys.readouterr().out
    assert ("(count = len(steps)): it uses `steps`" in said) == is_named and said.count("it uses") <= 1


def test_a_long_title_is_cut_between_words(room, capsys):
    room.student["idea"].source = "Extraordinarily " * 9
    room.update()
    assert "Extraordinarily …): both" in capsys.readouterr().out


def test_an_old_cell_that_an_update_supplies_does_not_override_the_lessons_names(room):
    room.student.insert("error", code("mine = target"))
    room.lesson.remove("data", "error")
    room.lesson.insert("setup", code("guess = 7", "new"))
    room.lesson.cells.append(code("result = guess", "last"))
    names = run(room.update().cells)[0]
    assert (names["mine"], names["result"]) == (2, 7)
