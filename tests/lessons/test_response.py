"""The closed-loop response, against formulas and against P."""

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.lessons.common.response import simulate

PROBLEMS = [
    rl.examples.cart_pole(),
    rl.examples.planar_quadrotor(),
    rl.examples.dc_motor().replace(R=1e-8),
    rl.examples.large_coupling(),
    rl.examples.pendulum().replace(cross=[0.3, -0.2]),
]


def test_one_state_follows_the_formula():
    run = simulate(rl.Problem(1, 1, 3, 1), 2, 5)
    assert run.x[:, 0] == pytest.approx(5 * np.exp(-run.t), rel=1e-12)
    assert run.u == pytest.approx(-2 * run.x)
    assert run.cost == pytest.approx(25 * 3.5 * (1 - np.exp(-2 * run.t)), rel=1e-12)


@pytest.mark.parametrize("problem", PROBLEMS, ids=repr)
def test_cost_so_far_and_cost_to_go_add_up(problem):
    best = rl.solve(problem)
    run = simulate(problem, best.K, np.ones(problem.n))
    to_go = np.sum(run.x @ best.P * run.x, axis=1)
    assert run.cost + to_go == pytest.approx(best.P.sum(), rel=1e-8)
    assert to_go[-1] < 1e-3 * to_go[0]


def test_loops_that_do_not_settle_get_a_finite_horizon():
    assert simulate(rl.Problem(2, 1, 1, 1), 0, 1).x[-1, 0] == pytest.approx(np.exp(4))
    drifting = simulate(rl.examples.double_integrator(), [0, 0], [0, 1])
    assert drifting.x[:, 0] == pytest.approx(drifting.t)
    ringing = simulate(rl.examples.double_integrator(), [1, 0], [1, 0])
    assert ringing.x[:, 0] == pytest.approx(np.cos(ringing.t), abs=1e-11)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(([0, 0, 0], [1, 0]), "K must be"), (([0, 0], 1), "x0 must be"), (([0, 0], [1, 0], 1e4), "overflows")],
)
def test_refusals(arguments, words):
    with pytest.raises(rl.RiccatiError, match=words):
        simulate(rl.examples.pendulum(), *arguments)
