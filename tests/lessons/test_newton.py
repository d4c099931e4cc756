"""The checks of lesson 4."""

import pytest

import riccati_lesson as rl

from .answers import assert_correct, assert_hint, slip

KRONECKER_COST = """
def gain_cost(A, B, Q, R, K):
    F, I = (A - B @ K).T, np.eye(len(A))
    return np.linalg.solve(np.kron(I, F) + np.kron(F, I), -(Q + K.T @ R @ K).ravel()).reshape(A.shape)
"""
GAIN_FORM = """
def newton_iterates(A, B, Q, R, K, steps):
    for _ in range(steps):
        yield (P := la.solve_continuous_lyapunov((A - B @ K).T, -Q - K.T @ R @ K))
        K = la.solve(R, B.T @ P)
"""
CORRECTION_FORM = """
def newton_iterates(A, B, Q, R, K0, steps):
    S, F = B @ np.linalg.inv(R) @ B.T, A - B @ K0
    P = [la.solve_sylvester(F.T, F, -Q - K0.T @ R @ K0)]
    while len(P) < steps:
        X = P[-1]
        P.append(X + la.solve_sylvester((A - S @ X).T, A - S @ X, X @ S @ X - A.T @ X - X @ A - Q))
    return np.array(P)
"""
GAIN_LOOP = """
def newton_corrections(A, S, Q, P, steps):
    for _ in range(steps):
        yield (P := la.solve_continuous_lyapunov((A - S @ P).T, -Q - P @ S @ P))
"""
BETA = "1 + max(0, -la.eigvals(A).real.min())"
NEXT_GAIN = "la.solve(step.problem.R, step.problem.B.T @ step.P)"
SETTLED = "la.norm(next_gain - step.K) <= 0.01 * la.norm(step.K)"
CHANGE_OF_NORM = "abs(la.norm(next_gain) - la.norm(step.K))"
GRID_SEARCH = """
def step_length(A, S, Q, P, X):
    trials = {t: P + t * X for t in np.linspace(0, 2, 201)}
    return min(trials, key=lambda t: la.norm(A.T @ trials[t] + trials[t] @ (A - S @ trials[t]) + Q))
"""


@pytest.mark.parametrize(
    ("exercise", "code"),
    [
        ("newton_by_hand", "by_hand = (2.5, 2.05, 2.0006)"),
        ("gain_cost", KRONECKER_COST),
        ("newton_iterates", CORRECTION_FORM),
        ("newton_iterates", GAIN_FORM),
        ("newton_step_length", GRID_SEARCH),
        ("newton_step_length", GRID_SEARCH.replace("201", "101")),
        ("newton_overshoot", "poor_gain = [1, 1e-20]"),
        ("newton_overshoot", "poor_gain = np.array([[1e-8, 1]])"),
    ],
)
def test_other_correct_answers(exercise, code):
    assert_correct(exercise, code)


