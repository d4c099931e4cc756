"""Lesson 11: its algorithms against SciPy, its formulas, what it says of its pictures, and its checks."""

from types import SimpleNamespace

import numpy as np
import pytest
import scipy.linalg as la
from scipy.integrate import solve_ivp
from scipy.signal import cont2discrete

import riccati_lesson as rl
from riccati_lesson.course import show
from riccati_lesson.lessons.common.expect import trial_problems

from .answers import assert_correct, assert_hint, feedback, slip, sources

every_problem = pytest.mark.parametrize("problem", trial_problems(), ids=lambda problem: problem.name)


@pytest.fixture(scope="module")
def lesson():
    names = {}
    exec(sources()["two_limits"][0], names)
    return SimpleNamespace(**names)


def assert_near(got, want, tolerance=1e-8):
    assert la.norm(np.subtract(got, want)) <= tolerance * la.norm(want)


def captions(film):
    found = {}
    for k, label in enumerate(film.labels):
        with film.frame(k) as (caption, _):
            found[float(label.split()[-2])] = caption
    return found


def sampled(lesson, problem, h):
    A, B = lesson.sample(problem.A, problem.B, h)
    return A, B @ la.solve(h * problem.R, B.T), h * problem.Q


@every_problem
def test_the_flow_solves_the_differential_equation_and_has_the_error_of_the_proof(lesson, problem):
    A, S, Q, I = problem.A, problem.S, problem.Q, np.eye(problem.n)

    def slope(_, entries):
        X = entries.reshape(A.shape)
        return (A.T @ X + X @ A + Q - X @ S @ X).ravel()

    end, P = lesson.riccati_flow(problem.H, I, 1, 20)[-1], rl.solve(problem).P
    assert_near(end.ravel(), solve_ivp(slope, (0, 1), I.ravel(), "DOP853", rtol=1e-11, atol=1e-11).y[:, -1])
    decay, G = la.expm(A - S @ P), la.solve_continuous_lyapunov(A - S @ P, -S)
    G -= decay @ G @ decay.T
    assert_near(P + decay.T @ (I - P) @ la.solve(I + G @ (I - P), decay), end)


@every_problem
@pytest.mark.parametrize("weight", [0, 1000])
def test_the_error_falls_at_twice_the_decay_rate(lesson, problem, weight):
    best = rl.solve(problem)
    rate = -best.poles.real.max()
    path = lesson.riccati_flow(problem.H, weight * np.eye(problem.n), 12 / rate, 240)
    errors = la.norm(path - best.P, axis=(1, 2))[80:]
    assert -np.polyfit(np.linspace(4, 12, len(errors)), np.log(errors), 1)[0] == pytest.approx(2, abs=0.3)


@every_problem
def test_sampling_the_pencil_and_doubling_agree_with_scipy(lesson, problem):
    h, n = 0.1, problem.n
    A, B = lesson.sample(problem.A, problem.B, h)
    theirs = cont2discrete((problem.A, problem.B, np.eye(n), 0 * problem.B), h)
    assert_near(np.hstack([A, B]), np.hstack(theirs[:2]))
    (P, K), triple = lesson.discrete_design(problem, h), sampled(lesson, problem, h)
    poles = la.eigvals(A - B @ K)
    assert_near(np.poly(la.eigvals(*lesson.pencil(*triple))), np.poly([*poles, *1 / poles]))
    steps = lesson.doubling_steps(*triple)
    assert_near(steps[-1][2], P)
    for A_k, S_k, Q_k in steps:
        assert_near(Q_k + A_k.T @ P @ la.solve(np.eye(n) + S_k @ P, A_k), P)


@every_problem
def test_doubling_is_the_sign_iteration(lesson, problem):
    W = problem.H / 3
    for triple in lesson.doubling_steps(*lesson.cayley(W)):
        assert_near(lesson.cayley(W), triple)
        W = (W + la.inv(W)) / 2
    assert_near(triple[2], rl.solve(problem).P)


