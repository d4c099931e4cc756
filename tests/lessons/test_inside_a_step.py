"""Lesson 10: its algorithms against SciPy, what it says of its pictures, and its checks."""

from types import SimpleNamespace

import numpy as np
import pytest
import scipy.linalg as la

import riccati_lesson as rl
from riccati_lesson.course import show

from .answers import assert_correct, assert_hint, slip, sources


@pytest.fixture(scope="module")
def lesson():
    names = {}
    exec(sources()["reflection_by_hand"][0], names)
    return SimpleNamespace(**names)


def random_matrix(n):
    return np.random.default_rng(n).standard_normal((n, n))


MATRICES = [*map(random_matrix, (1, 2, 3, 7, 16)), np.zeros((3, 3)), np.triu(random_matrix(4))]
MATRICES += [rl.examples.cart_pole().H, rl.examples.dc_motor().H]


@pytest.mark.parametrize("Z", MATRICES)
def test_reflections_and_sweeps_give_a_real_schur_form(lesson, Z):
    given, tolerance = Z.copy(), 1e-13 * la.norm(Z)
    assert la.norm(abs(lesson.hessenberg_stages(Z)[-1]) - abs(la.hessenberg(Z))) <= 100 * tolerance
    iterates = lesson.qr_iterates(Z, lesson.corner_shifts, 30 * len(Z))
    T = iterates[-1]
    assert len(iterates) <= 4 * len(Z) and np.array_equal(Z, given)
    assert la.norm(la.svdvals(T) - la.svdvals(Z)) <= tolerance
    assert not np.tril(T, -2).any()
    assert np.count_nonzero(np.diag(T, -1)) == np.count_nonzero(np.diag(la.schur(Z)[0], -1))
    ours = np.concatenate([la.eigvals(T[block, block]) for block in lesson.blocks(T)])
    assert abs(ours[:, None] - la.eigvals(Z)).min(axis=0).max() <= 1000 * tolerance


def test_chasing_the_bulge_does_two_sweeps_at_once(lesson):
    T, I, shift = np.triu(random_matrix(8), -1), np.eye(8), 1 + 2j
    V = la.qr(((T - shift * I) @ (T - shift.conjugate() * I)).real)[0]
    stages = lesson.sweep_stages(T, slice(0, 8), [shift, shift.conjugate()])
    np.testing.assert_allclose(abs(stages[-1]), abs(V.T @ T @ V), atol=1e-10)
    assert [np.count_nonzero(np.tril(stage, -2)) for stage in stages] == [0, 3, 3, 3, 3, 3, 1, 0]


@pytest.mark.parametrize("n", [1, 2, 5, 12])
def test_bartels_stewart_agrees_with_scipy(lesson, n):
    F, C = random_matrix(n) - n * np.eye(n), random_matrix(n + 1)[:, :n]
    (T, U), Q = la.schur(F), C.T @ C
    X = U @ lesson.substitute(T, U.T @ Q @ U) @ U.T
    np.testing.assert_allclose(X, la.solve_continuous_lyapunov(F.T, -Q), atol=1e-12)


@pytest.mark.parametrize(
    ("plant", "rule", "ending"),
    [
        ("cart-pole", "corner", "real Schur form"),
        ("cart-pole", "none", "Not finished"),
        ("random plant", "last entry", "Not finished"),
        ("random plant", "corner", "real Schur form"),
        ("integrator chain", "corner", "Not finished"),
        ("integrator chain", "corner, with rescue", "real Schur form"),
    ],
)
def test_the_shifts_succeed_and_fail_as_the_text_says(lesson, plant, rule, ending):
    demo = show.qr_convergence(lesson.qr_iterates, lesson.corner_shifts)
    film = demo.film(plant=plant, rule=rule)
    with film.frame(len(film) - 1) as (caption, _):
        assert caption.endswith(ending)


def test_sweeps_that_stall_end_at_their_limit(lesson):
    assert len(lesson.qr_iterates(np.array([[3.0, 2], [2, 3]]), lambda block: [3.0], 10)) == 11


