"""The checks of lesson 8 accept other correct answers, and name the usual mistakes. Its claims hold."""

import numpy as np
import pytest
import scipy.linalg as la

import riccati_lesson as rl
from riccati_lesson.arrays import EPS
from riccati_lesson.lessons.common.accuracy import relative_error
from riccati_lesson.lessons.common.blame import SOLVERS, answers
from riccati_lesson.lessons.common.changes import last_bits
from riccati_lesson.lessons.common.sensitivity import derivative_norm, factored_derivative_norm
from riccati_lesson.lessons.comparison.demos import _scores

from .answers import assert_correct, assert_hint, slip
from .coordinates import in_units, rotations

BY_BROADCASTING = """
def solve_in_units(A, B, Q, R, d, solver):
    both = np.outer(d, d)
    return solver(A=A * d / d[:, None], B=B / d[:, None], Q=Q * both, R=R) / both
"""
BY_SUBTRACTION = """
def two_product(a, b):
    a1, b1 = (2**27 + 1) * a, (2**27 + 1) * b
    a1, b1 = a1 - (a1 - a), b1 - (b1 - b)
    a2, b2 = a - a1, b - b1
    return [a * b, a2 * b2 - (((a * b - a1 * b1) - a2 * b1) - a1 * b2)]
"""
BY_ARRAYS = """
def accurate_dot(x, y):
    products, errors = two_product(x, y)
    total = 0.0
    for i, product in enumerate(products):
        total, lost = two_sum(total, product)
        errors[i] += lost
    return total + errors.sum()
"""
WHOLE_DIGITS = """
def correct_digits(solver, problem):
    true = rl.solve(problem).P
    try:
        return int(np.clip(-np.log10(la.norm(solver(problem) - true, 2) / la.norm(true, 2)), 0, 16))
    except Exception:
        return 0
"""
BY_SYLVESTER = """
def best_answer(A, S, Q, answers):
    def size(i):
        P, F = answers[i], A - S @ answers[i]
        X = la.solve_sylvester(F.T, F, exact_residual(A, S, Q, P))
        return max(np.linalg.eig(F)[0].real) > 0, abs(X).max() / abs(P).max()
    return min(range(len(answers)), key=size)
"""
ADD_THEN_TEST = """
def refine(A, S, P, residual):
    sizes = [np.inf]
    for _ in range(50):
        X = la.solve_sylvester((A - S @ P).T, A - S @ P, residual(P))
        P -= X
        sizes.append(la.norm(X) / la.norm(P))
        if not 1e-15 <= sizes[-1] < sizes[-2]:
            break
    return [P, sizes[-1]]
"""
TWO_CALLS_A_ROUND = """
def refine(A, S, P, residual):
    def correction(P):
        return la.solve_continuous_lyapunov((A - S @ P).T, -residual(P))
    last = np.inf
    while 1e-15 <= (size := la.norm(correction(P)) / la.norm(P)) < last:
        P, last = P + correction(P), size
    return P, size
"""
BY_FRACTIONS = "def accurate_dot(x, y): return float(sum(Fraction(a) * Fraction(b) for a, b in zip(x, y)))"
UNITS = "def solve_in_units(A, B, Q, R, d, solver): return "


@pytest.mark.parametrize(
    ("exercise", "code"),
    [
        ("balancing_by_hand", "by_hand = (256**0.25, 2.0, 0.125)"),
        ("solve_in_units", BY_BROADCASTING),
        ("correct_digits", WHOLE_DIGITS),
        ("best_answer", BY_SYLVESTER),
        ("refinement", ADD_THEN_TEST),
        ("refinement", TWO_CALLS_A_ROUND),
        ("two_product", BY_SUBTRACTION),
        ("accurate_dot", BY_ARRAYS),
        ("defeat_balancing", "angle = -20"),
    ],
)
def test_another_correct_answer_passes(exercise, code):
    assert_correct(exercise, code)