@pytest.mark.parametrize(
    ("exercise", "old", "new", "hint"),
    [
        ("newton_by_hand", "5 / 2", "5", "twice too large"),
        ("newton_by_hand", "5 / 2", "2", "cost of the input"),
        ("gain_cost", "closed_loop.T", "closed_loop", "transposed"),
        ("gain_cost", "-weight", "weight", "sign is wrong"),
        ("gain_cost", "B @ K", "B * K", "@"),
        ("gain_cost", "K.T @ R @ K", "K.T @ K", "weight R"),
        ("gain_cost", "A - B", "A + B", "u = −Kx"),
        ("newton_by_hand", "3281 / 1640", "2.0003", "five digits"),
        ("bass_gain", BETA, "1", "−(A + βI) stable"),
        ("bass_gain", BETA, "1.5 * np.abs(la.eigvals(A)).max()", "double integrator"),
        ("bass_gain", BETA, "1 + la.eigvals(A).real.max()", "−(A + βI) stable"),
        ("bass_gain", BETA, "1 - la.eigvals(A).real.min()", "β positive"),
        ("bass_gain", "2 * B", "-2 * B", "check signs"),
        ("bass_gain", "(A + beta", "(A.T + beta", "On the"),
        ("bass_gain", "la.solve(Z, B).T", "B.T @ Z", "Z⁻¹"),
        ("bass_gain", "la.solve(Z, B).T", "rl.solve(rl.Problem(A, B, Z, 1)).K", "steps yourself"),
        ("newton_iterates", "la.solve(R, B.T)", "R @ B.T", "R in place of R⁻¹"),
        ("newton_iterates", "la.solve(R, B.T)", "B.T", "missing R⁻¹"),
        ("newton_iterates", "la.solve(R, B.T)", "B.T / R[0, 0]", "not the cost of the gain"),
        ("newton_iterates", "(A - S @ P).T", "(A - B @ K0).T", "closed loop of K0"),
        ("newton_iterates", "P = P + X", "P = X", "correction X alone"),
        ("newton_iterates", "P = P + X", "P = P - X", "wrong sign"),
        ("newton_iterates", "P = P + X", "pass", "never changes"),
        ("newton_iterates", "P = (P + P.T) / 2", "P = iterates[0]; P += X", "in place"),
        ("newton_iterates", "(A - S @ P).T", "A - S @ P", "transposed"),
        ("newton_iterates", "steps - 1", "9", "7 items"),
        ("newton_iterates", "P + X", "la.solve_continuous_are(A, B, Q, R)", "steps yourself"),
        ("newton_iterates", "P + X", "rl.solve(rl.Problem(A, B, Q, R)).P", "steps yourself"),
        ("newton_corrections", "-residual", "residual", "wrong sign"),
        ("newton_corrections", "(A - S @ P).T", "A - S @ P", "transposed"),
        ("newton_corrections", "(A - S @ P).T", "(A + S @ P).T", "it is A − SP"),
        ("newton_corrections", "(A - S @ P).T", "(A - S @ (P - sum(corrections))).T", "first closed loop"),
        ("newton_corrections", " - P @ S @ P", "", "quadratic part"),
        ("newton_corrections", "P = P + X", "pass", "never changes"),
        ("newton_corrections", "range(steps)", "range(steps - 1)", "4 items"),
        ("newton_step_length", ".clip(0, 2)", "", "only from 0 to 2"),
        ("newton_step_length", "clip(0, 2)", "clip(1, 2)", "smaller residual"),
        ("newton_step_length", "c, 2 * b", "c, b", "smaller residual"),
        ("newton_stop_hook", SETTLED, "step.change <= 0.01", "Which two gains"),
        ("newton_stop_hook", " * la.norm(step.K)", "", "‖Kₖ₊₁ − Kₖ‖ / ‖Kₖ‖ is"),
        ("newton_stop_hook", "0.01 *", "0.02 *", "ends the run"),
        ("newton_stop_hook", "0.01 *", "0.005 *", "does not raise"),
        ("newton_stop_hook", NEXT_GAIN, "step.K", "ends the run"),
        ("newton_stop_hook", NEXT_GAIN, "step.problem.B.T @ step.P", "does not raise"),
        ("newton_stop_hook", "raise Settled", "return Settled", "should raise"),
        ("newton_stop_hook", "Settled(step)", "Settled", "gets the record"),
        ("newton_stop_hook", "Settled(step)", "Settled(step.k)", "gets the record"),
        ("newton_stop_hook", "la.norm(next_gain - step.K)", CHANGE_OF_NORM, "ends the run"),
        ("newton_stop_hook", "raise Settled", "raise ValueError", "ValueError"),
        ("newton_iterates", "return iterates", "return P", "one matrix P for each"),
        ("newton_step_length", "return min(", "return 1 or min(", "above 1"),
        ("newton_overshoot", "[1, 1e-7]", "[1, 0]", "does not stabilize"),
        ("newton_overshoot", "[1, 1e-7]", "[1, 1]", "is only"),
    ],
)
def test_usual_mistakes(exercise, old, new, hint):
    assert_hint(exercise, slip(exercise, old, new), hint)


@pytest.mark.parametrize(
    ("exercise", "old", "new"),
    [
        ("bass_gain", BETA, "la.norm(A) + 1"),
        ("bass_gain", BETA, "la.norm(A, 1) * 1.1"),
        ("bass_gain", BETA, "2 * np.abs(la.eig(A)[0]).max() + 0.1"),
        ("bass_gain", "la.solve(Z, B).T", "B.T @ np.linalg.inv(Z)"),
        ("newton_iterates", "P = (P + P.T) / 2", "pass"),
        ("newton_corrections", "X = (X + X.T) / 2", "pass"),
        ("newton_corrections", "P = P + X", "P += X"),
        ("newton_stop_hook", NEXT_GAIN, "step.problem.gain(step.P)"),
        ("newton_stop_hook", SETTLED, "la.norm(next_gain - step.K) / la.norm(next_gain) < 0.01"),
    ],
)
def test_harmless_changes(exercise, old, new):
    assert_correct(exercise, slip(exercise, old, new))


def test_the_loop_of_the_text_is_no_answer_to_the_exercise_on_corrections():
    assert_hint("newton_corrections", GAIN_LOOP, "These are iterates")


def test_an_exception_in_the_hook_ends_the_run():
    def hook(step):
        if step.k == 2:
            raise LookupError(step)

    with pytest.raises(LookupError) as stop:
        rl.newton(rl.examples.cart_pole(), on_step=hook)
    assert stop.value.args[0].k == 2
