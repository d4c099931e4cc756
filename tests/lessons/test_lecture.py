"""The lecture fits its class, and runs on whichever plant its one cell names."""

import ast
import importlib
import re
from statistics import median

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.player.demo import Demo
from riccati_lesson.publishing.editions import bundled_lessons

from ..plants import in_other_units
from .test_teaching import QUESTION, cells, slide_type, words_by_slide

LECTURE = bundled_lessons() / "lecture.ipynb"
PLANTS = {
    "one state": rl.Problem(2, 1, 3, 1),
    "P = 0": rl.Problem("[-1 1; 0 -2]", [0, 1], "zeros(2)", 1),
    "cross term": rl.Problem("[0 1; 2 -3]", [0, 1], "eye(2)", 1, cross=[0.3, 0.5]),
    "poor units": in_other_units(rl.examples.planar_quadrotor(), [1e-3, 1e3, 1, 1e-3, 1e2, 1e-2]),
    "12 states": rl.examples.random_plant(12, 3),
}


def give_lecture(plant, monkeypatch):
    """Run the cells with this plant. Returns their variables and the films of their players."""
    players, names = [], {"plant": plant}
    monkeypatch.setattr(importlib.import_module("riccati_lesson.player.play"), "display", players.append)
    code = "\n".join(cell.source for cell in cells(LECTURE) if cell.cell_type == "code")
    for statement in ast.parse(re.sub(r"(?m)^problem =.*", "problem = plant", code, count=1)).body:
        text = ast.unparse(statement)
        if isinstance(shown := (eval if text.startswith("show.") else exec)(text, names), Demo):
            players.append(shown)
    return names, [player.film() for player in players]


@pytest.mark.parametrize("plant", PLANTS.values(), ids=PLANTS)
def test_one_cell_feeds_every_picture(plant, monkeypatch):
    with np.printoptions():
        names, films = give_lecture(plant, monkeypatch)
    exact = rl.solve(plant)
    assert len(films) == 6 and all(map(len, films))
    assert np.allclose(names["newton_steps"][-1].P, exact.P)
    assert np.allclose(names["sign_steps"][0].W, plant.H)
    assert np.allclose(np.sort(names["spectra"][1.0].real)[: plant.n], exact.poles.real)
    assert np.allclose(names["F"], plant.A - plant.B @ exact.K)
    assert len(names["newton_steps"]) >= 6 or not exact.P.any(), "Too few steps to show the digits double."


@pytest.mark.parametrize(
    ("B", "Q", "cause"),
    [([0, 1], "eye(2)", "not stabilizable"), ([1, 1], "diag([0 1])", "not detectable")],
)
def test_an_unsolvable_plant_gets_its_cause_in_its_own_cell(B, Q, cause):
    (cell,) = (cell for cell in cells(LECTURE) if re.search(r"(?m)^problem =", cell.source))
    with pytest.raises(rl.RiccatiError, match=cause):
        exec(
            re.sub(r"(?m)^problem =.*", "", cell.source),
            {"rl": rl, "problem": rl.Problem("diag([1 2])", B, Q, 1)},
        )


def test_it_fits_a_class_and_the_back_row():
    words = words_by_slide(LECTURE)
    assert 22 <= len(words) <= 28 and median(words) <= 35
    assert [bool(QUESTION.fullmatch(cell.source)) for cell in cells(LECTURE, "question")] == [True] * 3
    notes = [cell.source for cell in cells(LECTURE) if slide_type(cell) == "notes"]
    assert len(notes) == len(words)
    clock = 0
    for note in notes:
        minutes, start = map(int, re.search(r"(\d+) min, from minute (\d+)", note).groups())
        assert start == clock
        clock += minutes
    assert clock == 75


def test_the_example_worked_by_hand():
    example = rl.Problem("[0 1; 0 0]", [0, 1], "diag([4 5])", 1)
    H, P = example.H, np.array([[6, 2], [2, 3]])
    W = (7 * H - H @ H @ H) / 6
    assert np.allclose(W, rl.matrix_sign(H)) and np.allclose(rl.solve(example).P, P)
    assert np.allclose(6 * (W + np.eye(4))[:2], [[6, 2, -1, 0], [4, 6, 0, -2]])
    eigenvectors = np.array([[1, -1, 4, -1], [1, -2, 2, -4]]).T
    assert np.array_equal(H @ eigenvectors, eigenvectors * [-1, -2])
    with pytest.warns(rl.AccuracyWarning):
        assert rl.newton(example, K0=[-3, 2], check=False).P[0, 1] == pytest.approx(-2)
