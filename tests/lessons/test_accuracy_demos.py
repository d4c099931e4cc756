"""The demos of lessons 7 and 8 show the plant that they are given."""

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.course import show
from riccati_lesson.lessons.common.accuracy import relative_error
from riccati_lesson.lessons.common.blame import answers
from riccati_lesson.player.style import SERIES

from .coordinates import in_units

PLANTS = {
    "one state": rl.Problem(1, 1, 1, 1),
    "P = 0": rl.Problem(-1, 1, 0, 1),
    "12 states, 3 inputs": rl.examples.random_plant(12, m=3),
    "poor units": in_units(rl.examples.cart_pole(), [1e-4, 1e-4, 1e3, 1]),
    "cross term": rl.examples.double_integrator().replace(cross=[[0.1], [0.2]]),
}
WITH_FLAG = [show.uncertain_stopping, show.accuracy_comparison]


def captions(demo):
    film, found = demo.film(), []
    for k in range(len(film)):
        with film.frame(k) as (caption, _):
            found.append(caption)
    return found


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("plant", PLANTS)
@pytest.mark.parametrize("demo", [show.sensitivity, show.refinement_precision, *WITH_FLAG])
def test_any_solvable_plant_gets_a_picture(demo, plant):
    film = demo(problem=PLANTS[plant]).film()
    with film.frame(len(film) - 1) as (caption, artists):
        assert artists and "nan" not in caption and "∞" not in caption
    assert ("P = 0" in film.note) == (plant == "P = 0")


@pytest.mark.parametrize(
    "demo", [*WITH_FLAG, show.who_is_to_blame, show.problem_or_algorithm, show.random_perturbations]
)
def test_a_plant_in_the_first_place_is_the_plant(demo):
    plant = rl.examples.weak_input(1e-4)
    assert captions(demo(plant)) == captions(demo(problem=plant)) != captions(demo(PLANTS["one state"]))


@pytest.mark.parametrize("demo", WITH_FLAG)
@pytest.mark.parametrize("wrong", [np.eye(2), "cart-pole", (1, 1, 1, 1)], ids=["array", "text", "tuple"])
def test_nothing_else_passes_for_a_flag(demo, wrong):
    with pytest.raises(rl.RiccatiError, match="True or False.*problem="):
        demo(wrong)


def test_the_flags_still_work_by_position():
    assert show.uncertain_stopping(True).controls["model"].default == "12 integrators"
    assert show.accuracy_comparison(1).controls["balanced"].default is True


@pytest.mark.parametrize(
    ("demo", "label", "tiny"),
    [(show.problem_or_algorithm, "residual", True), (show.who_is_to_blame, "backward error", False)],
)
def test_near_the_axis_newton_has_a_tiny_residual_but_no_tiny_backward_error(demo, label, tiny):
    film = demo().build(method=rl.newton, family="near the axis")
    with film.frame(len(film) - 1):
        [measured] = (line for line in film.figure.axes[1].lines if line.get_color() == SERIES[1]["color"])
        assert (max(measured.get_ydata()) < 1e-13) == tiny
    assert label in film.alt


def test_every_solver_gets_the_cross_term():
    plant = PLANTS["cross term"]
    assert max(relative_error(P, rl.solve(plant).P) for P in answers(plant, balanced=False).values()) < 1e-12
