"""`check`: its verdicts, and that units, coordinates and rounding noise do not sway them."""

import numpy as np
import pytest
import scipy.linalg as la

import riccati_lesson as rl
from riccati_lesson import examples

from ..plants import each_method, heated_rod, in_other_units, rotated, wild_units

HIDDEN_BLOCKS = {
    "unstable": ([[0.5]], False),
    "integrator": ([[0.0]], False),
    "oscillator": ([[0, 2], [-2, 0]], False),
    "three integrators": (np.eye(3, k=1), False),
    "stable": ([[-0.5]], True),
    "barely stable": ([[-1e-7]], True),
    "stable and defective": (np.eye(3, k=1) - np.eye(3), True),
}


def with_hidden_block(block, rng, n=4):
    A = la.block_diag(rng.standard_normal((n, n)), block)
    A[:n, n:] = rng.standard_normal((n, len(block)))
    return A, np.r_[rng.standard_normal(n), np.zeros(len(block))][:, None]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("name", HIDDEN_BLOCKS)
def test_hidden_modes_are_found_in_any_coordinates_and_units(name, seed):
    block, harmless = HIDDEN_BLOCKS[name]
    rng = np.random.default_rng(seed)
    A, B = with_hidden_block(block, rng)
    I = np.eye(len(A))
    unreached, unseen = rotated(A, B, I, rng), rotated(A.T, I, B.T, rng)
    for units, time in (np.ones(len(A)), 1), (wild_units(len(A), rng), 1e9), (wild_units(len(A), rng), 1e-9):
        report = rl.check(in_other_units(unreached, units, time))
        assert (report.stabilizable.holds, report.detectable.holds) == (harmless, True)
        report = rl.check(in_other_units(unseen, units, time))
        assert (report.stabilizable.holds, report.detectable.holds) == (True, harmless)
        assert report.Q_semidefinite


@pytest.mark.parametrize(
    "problem",
    [
        examples.weak_input(1e-20),
        examples.oscillators(),
        examples.integrator_chain(40),
        examples.hidden_mode(),
        examples.planar_quadrotor(),
        examples.vehicle_string(20),
        examples.random_plant(30, 1),
        heated_rod(100, growth=0.5),
        heated_rod(250, growth=0.2),
    ],
    ids=repr,
)
def test_weakly_reachable_is_not_unreachable(problem):
    assert rl.check(problem)
    assert rl.check(in_other_units(problem, wild_units(problem.n, np.random.default_rng(0))))


@pytest.mark.parametrize("noise", [1e-16, 1e-20, 1e-40])
@pytest.mark.parametrize(
    "plant", [examples.cart_pole(), examples.planar_quadrotor(), examples.dc_motor()], ids=repr
)
def test_rounding_noise_in_place_of_zeros_does_no_harm(plant, noise):
    rng = np.random.default_rng(1)
    for share in (0.2, 0.5, 1):
        A, B = (
            M + noise * rng.standard_normal(M.shape) * (rng.random(M.shape) < share)
            for M in (plant.A, plant.B)
        )
        assert np.allclose(rl.solve(plant.replace(A=A, B=B)).P, rl.solve(plant).P, rtol=1e-10, atol=1e-10)


def test_a_singular_Q_with_rounding_errors_is_not_called_indefinite():
    for seed in range(200):
        rng = np.random.default_rng(seed)
        U, c = la.qr(rng.standard_normal((5, 5)))[0], rng.standard_normal(5)
        assert rl.check(rl.Problem(-np.eye(5), c, U.T @ np.outer(c, c) @ U, 1)).Q_semidefinite, seed


def test_identical_subsystems_cannot_share_an_input():
    pendulum = examples.pendulum()
    twins = rl.Problem(la.block_diag(pendulum.A, pendulum.A), [0, 1, 0, 1], np.eye(4), 1)
    assert [mode.eigenvalue for mode in rl.check(twins).stabilizable.modes] == pytest.approx([np.sqrt(9.81)])


def test_the_margin_falls_as_two_modes_merge():
    margins = [
        rl.check(rl.Problem(np.diag([1, 1 + d]), [1, 1], np.eye(2), 1)).stabilizable.margin
        for d in (1e-2, 1e-6)
    ]
    assert margins[1] / margins[0] == pytest.approx(1e-4, rel=0.1)


@pytest.mark.parametrize("decay", [1e-3, 1e-8, 1e-12])
@pytest.mark.parametrize("other", [1, -1])
@pytest.mark.parametrize("block", [[[0]], [[0, 2], [-2, 0]]], ids=["real", "complex"])
def test_a_hidden_mode_that_barely_decays_sets_the_margin(block, other, decay):
    rng = np.random.default_rng(0)
    A = la.block_diag(block - decay * np.eye(len(block)), other)
    I = np.eye(len(A))
    for report in rl.check(rl.Problem(A, I[-1], I, 1)), rl.check(rotated(A, I[:, -1:], I, rng)):
        assert decay / 30 < report.stabilizable.margin < 3 * decay and report.detectable.margin > 0.05
    for report in rl.check(rl.Problem(A, I, np.diag(I[-1]), 1)), rl.check(rotated(A, I, I[-1:], rng)):
        assert decay / 30 < report.detectable.margin < 3 * decay and report.stabilizable.margin > 0.05


@each_method
def test_a_refusal_names_the_mode_the_states_and_the_remedy(method):
    plant = rl.Problem(np.diag([2, -1]), [0, 1], np.diag([0, 1]), 1, states=["tilt", "heat"])
    with pytest.raises(rl.RiccatiError, match=r"not stabilizable.*mode at 2 \(states: tilt\).*actuator"):
        method(plant)
    with pytest.raises(rl.RiccatiError, match=r"not detectable.*mode at 2 \(states: tilt\).*weight in Q"):
        method(plant.replace(B=[1, 1]))
    with pytest.raises(rl.RiccatiError, match=r"position.*imaginary axis"):
        method(examples.cart_pole().replace(Q=np.diag([0, 1, 1, 1])))
    with pytest.raises(rl.RiccatiError, match="Q is indefinite"):
        method(plant.replace(B=[1, 1], Q=np.diag([1e9, -1e-9])))


def test_names_of_states_stay_text_in_the_display():
    plant = rl.Problem(1, 0, 1, 1, states=["<b>x</b>"])
    for html in (plant._repr_html_(), rl.check(plant)._repr_html_()):
        assert "&lt;b&gt;x" in html and "<b>" not in html