@every_problem
def test_the_pencil_factors_as_in_the_proof(lesson, problem):
    (P, K), (A, S, Q) = lesson.discrete_design(problem, 0.1), sampled(lesson, problem, 0.1)
    F, I, z = A - lesson.sample(problem.A, problem.B, 0.1)[1] @ K, np.eye(problem.n), 0.7
    D, E = lesson.pencil(A, S, Q)
    product = np.block([[I, 0 * I], [-F.T @ P, I]]) @ (D - z * E) @ np.block([[I, 0 * I], [P, I]])
    assert_near(product, np.block([[(I + S @ P) @ (F - z * I), -z * S], [0 * I, I - z * F.T]]), 1e-6)


def test_the_worked_horizon_cost_is_right_on_long_horizons_if_the_plant_is_detectable():
    before, answer, _ = sources()["horizon_cost"]
    names = {"__name__": "__main__"}
    exec(before + answer, names)
    for q in 3, 1e-8:
        P = names["horizon_cost"](*np.reshape([2.0, 1, q, 1], (4, 1, 1)), 1000)
        assert P.item() == pytest.approx(np.roots([1, -3 - q, -q]).max())


def test_the_cayley_transform_allows_an_eigenvalue_of_the_plant(lesson):
    plant = rl.Problem([[1, 1], [0, -1]], [0, 1], np.eye(2), 1)
    assert_near(lesson.doubling_steps(*lesson.cayley(plant.H))[-1][2], rl.solve(plant).P)


def test_the_barely_seen_plant_needs_a_horizon_of_ten(lesson):
    path = lesson.riccati_flow(rl.Problem(1, 1, 1e-8, 1).H, np.zeros((1, 1)), 10, 20).ravel()
    assert path[-2] < 1 < path[-1]


def test_a_pole_at_zero_is_not_called_a_step_on_the_way():
    result = feedback("unsafe_terminal_weight", "heavy = 100 * np.eye(2)")
    assert "is stable" in result.message and "on the way" not in result.message


def test_the_example_by_hand(lesson):
    plant, h = rl.Problem(1, 1, 3, 1), np.log(2)
    p = lesson.riccati_flow(plant.H, np.zeros((1, 1)), 0.5, 1)[-1].item()
    assert (p - 3) / (p + 1) == pytest.approx(-3 * np.exp(-2))
    assert_near(np.ravel(lesson.discrete_design(plant, h)), [h * (3 + 2 * np.sqrt(3)), np.sqrt(3)])
    steps = lesson.doubling_steps(*np.reshape([2.0, 1, 3], (3, 1, 1)))
    assert_near(np.ravel(steps[1:3]), [1, 2, 6, 1 / 13, 28 / 13, 84 / 13])
    assert_near(np.ravel(lesson.cayley(plant.H / 2)), [0, 1, 3])


def test_without_detectability_doubling_fails_and_the_sign_iteration_does_not(lesson):
    with np.errstate(all="ignore"), pytest.raises(RuntimeError, match="detectable"):
        lesson.doubling_steps(*np.reshape([2.0, 1, 0], (3, 1, 1)))
    W = rl.matrix_sign(rl.Problem(1, 1, 0, 1).H)
    assert (W + np.eye(2)) @ [1, 2] == pytest.approx(0, abs=1e-12)


def test_a_pathological_sampling_time_is_fatal_with_one_input_but_not_with_two(lesson):
    swing = np.array([[0.0, 1], [-1, 0]])
    A, B = lesson.sample(swing, np.eye(2), np.pi)
    assert_near(np.hstack([A, B]), [[-1, 0, 0, 2], [0, -1, -2, 0]])
    assert la.norm(lesson.sample(swing, np.eye(2), 2 * np.pi)[1]) < 1e-12


@pytest.mark.parametrize(
    ("plant", "unstable"),
    [("cart-pole", [0.1, 0.2, 0.4, 0.6]), ("undershoot", [0.2, 0.4, 0.6, 0.7, 0.8, 1, 1.2])],
)
def test_the_receding_horizon_fails_where_the_text_says(lesson, plant, unstable):
    film = show.receding_horizon(lesson.riccati_flow).film(plant=plant)
    assert [t_f for t_f, caption in captions(film).items() if "unstable" in caption] == unstable


