"""The verdict on plants from transfer functions, and the evidence behind a refusal."""

import json

import control
import numpy as np
import pytest
import scipy.linalg as la
from scipy import signal

import riccati_lesson as rl

from ..plants import in_other_units, rotated, shared, wild_units
from ..reference import relative_error, true_solution

s = control.tf("s")


def resonances(rng):
    frequencies = 10 ** rng.uniform(-1, 3, rng.integers(2, 7))
    return sum(w**2 / (s**2 + 10 ** rng.uniform(-2.5, -0.5) * w * s + w**2) for w in frequencies)


def servo(rng):
    G = (s / 10 ** rng.uniform(-1, 3) + 1) / s ** int(rng.integers(1, 3))
    for pole in 10 ** rng.uniform(-1, 4, rng.integers(3, 6)):
        G = G * pole / (s + pole)
    return G


def unstable(rng):
    return servo(rng) / (s - 10 ** rng.uniform(-1, 1))


def companion(G):
    return control.tf2ss(G, method="scipy")


def by_slycot(G):
    pytest.importorskip("slycot")
    return control.tf2ss(G, method="slycot")


def with_noise(G):
    """Like slycot's realization: a balanced companion form with rounding noise where zeros belong."""
    plant, rng = companion(G), np.random.default_rng(0)
    units = 10 ** np.rint(np.log10(la.matrix_balance(plant.A, permute=False, separate=True)[1][0]))
    A = plant.A * units / units[:, None]
    A += np.triu(1e-16 * np.abs(A).max(axis=1, keepdims=True) * rng.standard_normal(A.shape))
    return control.ss(A, plant.B / units[:, None], plant.C * units, 0)


def by_signal(G):
    return signal.lti(G.num[0][0], G.den[0][0]).to_zpk().to_ss()


def round_trip(G):
    return control.ss(control.tf(control.ss(G)))


@pytest.mark.filterwarnings("ignore::scipy.signal.BadCoefficients")
@pytest.mark.parametrize("realize", [companion, by_slycot, with_noise, by_signal, round_trip])
@pytest.mark.parametrize("family", [resonances, servo, unstable])
def test_plants_from_transfer_functions_pass_and_are_solved(family, realize):
    for seed in range(6):
        rng = np.random.default_rng(seed)
        plant = realize(family(rng))
        for Q in np.eye(len(plant.A)), plant.C.T @ plant.C:
            problem = rl.Problem.from_system(plant, Q, 1)
            assert rl.check(problem), seed
            assert rl.check(in_other_units(problem, wild_units(problem.n, rng))), seed
            solution = rl.solve(problem)
            assert solution.error_estimate <= 1e-12
        if seed == 0 and family is servo:  # the reference is slow for the larger plants
            assert relative_error(solution.P, true_solution(problem, solution.P)) <= 1e-12


def test_collected_plants():
    for case in json.loads(shared("cases/plants.json").read_text(encoding="utf-8")):
        problem = rl.Problem(*(case[name] for name in "ABQR"))
        if "P" in case:
            assert rl.check(problem), case["id"]
            assert relative_error(rl.solve(problem).P, np.array(case["P"])) <= 1e-12, case["id"]
        else:
            with pytest.raises(rl.RiccatiError, match=case["refusal"]):
                rl.solve(problem)


def assert_shown(assumption, A, B, cause):
    """Each mode comes with a left eigenvector of A that B misses, entry by entry."""
    assert cause in assumption.message and assumption.modes and assumption.margin == 0
    for mode in assumption.modes:
        w, z = mode.vector, mode.eigenvalue
        assert z.real >= 0 and np.abs(w).max() == pytest.approx(1)
        sizes = np.abs(w) @ np.abs(A) + np.abs(w) * np.abs(la.eigvals(A)).max()
        assert (np.abs(w @ A - z * w) <= 2e-12 * sizes).all()
        assert (np.abs(w @ B) <= 1e-11 * np.abs(w) @ np.abs(B)).all()


@pytest.mark.parametrize("realize", [companion, by_slycot])
@pytest.mark.parametrize("factor", [s, s - 2, s**2 - s + 9], ids=["integrator", "real", "complex"])
def test_a_cancelled_pole_is_refused_with_its_eigenvector(factor, realize):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        a, b, c, d = 10 ** rng.uniform(-1, 2, 4)
        plant = control.series(realize(factor / (s + a) / (s + b) / (s + c)), realize(d / (s + d) / factor))
        A, B, I = plant.A, plant.B, np.eye(len(plant.A))
        for unreached in rl.Problem(A, B, I, 1), rotated(A, B, I, rng):
            problem = in_other_units(unreached, wild_units(len(A), rng))
            assert_shown(rl.check(problem).stabilizable, problem.A, problem.B, "not stabilizable")
        for unseen in rl.Problem(A.T, I, B @ B.T, 1), rotated(A.T, I, B.T, rng):
            problem = in_other_units(unseen, wild_units(len(A), rng))
            assert_shown(rl.check(problem).detectable, problem.A.T, problem.Q, "not detectable")


def test_where_rounding_leaves_doubt_no_cause_is_claimed():
    """Two integrators, which only rounding noise tells apart, share one input."""
    A = np.array([[-1000, 1e-11, -1e-11], [1000, 1e-11, 3e-12], [1000, 5e-12, -1e-11]])
    I = np.eye(3)
    problem = rl.Problem(A, I[0], I, 1)
    for assumption in (
        rl.check(problem).stabilizable,
        rl.check(rl.Problem(A.T, I, np.diag(I[0]), 1)).detectable,
    ):
        assert not assumption and "cannot tell" in assumption.message
        assert "not stabilizable" not in assumption.message and "not detectable" not in assumption.message
        assert all(mode.vector is None for mode in assumption.modes)
    with pytest.raises(rl.RiccatiError, match="cannot tell"):
        rl.solve(problem)
