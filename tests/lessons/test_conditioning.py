"""The checks of lesson 7 accept other correct answers and name the usual mistakes. Its claims hold."""

import numpy as np
import pytest
import scipy.linalg as la

import riccati_lesson as rl
from riccati_lesson.arrays import EPS
from riccati_lesson.course import show
from riccati_lesson.lessons.common.accuracy import relative_error
from riccati_lesson.lessons.common.changes import entrywise, factorwise, last_bits, movements, normwise
from riccati_lesson.lessons.common.sensitivity import (
    backward_error,
    derivative_norm,
    factored_derivative_norm,
)
from riccati_lesson.lessons.conditioning.demos import Solved

from .answers import assert_correct, assert_hint, slip, sources
from .coordinates import in_units, rotations

BY_KRONECKER = """
def first_order_change(A, S, P, dA, dQ, dS):
    F, I = A - S @ P, np.eye(len(A))
    E = (P @ dA).T + P @ dA + dQ - P @ dS @ P
    return -la.solve(np.kron(I, F.T) + np.kron(F.T, I), E.ravel()).reshape(A.shape)
"""
BY_SYLVESTER = """
def estimate_sep(F):
    X = np.random.default_rng(5).standard_normal(F.shape)
    for _ in range(30):
        X = la.solve_sylvester(F.T, F, la.solve_sylvester(F, F.T, X))
        X /= la.norm(X)
    return 1 / la.norm(la.solve_sylvester(F, F.T, X))
"""
UNTIL_SETTLED = """
def estimate_sep(F):
    X, growth = np.eye(len(F)), [0]
    while len(growth) < 3 or growth[-1] > growth[-2] * (1 + 1e-6):
        X = la.solve_continuous_lyapunov(F.T, la.solve_continuous_lyapunov(F, X / la.norm(X)))
        growth.append(la.norm(X))
    assert la.eigvals(F).real.max() < 0
    return np.array([growth[-1] ** -0.5])
"""
ONE_SIDED = """
def estimate_sep(F):
    X = np.eye(len(F))
    for _ in range(200):
        X = la.solve_continuous_lyapunov(F.T, X / la.norm(X))
    return 1 / la.norm(X)
"""


@pytest.mark.parametrize(
    ("exercise", "code"),
    [
        ("sep_by_hand", "by_hand = np.array([1.0, 1 / 5])"),
        ("first_order_change", BY_KRONECKER),
        ("sep_by_iteration", BY_SYLVESTER),
        ("sep_by_iteration", UNTIL_SETTLED),
        ("sep_by_hand", "by_hand = '[1; 0.2]'"),
        ("ill_conditioned_scalar", "q = -0.999997"),
        ("well_conditioned_units", "d = 2**9"),
    ],
)
def test_another_correct_answer_passes(exercise, code):
    assert_correct(exercise, code)


@pytest.mark.parametrize(
    ("exercise", "code", "hint"),
    [
        ("sep_by_hand", "by_hand = [0.5, 0.1]", "adds two poles"),
        ("sep_by_hand", "by_hand = [3.5, 0.2]", "paired with itself"),
        ("sep_by_hand", "by_hand = [-1, -0.2]", "negative"),
        ("sep_by_hand", "by_hand = [1, 10.002]", "second value is not the least"),
        ("sep_by_hand", "by_hand = 'small'", "list of 2 numbers"),
        ("sep_by_iteration", ONE_SIDED, "transposed map"),
        ("sep_by_iteration", "def estimate_sep(F): return rl.sep(F)", "calls sep"),
        ("sep_by_iteration", "def estimate_sep(F): return np.kron(F, F).min()", "calls kron"),
        ("ill_conditioned_scalar", "q = 1e-12", "c_R is only 2"),
        ("ill_conditioned_scalar", "q = 1e50", "c_R is only 1"),
        ("ill_conditioned_scalar", "q = -0.99", "c_R is only 20"),
        ("ill_conditioned_scalar", "q = -1", "no real root stabilizes"),
        ("well_conditioned_units", "d = 1", "diagonal entries"),
        ("well_conditioned_units", "d = 1e12", "diagonal entries"),
        ("well_conditioned_units", "d = 1e-3", "inverted"),
        ("well_conditioned_units", "d = 0", "between"),
    ],
)
def test_a_wrong_answer_gets_its_hint(exercise, code, hint):
    assert_hint(exercise, code, hint)