@pytest.mark.parametrize(
    ("exercise", "code", "hint"),
    [
        ("balancing_by_hand", "by_hand = [1 / 4, 2, 1 / 8]", "upside down"),
        ("balancing_by_hand", "by_hand = [16, 2, 1 / 8]", "Both q and s"),
        ("balancing_by_hand", "by_hand = [4, -1 / 2, -1 / 32]", "does not stabilize"),
        ("balancing_by_hand", "by_hand = [4, 2, 32]", "wrong way"),
        ("balancing_by_hand", "by_hand = [0, 0, 0]", "not equal"),
        ("solve_in_units", UNITS + "solver(A, B, Q, R)", "The A that the solver gets"),
        ("solve_in_units", UNITS + "la.solve_continuous_are(A, B, Q, R)", "does the work for you"),
        ("solve_in_units", UNITS + "Q", "Call solver"),
        ("two_product", "def two_product(a, b): return a * b, a * b - a * b", "error is zero"),
        ("two_product", "def two_product(a, b): return a * b", "2 items"),
        ("accurate_dot", "def accurate_dot(x, y): return x @ y", "Collect the error"),
        ("accurate_dot", "def accurate_dot(x, y): return x * y", "a single number"),
        ("accurate_dot", "def accurate_dot(x, y): return x @ x", "even to ordinary precision"),
        ("accurate_dot", BY_FRACTIONS, "doubles only"),
        ("best_answer", "def best_answer(A, S, Q, answers): return answers[0]", "a single number"),
        ("best_answer", "def best_answer(A, S, Q, answers): return len(answers)", "from 0 to 2"),
        ("refinement", "def refine(A, S, P, residual): return P, 0", "never calls"),
        ("defeat_balancing", "angle = 90", "still brings"),
        ("defeat_balancing", "angle = np.pi / 4", "in degrees"),
    ],
)
def test_a_wrong_answer_gets_its_hint(exercise, code, hint):
    assert_hint(exercise, code, hint)


@pytest.mark.parametrize(
    ("exercise", "old", "new", "hint"),
    [
        ("solve_in_units", "inverse @ A @ D", "D @ A @ inverse", "A is changed the wrong way"),
        ("solve_in_units", "inverse @ A @ D", "inverse * A * D", "where you meant @"),
        ("solve_in_units", "inverse @ B", "D @ B", "B is changed the wrong way"),
        ("solve_in_units", "D @ Q @ D", "Q", "The Q that the solver gets"),
        ("solve_in_units", "inverse @ P @ inverse", "P", "Convert it back"),
        ("solve_in_units", "inverse @ P @ inverse", "D @ P @ D", "P is converted the wrong way"),
        ("solve_in_units", "inverse @ P @ inverse", "D @ P @ inverse", "changes like Q"),
        ("correct_digits", "np.log10", "np.log", "natural logarithm"),
        ("correct_digits", "error(P, rl.solve(problem).P)", "la.norm(P - rl.solve(problem).P)", "score"),
        ("correct_digits", "max(0, ", "(", "between 0 and 16"),
        ("correct_digits", ", la.LinAlgError)", ")", "should score 0"),
        ("best_answer", ">= 0", ">= np.inf", "does not stabilize"),
        ("best_answer", "real.max()", "real.min()", "1 of its 3 poles"),
        ("best_answer", "la.eigvals(F).real.max() >= 0", "np.trace(F) >= 0", "1 of its 3 poles"),
        ("best_answer", "la.eigvals(F).real.max() >= 0", "la.eigvalsh(P)[0] < -1e-9", "1 of its 3 poles"),
        ("best_answer", "la.eigvals(F).real.max() >= 0", "la.eigvalsh(P)[0] <= 0", "not positive definite"),
        ("best_answer", "la.solve_continuous_lyapunov(F.T, ", "(", "least residual"),
        ("best_answer", "(F.T, ", "(F, ", "times the error"),
        ("best_answer", "argmin(sizes)", "argmax(sizes)", "times the error"),
        ("refinement", "-residual(P)", "residual(P)", "the sign"),
        ("refinement", "(A - S @ P).T", "A - S @ P", "the transpose"),
        ("refinement", "1e-15", "1e-6", "test for stopping"),
        ("refinement", " / la.norm(P)", "", "test for stopping"),
        ("refinement", "size >= last", "size > 0.5 > last", "rounds"),
        ("refinement", "return P, size", "return P, 0", "you estimate"),
        ("refinement", "return P, size", "return P", "2 items"),
        ("two_product", " + a2 * b2", "", "all four products"),
        ("two_product", "return product, a1", "return product, 0 * a1", "all four products"),
        ("two_product", "return product,", "return a1 * b1,", "ordinary rounded product"),
        ("accurate_dot", "product_error + sum_error", "sum_error", "each product was rounded"),
        ("accurate_dot", "product_error + sum_error", "product_error", "every addition"),
    ],
)
def test_a_slip_in_the_worked_solution_gets_its_hint(exercise, old, new, hint):
    assert_hint(exercise, slip(exercise, old, new), hint)


