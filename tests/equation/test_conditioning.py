"""sep and c_R against their definitions, and the arithmetic that `solve` rests on."""

from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg as la

import riccati_lesson as rl
from riccati_lesson import examples
from riccati_lesson.equation.lyapunov import Lyapunov
from riccati_lesson.solver.double_double import DoubleDouble


def kronecker_sep(F):
    I = np.eye(len(F))
    return la.svdvals(np.kron(I, F.T) + np.kron(F.T, I))[-1]


@pytest.mark.parametrize(
    "problem",
    [
        examples.cart_pole(),
        examples.circulant(20),
        examples.vehicle_string(12),
        examples.integrator_chain(13),
        *(examples.random_plant(n, seed=n) for n in (13, 18, 24)),
    ],
    ids=repr,
)
def test_condition_number_follows_its_definition(problem):
    solution = rl.solve(problem)
    A, Q, S, P = map(la.norm, (problem.A, problem.Q, problem.S, solution.P))
    c_R = (2 * A + Q / P + S * P) / kronecker_sep(problem.A - problem.B @ solution.K)
    assert rl.condition_number(problem, solution.P) == pytest.approx(
        c_R, rel=1e-9 if problem.n <= 12 else 1e-2
    )


@pytest.mark.parametrize("seed", range(8))
def test_sep_of_an_unstable_matrix(seed):
    F = np.random.default_rng(seed).standard_normal((16, 16))
    assert rl.sep(F) == pytest.approx(kronecker_sep(F), rel=1e-2)


def test_sep_at_a_size_where_the_kronecker_matrix_would_not_fit():
    U = la.qr(np.random.default_rng(0).standard_normal((200, 200)))[0]
    assert rl.sep(U * -np.linspace(0.5, 9, 200) @ U.T) == pytest.approx(1, rel=1e-2)


def test_mirrored_poles_have_no_separation():
    assert rl.sep(np.diag([1, -1])) == 0


@pytest.mark.parametrize("n", [1, 5, 49, 130])
def test_lyapunov_solves(n):
    F, C = np.random.default_rng(n).standard_normal((2, n, n))
    F -= 2 * np.sqrt(n) * np.eye(n)
    for weight in (C, C + C.T):
        X, Y = Lyapunov(F).solve(weight), Lyapunov(F).solve_adjoint(weight)
        assert np.allclose(F.T @ X + X @ F, -weight) and np.allclose(F @ Y + Y @ F.T, -weight)


@pytest.mark.parametrize("inner", [1, 4, 10, 200])  # small products take another route
def test_twofold_products_have_twice_the_digits(inner):
    rng = np.random.default_rng(0)
    units = 10 ** rng.uniform(-50, 50, inner)
    X, Y = rng.standard_normal((3, inner)) * units, (rng.standard_normal((3, inner)) / units).T
    exact = np.vectorize(Fraction, otypes=[object])
    product = DoubleDouble.of(X) @ DoubleDouble.of(Y)
    assert np.abs(exact(product.high) + exact(product.low) - exact(X) @ exact(Y)).max() < 1e-29