@pytest.mark.parametrize(
    ("exercise", "old", "new", "hint"),
    [
        ("first_order_change", "(F.T, -E)", "(F, -E)", "transposed Lyapunov"),
        ("first_order_change", "(F.T, -E)", "(F.T, E)", "wrong sign"),
        ("first_order_change", "A - S @ P", "A", "closed loop is needed"),
        ("first_order_change", "A - S @ P", "A - S * P", "where you meant @"),
        ("first_order_change", "dA.T @ P + P @ dA", "2 * P @ dA", "different matrices"),
        ("first_order_change", "dA.T @ P", "dA @ P", "needs a transpose"),
        ("first_order_change", "- P @ dS @ P", "+ P @ dS @ P", "When S changes, your ΔP has the wrong sign"),
        ("first_order_change", "P @ dS @ P", "P * dS * P", "where you meant @"),
        ("first_order_change", "return ", "return P + ", "alone"),
        ("sep_by_iteration", "1 / np.sqrt(la.norm(X))", "np.sqrt(la.norm(X))", "reciprocal"),
        ("sep_by_iteration", "np.sqrt(la.norm(X))", "la.norm(X)", "square of sep"),
        ("sep_by_iteration", "X / la.norm(X)", "X", "rescale"),
        ("sep_by_iteration", "range(20)", "range(2)", "more rounds"),
        ("sep_by_iteration", "range(20)", "range(5)", "close singular values"),
        ("sep_by_iteration", "lyapunov(F, X)", "lyapunov(F.T, X)", "transposed map"),
    ],
)
def test_a_slip_in_the_worked_solution_gets_its_hint(exercise, old, new, hint):
    assert_hint(exercise, slip(exercise, old, new), hint)


def lesson_namespace(exercise):
    namespace = {}
    exec("\n".join(sources()[exercise][:2]), namespace)
    return namespace


@pytest.mark.parametrize("name", ["cart_pole", "dc_motor", "near_axis", "weak_input", "vehicle_string"])
def test_the_pictures_condition_number_is_the_norm_of_the_lessons_derivative(name):
    problem = getattr(rl.examples, name)()
    P = rl.solve(problem).P
    kappa = la.norm(np.hstack(lesson_namespace("sep_by_hand")["derivative"](problem, P)), 2)
    assert derivative_norm(problem, P) == pytest.approx(kappa, rel=0.01)
    assert kappa <= rl.condition_number(problem, P)


def test_the_oscillators_owe_their_entrywise_sensitivity_to_their_cost():
    problem = rl.examples.oscillators(1e-5)
    given, with_identity = (last_bits(p, rl.solve(p).P) for p in (problem, problem.replace(Q=np.eye(4))))
    assert given > 1e6 * with_identity


@pytest.mark.parametrize("problem", [rl.examples.cart_pole(), rl.examples.oscillators(1e-3)])
def test_the_measured_change_is_that_of_solving_again(problem):
    solved, other = Solved(problem), factorwise(problem, 1e-9, np.random.default_rng(0))
    change = rl.solve(other).P - solved.P
    assert la.norm(solved.movement(other) - change) < 1e-4 * la.norm(change)


def test_no_trial_passes_the_condition_number():
    demo = show.random_perturbations()
    for seed in demo.controls["seed"].options:
        _, worst, kappa = demo.film(seed=seed).figure.axes[1].lines
        assert (worst.get_ydata() <= 1.01 * kappa.get_ydata()).all()


@pytest.mark.parametrize("plant", [rl.examples.cart_pole(), rl.examples.random_plant(3, m=2)], ids=repr)
def test_the_pictures_kappa_B_is_what_the_lesson_measures(plant):
    lesson = lesson_namespace("sep_by_hand")
    measured = lesson["amplification"](lesson["from_factors"], plant.A, plant.B, np.sqrt(plant.Q), plant.R)
    assert factored_derivative_norm(plant, rl.solve(plant).P) == pytest.approx(measured, rel=0.02)