def test_the_chart_shows_the_four_causes_that_the_text_names():
    rows = {given.name: (given, balanced) for pairs in _scores().values() for given, balanced in pairs}
    for name in "weak input", "poorly scaled":
        given, balanced = rows[name]
        assert given.errors["Schur"] > 1e4 * EPS * given.c_R
        assert max(balanced.errors[method] for method in ("Newton", "sign", "Schur")) < 1e-13
    _, near = rows["near the axis"]
    assert (
        near.kappa < 2 and 1e3 * EPS < max(near.errors["Newton"], near.errors["sign"]) < 10 * EPS * near.c_R
    )
    for name in "integrator chain", "nearly singular R":
        given, _ = rows[name]
        assert given.kappa > 1e9 and given.last_bits < 1e-3 * EPS * given.kappa
    given, balanced = rows["large coupling"]  # the same symptom, and yet balancing is the cure
    assert given.last_bits < 1e-3 * EPS * given.kappa and balanced.errors["Schur"] < 1e-13
    _, oscillators = rows["two oscillators"]
    assert oscillators.kappa > 1e12 and 1e-8 < oscillators.errors["Schur"] < 30 * oscillators.last_bits


@pytest.mark.parametrize(("n", "kappa"), [(16, 4.29e7), (20, 9.94e12)])
def test_the_contest_ends_on_plants_with_a_large_kappa(n, kappa):
    """The second value comes from the same power method in 50 digits, the first from the Kronecker matrix."""
    plant = rl.examples.random_plant(n, m=1)
    assert derivative_norm(plant, rl.solve(plant).P) == pytest.approx(kappa, rel=0.05)


def test_the_solvers_are_to_blame_in_the_contest():
    plant = rl.examples.random_plant(20, m=1)
    true = rl.solve(plant).P
    assert factored_derivative_norm(plant, true) == pytest.approx(4000, rel=0.2)
    assert last_bits(plant, true) < 1e-12
    assert all(relative_error(P, true) > 1e-9 for P in answers(plant, balanced=True).values())


def errors_of(solver, plants):
    return np.array([relative_error(solver(plant), rl.solve(plant).P) for plant in plants])


@pytest.mark.filterwarnings("ignore::riccati_lesson.AccuracyWarning")
def test_balancing_is_no_cure_for_a_small_sep():
    plants = rotations(rl.examples.near_axis(), 30)
    errors = errors_of(lambda plant: rl.schur(plant, balance=True).P, plants)
    assert np.mean(errors > 1e-12) > 0.2  # the others are right to the last digits, by luck


def test_one_unit_for_all_states_cures_scipy_where_its_own_balancing_does_not():
    plants = rotations(rl.examples.poorly_scaled(), 5)
    unbalanced = errors_of(lambda p: la.solve_continuous_are(p.A, p.B, p.Q, p.R, balanced=False), plants)
    assert min(np.median(unbalanced), np.median(errors_of(SOLVERS["SciPy"], plants))) > 1e-6
    assert errors_of(SOLVERS["SciPy"], [in_units(plant, [1e-6] * 3) for plant in plants]).max() < 1e-13


@pytest.mark.filterwarnings("ignore::riccati_lesson.AccuracyWarning")
def test_the_solvers_that_never_form_S_win_for_a_nearly_singular_R():
    example = rl.examples.nearly_singular_R()
    rescaled = [in_units(example, [unit, 1]) for unit in (0.03, 0.3, 3, 7, 30)]
    for plants in rotations(example, 7), rescaled:
        error = {name: np.median(errors_of(solver, plants)) for name, solver in SOLVERS.items()}
        assert 30 * max(error["SciPy"], error["Newton"]) < min(error["sign"], error["Schur"])
