"""What holds for every check."""

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.checking.attempt import Wrong
from riccati_lesson.checking.compare import array
from riccati_lesson.checking.grading import checks
from riccati_lesson.course import grade, show

from ..lessons.answers import assert_hint, feedback, slip, sources

ODD_VALUES = [
    "text",
    [],
    {},
    0,
    -1,
    np.nan,
    1j,
    [[1], [2, 3]],
    np.zeros((2, 2)),
    np.ones((3, 3)),
    (None, None),
]
each_exercise = pytest.mark.parametrize("exercise", sorted(checks()))


def test_every_check_is_in_a_lesson():
    assert set(sources()) == set(checks())


@each_exercise
def test_the_solution_passes_and_the_stub_is_not_attempted(exercise):
    assert feedback(exercise).status == "correct"
    assert feedback(exercise, solutions=False).status == "not attempted yet"


@each_exercise
def test_odd_answers_get_a_hint(exercise):
    for value in ODD_VALUES:
        for answer in (value, lambda *_, value=value: value):
            result = grade(exercise, answer)
            assert result.status == "not yet right" and result.message, value


def test_an_exception_is_shown_with_its_line():
    code = slip("gain_cost", "A - B @ K", "A - B @ gain")
    assert_hint("gain_cost", code, "NameError")
    assert_hint("gain_cost", code, "line 4:  closed_loop = A - B @ gain")


def test_a_misspelt_exercise():
    with pytest.raises(rl.RiccatiError, match="Did you mean 'gain_cost'"):
        grade("gaincost", None)


@pytest.mark.parametrize("demo", [show.my_newton, show.my_sign])
def test_a_player_says_why_it_cannot_show_a_students_code(demo):
    def stub(*_):
        raise NotImplementedError

    assert "Not attempted yet" in demo(stub).player().note
    assert "ZeroDivisionError" in demo(lambda *_: 1 / 0).player().note


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("another_solution", "[0 -1; -1 0]"),
        ("singular_U11", "[1; -1]"),
        ("blind_spots", "[-2 -1]"),
        ("hamiltonian_by_hand", [np.array([-5 + 0j]), np.array([[4.0]])]),
    ],
)
def test_a_value_can_be_typed_as_text_or_come_from_a_solver(exercise, answer):
    assert grade(exercise, answer)


def test_the_items_of_a_list_may_be_text():
    assert array(["5/2", 1, np.ones((1, 1))], (3,), "p").tolist() == [2.5, 1, 1]
    with pytest.raises(Wrong, match="a list of 3 numbers, but yours is a single number"):
        array(["5/2"], (3,), "p")