def test_the_backward_error_is_the_shortest_change_that_makes_P_exact():
    plant = rl.examples.random_plant(3, m=2)
    A, Q, S, noise = plant.A, plant.Q, plant.S, np.random.default_rng(0).standard_normal((3, 3))
    P = rl.solve(plant).P + 1e-3 * (noise + noise.T)
    columns = []
    for entry in np.eye(9).reshape(9, 3, 3):
        pair = (entry + entry.T) / 2
        columns += [la.norm(A) * (entry.T @ P + P @ entry), la.norm(Q) * pair, -la.norm(S) * P @ pair @ P]
    residual = A.T @ P + P @ A + Q - P @ S @ P
    shortest = la.lstsq(np.reshape(columns, (-1, 9)).T, residual.ravel(), cond=1e-10)[0]
    assert backward_error(plant, P) == pytest.approx(la.norm(shortest))
    assert lesson_namespace("sep_by_hand")["backward_error"](plant, P) == pytest.approx(la.norm(shortest))


@pytest.mark.filterwarnings("ignore::riccati_lesson.AccuracyWarning")
@pytest.mark.parametrize(
    ("example", "method", "method_to_blame"),
    [
        (rl.examples.oscillators(1e-5), rl.schur, False),
        (rl.examples.weak_input(), rl.schur, True),
        (rl.examples.near_axis(1e-6), rl.newton, True),
        (rl.examples.integrator_chain(21), rl.schur, True),
    ],
    ids=["oscillators", "weak input", "near the axis", "chain"],
)
def test_the_verdicts_hold_in_rotated_coordinates(example, method, method_to_blame):
    excess, backward = [], []
    for plant in rotations(example, 5):
        P, true = method(plant).P, rl.solve(plant).P
        excess.append(relative_error(P, true) / last_bits(plant, true))
        backward.append(backward_error(plant, P))
    assert (np.median(excess) > 100) == method_to_blame
    assert (np.median(backward) > 100 * EPS) == method_to_blame


def test_even_the_true_P_of_the_chain_has_a_large_backward_error():
    chain = rl.examples.integrator_chain(21)
    assert backward_error(chain, rl.solve(chain).P) > 1e-9


def test_units_change_what_normwise_changes_do_but_not_entrywise_ones():
    car = rl.examples.cart_pole()
    for plant in car, in_units(car, [1e-3, 1e-3, 10, 1]):
        assert 1e-11 < movements(plant, rl.solve(plant).P, entrywise, 1e-10).max() < 1e-9
    assert np.nanmax(movements(plant, rl.solve(plant).P, normwise, 1e-10)) > 1e-6


@pytest.mark.parametrize("name", ["cart_pole", "double_integrator", "planar_quadrotor", "near_axis"])
def test_normwise_changes_have_their_size_and_keep_the_bound(name):
    plant = getattr(rl.examples, name)()
    other, P = normwise(plant, 1e-10, np.random.default_rng(0)), rl.solve(plant).P
    for matrix in "AQS":
        size = relative_error(getattr(other, matrix), getattr(plant, matrix))
        assert size == pytest.approx(1e-10, rel=0.01)
    assert movements(plant, P, normwise, 1e-10).max() <= 1e-10 * rl.condition_number(plant, P)


def caption(film, k):
    with film.frame(k) as (words, _):
        return words


def test_the_sensitivity_demo_starts_with_no_trial_and_counts_lost_solutions():
    film = show.sensitivity(rl.examples.oscillators(1e-3)).film()
    with film.frame(film.start) as (_, artists):
        assert all(artist.get_text().endswith("?") for artist in artists)
    assert "unsolved" not in caption(film, 1) and "unsolved" in caption(film, len(film) - 1)


def test_the_floor_stops_the_chain_too_early():
    film = show.uncertain_stopping(chain=True).film()
    assert "first step below the floor" in caption(film, 1)
    with film.frame(len(film) - 1):
        errors = film.figure.axes[1].lines[0].get_ydata()
    assert errors[1] > 0.05 and errors[-1] < 1e-5


def test_twenty_rounds_keep_the_stated_bound_but_can_miss_one_percent():
    estimate = lesson_namespace("sep_by_iteration")["estimate_sep"]
    assert estimate(-np.diag([1] + [1.06] * 49)) == pytest.approx(2.04, abs=0.005)
    rng = np.random.default_rng(0)
    for n in rng.integers(2, 9, 30):
        F = rng.standard_normal((n, n))
        F -= (la.eigvals(F).real.max() + 10 ** rng.uniform(-2, 2)) * np.eye(n)
        assert 1 - 1e-8 <= estimate(F) / rl.sep(F) <= n ** (1 / 80)