def test_the_continuous_gain_fails_where_the_text_says_and_the_discrete_design_does_not(lesson):
    for design, unstable in (None, [0.19, 0.2, 0.22]), (lesson.discrete_design, []):
        film = show.sampled_gain(lesson.sample, design).film()
        assert [h for h, caption in captions(film).items() if "unstable" in caption] == unstable


FILLED_IN = """
def gain_schedule(As, Bs, Q, R, P):
    K = np.zeros((len(As), *Bs[0].T.shape))
    for j in range(len(As) - 1, -1, -1):
        K[j] = np.linalg.inv(R + Bs[j].T @ P @ Bs[j]) @ Bs[j].T @ P @ As[j]
        F = As[j] - Bs[j] @ K[j]
        P[:] = Q + K[j].T @ R @ K[j] + F.T @ P @ F
    return K
"""
PREDICTOR = """
def delayed_gain(A, B, Q, R, d):
    P = doubling_steps(A, B @ la.solve(R, B.T), Q)[-1][2]
    ahead = np.eye(len(A))
    for _ in range(d):
        ahead = np.hstack([A @ ahead, B])
    return la.solve(R + B.T @ P @ B, B.T @ P @ A) @ ahead
"""
RECURSIVE = """
def horizon_cost(A, S, Q, P, N):
    if N == 0:
        return P
    I = np.eye(len(A))
    if N % 2:
        return Q + A.T @ la.inv(la.inv(horizon_cost(A, S, Q, P, N - 1) + 1e-300 * I) + S) @ A
    G = la.inv(I + S @ Q)
    return horizon_cost(A @ G @ A, S + A @ G @ S @ A.T, Q + A.T @ Q @ G @ A, P, N // 2)
"""
CLOSED_FORM = """
def horizon_cost(A, S, Q, P_f, N):
    I, (values, vectors) = np.eye(len(A)), la.eigh(S)
    if N < 1000:
        P = la.solve_discrete_are(A, vectors * np.sqrt(abs(values)), Q, I)
    else:  # poles so near the unit circle may be too near for SciPy with another BLAS
        P = doubling_steps(A, S, Q)[-1][2]
    F = la.solve(I + S @ P, A)
    G, decay = la.solve_discrete_lyapunov(F, la.solve(I + S @ P, S)), np.linalg.matrix_power(F, N)
    return P + decay.T @ (P_f - P) @ la.solve(I + (G - decay @ G @ decay.T) @ (P_f - P), decay)
"""
TOO_FEW_TRIPLES = """
def horizon_cost(A, S, Q, P, N):
    for k, (A, S, Q) in enumerate(doubling_steps(A, S, Q)):
        if N >> k & 1:
            P = Q + A.T @ P @ la.solve(np.eye(len(A)) + S @ P, A)
    return P
"""
FROZEN_PLANT = """
def gain_schedule(As, Bs, Q, R, P_f):
    Ps = [la.solve_discrete_are(A, B, Q, R) for A, B in zip(As, Bs)]
    return [la.solve(R + B.T @ P @ B, B.T @ P @ A) for A, B, P in zip(As, Bs, Ps)]
"""


@pytest.mark.parametrize(
    ("exercise", "code"),
    [
        ("two_limits", "limits = (0.139, 0.263)"),
        ("unsafe_terminal_weight", "heavy = '[100 -50; -50 30]'"),
        ("unsafe_terminal_weight", "heavy = [[100, -90], [-90, 100]]"),
        ("gain_schedule", FILLED_IN),
        ("unlucky_sampling", "unlucky = [1.57, 1.05, 1.26]"),
        ("delayed_gain", PREDICTOR),
        ("horizon_cost", RECURSIVE),
        ("horizon_cost", CLOSED_FORM),
        ("unlucky_sampling", "unlucky = {1.047, 1.257, 1.571}"),
    ],
)
def test_another_correct_answer_passes(exercise, code):
    assert_correct(exercise, code)


