"""Whatever the student and the lecturer do, over several updates, each piece of work is there once."""

import copy
import itertools
import random

import pytest

from .classroom import Classroom, code, exercise, proof, text


def work(student, rng, mark):
    """One random edit. Whatever the student writes holds the mark."""
    cells = student.cells
    place = rng.randrange(len(cells))
    cell, deed = (
        cells[place],
        rng.choice(["append", "rewrite", "add", "move", "delete", "split", "paste", "join", "retype"]),
    )
    if deed == "append":
        cell.source += f"\n# {mark}"
    elif deed == "rewrite":
        cell.source = f"# {mark}"
    elif deed == "add":
        cells.insert(place, rng.choice([text, code])(f"# {mark}", mark))
    elif deed == "move":
        cells.insert(rng.randrange(len(cells)), cells.pop(place))
    elif deed == "delete":
        del cells[place]
    elif deed in ("split", "paste"):
        cells.insert(place + rng.randrange(2), other := copy.deepcopy(cell))
        other.id = rng.choice([mark, cell.id])  # some editors repeat the id
        if deed == "split":
            cells[place].source, _, cells[place + 1].source = cell.source.partition("\n")
        other.source += f"\n# {mark}"
    elif deed == "join" and place:
        cells[place - 1].source += f"\n{cells.pop(place).source}\n# {mark}"
    elif deed == "retype":
        cells[place] = text(f"{cell.source}\n# {mark}", cell.id)


def revise(lesson, rng, mark):
    cells = lesson.cells
    place, deed = (
        rng.randrange(len(cells)),
        rng.choice(["correct", "correct", "add", "move", "delete", "exercise"]),
    )
    if deed == "correct":
        cells[place].source = f"#{mark}\n{cells[place].source}"
    elif deed == "add":
        cells.insert(place, text(f"A paragraph on {mark}.", mark))
    elif deed == "move":
        cells.insert(rng.randrange(len(cells)), cells.pop(place))
    elif deed == "delete":
        del cells[place]
    else:
        cells[place : place + 2] = rng.choice([exercise, proof])(mark)


def unaided(student):
    """The text of the cells, less the definitions that an update repeats so that the notebook runs."""
    return [source for source in student.sources if not source.startswith("# Added by an update")]


@pytest.mark.parametrize("seed", range(60))
def test_random_edits_on_both_sides(tmp_path, seed):
    rng, numbers = random.Random(seed), itertools.count()
    room = Classroom(tmp_path, solutions=seed % 3 == 0)
    for _ in range(3):
        given = {cell.id: cell.source for cell in room.lesson.cells}
        for _ in range(rng.randrange(7)):
            work(room.student, rng, f"mine{next(numbers)}_")
        for _ in range(rng.randrange(1, 5)):
            revise(room.lesson, rng, f"theirs{next(numbers)}_")
        before = copy.deepcopy(room.student)
        room.lesson.cells.append(text("An afterword.", f"end{next(numbers)}"))
        after = room.update()
        mine = [sorted(s for s in unaided(version) if "mine" in s) for version in (before, after)]
        assert mine[0] == mine[1]
        for cell in room.lesson.cells:
            untouched = before.ids.count(cell.id) == 1 and before[cell.id].source == given.get(cell.id)
            if untouched and "SOLUTION" not in cell.source and before[cell.id].cell_type == cell.cell_type:
                assert after[cell.id].source == cell.source
        assert seed % 3 == 0 or "SOLUTION" not in "".join(after.sources)


@pytest.mark.parametrize("seed", range(30))
def test_corrections_alone_move_nothing(tmp_path, seed):
    rng, room = random.Random(seed), Classroom(tmp_path)
    for number in range(8):
        work(room.student, rng, f"mine{number}_")
    for cell in rng.sample([cell for cell in room.lesson.cells if "<!--" not in cell.source], 6):
        cell.source = f"#corrected\n{cell.source}"
    before = room.student.sources
    assert [source.removeprefix("#corrected\n") for source in unaided(room.update())] == before
