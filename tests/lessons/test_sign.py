"""The checks of lesson 5 pass other correct answers, and name the usual mistakes."""

import warnings

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.course import grade, show

from .answers import assert_correct, assert_hint, slip

STEP, SCALE = "(W + la.inv(W)) / 2", "np.exp(-np.linalg.slogdet(W)[1] / len(W))"
CORRECT = {
    "sign_by_hand": "X = np.array([[1, 1], [0, -1]]); by_hand = X @ np.diag([1, -1]) @ la.inv(X)",
    "sign_iterates": """
def sign_iterates(H, steps):
    W = np.empty((steps, *H.shape))
    W[0] = H
    for k in range(1, steps):
        W[k] = W[k - 1] - 0.5 * (W[k - 1] - np.linalg.solve(W[k - 1], np.eye(len(H))))
    return W
""",
    "sign_scaled_step": """
def scaled_step(W):
    size = np.prod(np.abs(np.diag(la.lu_factor(W)[0])) ** (1 / len(W)))
    return W / size / 2 + size / 2 * np.linalg.inv(W)
""",
    "sign_solver": """
def sign_solver(A, B, Q, R):
    n = len(A)
    W = np.vstack([np.hstack([A, -B @ la.inv(R) @ B.T]), np.hstack([-Q, -A.T])])
    while la.norm(W @ W - np.eye(2 * n)) > 1e-13 * la.norm(W) ** 2:
        W = (W + la.inv(W)) / 2
    W += np.eye(2 * n)
    return -np.linalg.pinv(W[:, n:]) @ W[:, :n]
""",
    "sign_stubborn": "stubborn = np.kron(np.diag([1, 2, 7]), [[0, 1], [-1, 0]]) - 1e-6 * np.eye(6)",
    "sign_breakdown": "doomed = [[0, 1], [-0.17157, 0]]",
}
VALUES = [
    ("sign_by_hand", "by_hand = [[1, 1], [0, -1]]", "signs of the entries"),
    ("sign_by_hand", "by_hand = [[1, 0], [0, -1]]", "Change the basis back"),
    ("sign_by_hand", "by_hand = [[1, -2], [0, -1]]", "commutes"),
    ("sign_by_hand", "by_hand = [[-1, -2], [0, 1]]", "wrong sign"),
    ("sign_by_hand", "by_hand = [[2, 5], [0, -3]]", "square"),
    ("sign_stubborn", "stubborn = np.diag([1e-6, 1, 10])", "What can scaling not change"),
    (
        "sign_stubborn",
        "stubborn = la.block_diag(*([[1e-6, w], [-w, 1e-6]] for w in (1, 2, 4, 8)))",
        "less regular",
    ),
    ("sign_stubborn", "stubborn = '[1e-6 3; -3 1e-6]'", "frequencies"),
    ("sign_stubborn", "stubborn = [[1e-6, 3], [-3, 1e-6]]", "frequencies"),
    ("sign_stubborn", "stubborn = [[0, 3], [-3, 0]]", "closer than"),
    ("sign_stubborn", "stubborn = [[100]]", "within 10"),
    ("sign_stubborn", "stubborn = np.eye(9)", "at most 8"),
    ("sign_breakdown", "doomed = [[0, 1], [-1, 0]]", "Already W₁"),
    ("sign_breakdown", "doomed = [[0, 1], [0, 0]]", "Already W₀"),
    ("sign_breakdown", "doomed = [[0, 2], [-2, 0]]", "right line"),
    ("sign_breakdown", "doomed = [[1, 2], [3, 4]]", "never leaves"),
]
SCHULZ, MARKS = "W @ (3 * I - square) / 2", 'ax.plot(poles.real, poles.imag, "x", markersize=10)'
HARMLESS = [
    ("sign_hybrid", SCHULZ, "0.5 * (W + W @ (2 * I - W @ W))"),
    ("sign_hybrid", "< 1", "<= 1"),
    # W₂₂ + I is invertible for every detectable plant, so the lower half of MP = −N is enough.
    ("sign_solver", "la.lstsq(M, -N)[0]", "la.solve(M[len(A) :], -N[len(A) :])"),
    ("sign_draw_poles", MARKS, f"{MARKS}; z = la.eigvals(problem.H); ax.plot(-abs(z.real), z.imag, 's')"),
    ("sign_draw_poles", MARKS, "ax.scatter(poles.real, poles.imag)"),
    ("sign_draw_poles", MARKS, f"poles = poles.round(4); {MARKS}"),
    ("sign_draw_poles", MARKS, f"{MARKS}; ax.plot(0, 0); ax.plot([], [], label='poles')"),
    ("sign_draw_poles", MARKS, "for z in poles: ax.plot(z.real, z.imag, 'o'); ax.plot(0, 0, '+')"),
    ("sign_draw_poles", "la.lstsq(M, -N)[0]", "((P := -la.pinv(M) @ N) + P.T) / 2"),
]
SLIPS = [
    ("sign_hybrid", SCHULZ, STEP, "take a plain step"),
    ("sign_hybrid", "la.norm(square - I) < 1", "True", "enormous"),
    ("sign_hybrid", "< 1", "< 0.5", "take a plain step"),
    ("sign_hybrid", "square - I)", "square - I, 2)", "take a Newton–Schulz step"),
    ("sign_hybrid", SCHULZ, "W @ (2 * I - square)", "improved inverse alone"),
    ("sign_hybrid", SCHULZ, "W @ (3 - square) / 2", "not one Newton–Schulz step"),
    ("sign_hybrid", "W @ W", "W**2", "take a plain step"),
    ("sign_hybrid", "steps - 1", "8", "7 items"),
    ("sign_draw_poles", MARKS, "pass", "drew no points"),
    ("sign_draw_poles", MARKS, "for z in poles: ax.plot(z.real, z.imag)", "needs a marker"),
    ("sign_draw_poles", MARKS, "for z in poles: ax.plot(z.real, z.imag); ax.plot(0, 0, '+')", "a marker"),
    ("sign_draw_poles", "markersize=10", "markersize=0", "do not show"),
    ("sign_draw_poles", "markersize=10", "alpha=0", "do not show"),
    ("sign_draw_poles", "la.lstsq(M, -N)[0]", "la.solve(M[len(M) // 2 :], -N[len(M) // 2 :])", "all rows"),
    ("sign_draw_poles", "poles.real, poles.imag", "poles.imag, poles.real", "axes exchanged"),
    ("sign_draw_poles", "poles.real, poles.imag", "poles", "real against imaginary"),
    ("sign_draw_poles", "(M, -N)", "(M, N)", "a sign is wrong"),
    ("sign_draw_poles", "ax.axvline", "poles = step.eigenvalues; ax.axvline", "eigenvalues of W"),
    ("sign_draw_poles", "la.lstsq(M, -N)[0]", "rl.solve(problem).P", "does the work"),
    ("sign_draw_poles", ', ylabel="imaginary part"', "", "Label both axes"),
    ("sign_iterates", STEP, "(W + 1 / W) / 2", "entry by entry"),
    ("sign_iterates", STEP, "W + la.inv(W)", "missing a factor"),
    ("sign_iterates", STEP, "(W - la.inv(W)) / 2", "A sign is wrong"),
    ("sign_iterates", STEP, "W + la.inv(W) / 2", "parentheses"),
    ("sign_iterates", STEP, "(W + la.inv(H)) / 2", "latest iterate"),
    ("sign_iterates", STEP, "H", "never changes"),
    ("sign_iterates", STEP, "rl.matrix_sign(H)", "does the work for you"),
    ("sign_iterates", f"W = {STEP}", "W += (la.inv(W) - W) / 2", "in place"),
    ("sign_iterates", "return iterates", f"return [*iterates[1:], {STEP}]", "starts at W₁"),
    ("sign_iterates", "steps - 1", "steps", "counting W₀"),
    ("sign_scaled_step", SCALE, f"{SCALE} ** 0.5", "number of rows"),
    ("sign_scaled_step", SCALE, "1", "no scaling"),
    ("sign_scaled_step", SCALE, "np.sqrt(la.norm(la.inv(W)) / la.norm(W))", "This is norm scaling"),
    ("sign_scaled_step", SCALE, f"1 / {SCALE}", "upside down"),
    ("sign_scaled_step", SCALE, f"{SCALE} ** 2", "root is wrong"),
    ("sign_scaled_step", SCALE, "np.linalg.det(W) ** (-1 / len(W))", "negative determinant"),
    ("sign_scaled_step", SCALE, "abs(np.linalg.det(W)) ** (-1 / len(W))", "overflows"),
    ("sign_scaled_step", "la.inv(c * W)", "c * la.inv(W)", "inverse of cW"),
    ("sign_scaled_step", "la.inv(c * W)", "la.inv(W)", "Both terms"),
    ("sign_solver", "W + np.eye", "W - np.eye", "A − BK is unstable"),
    ("sign_solver", "(M, -N)", "(M, N)", "a sign is wrong"),
    ("sign_solver", "[-Q,", "[Q,", "On the random plant"),
    ("sign_solver", "la.solve(R, B.T)", "B.T", "another R"),
    ("sign_solver", "la.lstsq(M, -N)[0]", "la.solve(M[: len(A)], -N[: len(A)])", "all the rows"),
    ("sign_solver", "scaled_step(W)", "la.signm(W)", "does the work for you"),
    ("sign_solver", "la.lstsq(M, -N)[0]", "la.solve_continuous_are(A, B, Q, R)", "does the work for you"),
]