@pytest.mark.parametrize(
    ("exercise", "code", "hint"),
    [
        ("two_limits", "limits = [0.277, 0.263]", "With the horizon 0.277"),
        ("two_limits", "limits = [0.139, 0.157]", "The horizon is right"),
        ("two_limits", "limits = [-0.139, 1e9]", "between 0 and 10"),
        ("unsafe_terminal_weight", "heavy = 100 * np.eye(2)", "is stable"),
        ("unsafe_terminal_weight", "heavy = [[10, -1], [-1, 10]]", "on the way"),
        ("unsafe_terminal_weight", "heavy = [[10, -10], [-10, 10]]", "eigenvalue -3"),
        ("unsafe_terminal_weight", "heavy = [[100, 0], [-90, 100]]", "symmetric"),
        ("unsafe_terminal_weight", "heavy = 1e9 * np.eye(2)", "below"),
        ("unlucky_sampling", "unlucky = [np.pi / 8, np.pi / 4, np.pi / 3]", "they decay"),
        ("unlucky_sampling", "unlucky = [np.pi / 3, np.pi / 2, np.pi / 1.5]", "left out"),
        ("unlucky_sampling", "unlucky = [1.05, 1.26, 2 * np.pi / 4.5]", "all different"),
        ("unlucky_sampling", "unlucky = [1.05, 1.047, 1.26]", "the same"),
        ("unlucky_sampling", "unlucky = [1.04, 1.25, 1.57]", "not right to three digits"),
        ("gain_schedule", FROZEN_PLANT, "not optimal"),
        ("horizon_cost", TOO_FEW_TRIPLES, "settles much sooner"),
        ("unlucky_sampling", "unlucky = [0, 1.05, 1.26]", "between"),
        ("horizon_cost", "horizon_cost = lambda A, S, Q, P, N: doubling_steps(A, S, Q)[-1][2]", "N = 1,"),
    ],
)
def test_a_wrong_answer_gets_its_hint(exercise, code, hint):
    assert_hint(exercise, code, hint)


@pytest.mark.parametrize(
    ("exercise", "old", "new", "hint"),
    [
        ("gain_schedule", "return gains[::-1]", "return gains", "reverse order"),
        ("gain_schedule", "append(K)", "append(-K)", "wrong sign"),
        ("gain_schedule", "As[::-1], Bs[::-1]", "As, Bs", "K_1. It depends only"),
        ("gain_schedule", "R + B.T @ P @ B", "R", "K_1. It depends only"),
        ("gain_schedule", "= P_f, []", "= Q, []", "P_f"),
        ("gain_schedule", "A - B @ K", "A + B @ K", "K_0. Perhaps the cost to go"),
        ("gain_schedule", "= P_f, []", "= P_f, [0]", "one gain for each step"),
        ("delayed_gain", "return la", "return -la", "wrong sign"),
        ("delayed_gain", "np.zeros((L * m, L * m))", "*[R] * L", "charged again"),
        ("delayed_gain", "R + B_long.T @ P @ B_long", "R", "not optimal"),
        ("delayed_gain", "k=m", "k=1", "n = 2, m = 2"),
        ("horizon_cost", "= P_f, np", "= 0 * P_f, np", "N = 1,"),
        ("horizon_cost", "    while", "    N += 1\n    while", "you return P_2"),
        ("horizon_cost", "la.solve(I + S @ Q, S)", "la.inv(la.inv(S) + Q)", "singular S"),
        ("horizon_cost", "solved_S @ A.T", "solved_S @ A", "N = 2,"),
        ("horizon_cost", "    while", "    N %= 2**30\n    while", "stops too early"),
    ],
)
def test_a_slip_in_the_solution_gets_its_hint(exercise, old, new, hint):
    assert_hint(exercise, slip(exercise, old, new), hint)