FULL_ROTATIONS = """
def givens_sweep(T, mu):
    n = len(T)
    G = np.identity(n)
    for k in range(1, n):
        Z = G.T @ (T - mu * np.identity(n))
        angle = np.arctan2(Z[k, k - 1], Z[k - 1, k - 1]) + np.pi * (k % 2)
        turn = np.identity(n)
        turn[k - 1 : k + 1, k - 1 : k + 1] = [[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]
        G = G @ turn
    return (G.T @ T @ G).tolist()
"""
ENTRY_BY_ENTRY = """
def stein_triangular(T, Q):
    Y = np.zeros_like(Q)
    for i in range(len(T)):
        for j in range(i, len(T)):
            Y[i, j] = Y[j, i] = (Q[i, j] + T[:, i] @ Y @ T[:, j]) / (1 - T[i, i] * T[j, j])
    return Y
"""
SERIES = """
def stein_triangular(T, Q):
    Y = Q
    for _ in range(500):
        Y = T.T @ Y @ T + Q
    return Y
"""


@pytest.mark.parametrize(
    ("exercise", "code"),
    [
        ("reflection_by_hand", "mirror = '[.667 -.667 .333; -.667 -.333 .667; .333 .667 .667]'"),
        ("givens_sweep", FULL_ROTATIONS),
        ("stalled_sweep", "stalling = np.array([[3, -2], [-2, 3]])"),
        ("stein_triangular", ENTRY_BY_ENTRY),
        ("one_minute", "largest_n = (98, 138, 2600)"),
        ("one_minute", "largest_n = [100, 140, 2560]"),
    ],
)
def test_another_correct_answer_passes(exercise, code):
    assert_correct(exercise, code)


@pytest.mark.parametrize(
    ("exercise", "code", "hint"),
    [
        ("reflection_by_hand", "mirror = np.eye(3) - np.outer([1, 2, -1], [1, 2, -1]) / 6", "not orthogonal"),
        ("reflection_by_hand", "mirror = np.eye(3) - np.outer([1, 2, 5], [1, 2, 5]) / 15", "(0, 0, -3)"),
        ("reflection_by_hand", "mirror = np.outer([1, 2, 5], [1, 2, 5]) / 15 - np.eye(3)", "not of the form"),
        ("givens_sweep", "def givens_sweep(T, mu): return T", "as it was"),
        ("givens_sweep", "def givens_sweep(T, mu): return np.linalg.qr(T)[1]", "calls qr"),
        ("stalled_sweep", "stalling = [[3, 1], [4, 3]]", "4 to 1. Your shift is right"),
        ("stalled_sweep", "stalling = [[1, 1], [0, 5]]", "zero already"),
        ("stalled_sweep", "stalling = [[0, 1], [1, 0]]", "-1 and 1"),
        ("stalled_sweep", "stalling = [[1, 0], [2, 5]]", "Sweep 1"),
        ("stein_triangular", SERIES, "[3, -2"),
        ("stein_triangular", "stein_triangular = lambda T, Q: la.solve_discrete_lyapunov(T.T, Q)", "calls"),
        ("one_minute", "largest_n = [98, 196, 2600]", "half of X"),
        ("one_minute", "largest_n = [98, 138, 2884]", "Bartels–Stewart takes 81.6 s"),
    ],
)
def test_a_wrong_answer_gets_its_hint(exercise, code, hint):
    assert_hint(exercise, code, hint)


@pytest.mark.parametrize(
    ("exercise", "old", "new", "hint"),
    [
        ("givens_sweep", "Z + shift", "Z", "Add the shift back"),
        ("givens_sweep", "sigma * np", "0 * np", "the shift 0"),
        ("givens_sweep", "rotation.T", "rotation", "eigenvalues have changed"),
        ("givens_sweep", "enumerate(rotations)", "[]", "triangular"),
        ("givens_sweep", "[[c, s], [-s, c]]", "[[c, -s], [s, c]]", "not a Hessenberg"),
        (
            "givens_sweep",
            "np.hypot(Z[i, i], Z[i + 1, i])",
            "Z[i, i] / np.hypot(1, Z[i + 1, i] / Z[i, i])",
            "first",
        ),
        ("stein_triangular", "return Y", "return -Y", "sign"),
        ("stein_triangular", "I - T[j, j]", "I + T[j, j]", "[0, 0]"),
        ("stein_triangular", "+ T.T @ (Y", "+ (Y", "[0, 1]"),
    ],
)
def test_a_slip_in_the_solution_gets_its_hint(exercise, old, new, hint):
    assert_hint(exercise, slip(exercise, old, new), hint)