@pytest.mark.parametrize("exercise", CORRECT)
def test_another_correct_answer_passes(exercise):
    assert_correct(exercise, CORRECT[exercise])


@pytest.mark.parametrize(("exercise", "code", "hint"), VALUES)
def test_a_wrong_value_gets_its_hint(exercise, code, hint):
    assert_hint(exercise, code, hint)


@pytest.mark.parametrize(("exercise", "old", "new", "hint"), SLIPS)
def test_a_slip_gets_its_hint(exercise, old, new, hint):
    assert_hint(exercise, slip(exercise, old, new), hint)


def test_a_fixed_number_of_plain_steps_is_too_few():
    loop = "while la.norm(W @ W - np.eye(2 * n)) > 1e-13 * la.norm(W) ** 2"
    assert_hint("sign_solver", CORRECT["sign_solver"].replace(loop, "for _ in range(20)"), "has settled")


@pytest.mark.parametrize("exercise", CORRECT)
@pytest.mark.parametrize("answer", ["text", 3, [], [[1], [2, 3]], {}, lambda *_: "text", lambda *_: [[1], 2]])
def test_a_strange_answer_gets_a_hint(exercise, answer):
    assert grade(exercise, answer).status == "not yet right"


@pytest.mark.parametrize("factor", [0, 1, 50])
def test_the_player_shows_a_wrong_iteration(factor):
    def growing(H, steps):
        return [float(factor) ** k * H for k in range(steps)]

    player = show.my_sign(growing, rl.examples.pendulum()).player()
    assert player.film.labels[11] == "k = 11" and np.isfinite(player.film.figure.axes[0].axis()).all()


@pytest.mark.parametrize(("exercise", "old", "new"), HARMLESS)
def test_a_harmless_change_passes(exercise, old, new):
    assert_correct(exercise, slip(exercise, old, new))


def test_newton_halves_its_distance_from_the_maximal_solution_in_the_critical_case():
    critical = rl.Problem([[0, 1, 0], [-1, 0, 0], [0, 0, 1]], [0, 1, 1], np.diag([0, 0, 3]), 1)
    steps, K0 = [], rl.solve(critical.replace(Q=np.eye(3))).K
    with warnings.catch_warnings(action="ignore"):
        rl.newton(critical, K0=K0, tol=1e-6, check=False, on_step=steps.append)
    errors = np.array([np.linalg.norm(step.P - np.diag([0, 0, 3])) for step in steps])
    assert 15 < len(steps) < 30 and errors[-1] < 1e-5
    assert errors[6:] / errors[5:-1] == pytest.approx(0.5, abs=0.02)
