"""The checks of lesson 6 accept other correct answers, and name the usual mistakes."""

import warnings

import numpy as np
import pytest
import scipy.linalg as la

import riccati_lesson as rl

from .answers import assert_correct, assert_hint, slip

SWAP_IN_PLACE = """
def swap(T, U, i):
    pair = slice(i, i + 2)
    G = la.qr([[T[i, i + 1] / (T[i + 1, i + 1] - T[i, i])], [1]])[0]
    T[pair] = G.T @ T[pair]
    T[:, pair] = T[:, pair] @ G
    U[:, pair] = U[:, pair] @ G
    return [np.triu(T), U]
"""
COMPLEX_SCHUR = """
def schur_method(A, B, Q, R):
    H = np.vstack([np.hstack([A, -B @ la.inv(R) @ B.T]), np.hstack([-Q, -A.T])])
    _, U, n = la.schur(H, output="complex", sort=lambda z: z.real < 0)
    return U[n:, :n] @ la.inv(U[:n, :n])
"""
SCALED_HAMILTONIAN = """
def schur_in_units(A, B, Q, R, d):
    both = np.r_[d, 1 / d]
    _, U, n = la.schur(rl.Problem(A, B, Q, R).H * both / both[:, None], sort="lhp")
    return U[n:, :n] @ la.inv(U[:n, :n]) / np.outer(d, d)
"""
LOOKS_AT_POLES = """
def schur_method(A, B, Q, R):
    _, U, n = la.schur(rl.Problem(A, B, Q, R).H, sort="lhp")
    P = la.solve(U[:n, :n].T, U[n:, :n].T)
    assert la.eigvals(A - B @ la.solve(R, B.T @ P)).real.max() < 0
    return P
"""
SIGN_FROM_TWO_FORMS = """
def sign_by_schur(Z):
    (_, U, k), (_, V, m) = la.schur(Z, sort="lhp"), la.schur(Z, sort="rhp")
    assert k == np.sum(la.eig(Z)[0].real < 0)
    X = np.hstack([U[:, :k], V[:, :m]])
    return X @ np.diag([-1] * k + [1] * m) @ la.inv(X)
"""
COMPLEX_SIGN = """
def sign_by_schur(Z):
    T, U, k = la.schur(Z, "complex", sort="rhp")
    X, m = la.solve_sylvester(T[:k, :k], -T[k:, k:], 2 * T[:k, k:]), len(Z) - k
    return U @ np.block([[np.eye(k), X], [np.zeros((m, k)), -np.eye(m)]]) @ U.conj().T
"""
BY_ROOT = "def solution_from_U11(U): return la.sqrtm(la.inv(U @ U.T) - np.eye(len(U)))"
BY_EIGH = """
def solution_from_U11(U):
    d, X = la.eigh(U @ U.T)
    return X * np.tan(np.arccos(np.sqrt(d).clip(0, 1))) @ X.T
"""
MARKS = 'ax.plot(range(1, n + 1), np.degrees(angles), "o", markersize=12)'
ANGLES = "la.subspace_angles(step.U[:, :n], np.vstack([np.eye(n), P]))"
COSINES = "la.svdvals(step.U[:, :n].T @ la.orth(np.vstack([np.eye(n), P])))"
IGNORES_UNITS = "def schur_in_units(A, B, Q, R, d): return schur_method(A, B, Q, R)"


@pytest.mark.parametrize(
    ("exercise", "code"),
    [
        ("swap_by_hand", "G = [[-0.923, 0.385], [0.385, 0.923]]"),
        ("schur_swap", SWAP_IN_PLACE),
        ("schur_method", COMPLEX_SCHUR),
        ("schur_method", LOOKS_AT_POLES),
        ("sign_by_schur", SIGN_FROM_TWO_FORMS),
        ("sign_by_schur", COMPLEX_SIGN),
        ("solution_from_U11", BY_ROOT),
        ("solution_from_U11", BY_EIGH),
        ("schur_in_units", SCALED_HAMILTONIAN),
        ("singular_U11", "bad_B = [[-0.003], [0.003]]"),
    ],
)
def test_another_correct_answer_passes(exercise, code):
    assert_correct(exercise, code)


@pytest.mark.parametrize(
    ("exercise", "code", "hint"),
    [
        ("swap_by_hand", "G = [[12, 5], [-5, 12]]", "not orthogonal"),
        ("swap_by_hand", "G = np.array([[12, -5], [5, 12]]) / 13", "transpose"),
        ("swap_by_hand", "G = [[0, 1], [1, 0]]", "not upper triangular"),
        ("swap_by_hand", "G = np.eye(2)", "where they were"),
        ("schur_swap", "def swap(T, U, i): return T, U", "not changed places"),
        ("schur_swap", "def swap(T, U, i): return 1", "the new T and the new U"),
        ("schur_method", "schur_method = la.solve_continuous_are", "does the work"),
        ("schur_method", "schur_method = lambda *data: rl.schur(rl.Problem(*data)).P", "does the work"),
        ("sign_by_schur", "sign_by_schur = rl.matrix_sign", "does the work"),
        ("sign_by_schur", "def sign_by_schur(Z): return la.signm(Z)", "does the work"),
        ("sign_by_schur", "sign_by_schur = np.sign", "does not commute"),
        ("solution_from_U11", BY_ROOT.replace("U @ U.T", "U.T @ U"), "U₁₁ᵀU₁₁"),
        ("solution_from_U11", BY_ROOT.replace("la.sqrtm", ""), "This is P²"),
        ("solution_from_U11", BY_ROOT.replace("la.sqrtm", "np.sqrt"), "root of each entry"),
        ("solution_from_U11", BY_ROOT.replace("la.sqrtm", "np.emath.sqrt"), "root of each entry"),
        ("solution_from_U11", BY_EIGH.replace("eigh", "eig").replace("(d)", "(d.real)"), "repeated"),
        ("solution_from_U11", BY_EIGH.replace("tan", "sin"), "the sines"),
        ("schur_in_units", IGNORES_UNITS, "relative error of"),
        ("singular_U11", "bad_B = [0, 0]", "not zero"),
        ("singular_U11", "bad_B = [1, -4]", "right eigenvector"),
        ("singular_U11", "bad_B = [4, 1]", "the stable one"),
        ("singular_U11", "bad_B = [1e-9, 0]", "Which assumption"),
    ],
)
def test_a_wrong_answer_gets_its_hint(exercise, code, hint):
    assert_hint(exercise, code, hint)


@pytest.mark.parametrize(
    ("exercise", "old", "new", "hint"),
    [
        ("schur_swap", " / la.norm(eigenvector)", "", "not orthogonal"),
        ("schur_swap", "G.T @ T @ G", "G @ T @ G.T", "not upper triangular"),
        ("schur_swap", "G.T @ T @ G, U @ G", "U @ G, G.T @ T @ G", "T first"),
        ("schur_method", 'sort="lhp")[1]', 'sort="lhp")[0]', "T first"),
        ("schur_swap", "U @ G", "U", "U needs the rotation too"),
        ("schur_swap", "U @ G", "G @ U", "from the right"),
        ("schur_method", '"lhp"', '"rhp"', "which eigenvalues"),
        ("schur_method", ', sort="lhp"', "", "not sorted"),
        ("schur_method", "la.solve(U11.T, U21.T)", "la.solve(U11, U21)", "wrong side"),
        ("schur_method", "la.solve(U11.T, U21.T)", "U21 * la.inv(U11)", "where you meant @"),
        ("schur_method", "la.solve(U11.T, U21.T)", "U21 / U11", "divides entry by entry"),
        ("schur_method", "U[n:, :n]", "U[:n, n:]", "not its rows"),
        ("schur_method", "U11, U21 =", "U21, U11 =", "changed places"),
        ("schur_method", "-B @ la.solve(R, B.T)], [-Q", "B @ la.solve(R, B.T)], [Q", "a sign is wrong"),
        ("schur_method", 'la.schur(H, sort="lhp")', "la.eig(H)", "calls eig"),
        ("schur_in_units", "return inverse @ P @ inverse", "return P", "Convert it back"),
        ("schur_in_units", "return inverse @ P @ inverse", "return D @ P @ D", "the wrong way"),
        ("sign_by_schur", "-2 * T", "2 * T", "part above it"),
        ("sign_by_schur", "-2 * T", "-T", "part above it"),
        ("sign_by_schur", "-T[k:, k:]", "T[k:, k:]", "part above it"),
        ("sign_by_schur", "U @ W @ U.T", "W", "Change back"),
        ("sign_by_schur", "U @ W @ U.T", "-U @ W @ U.T", "−Sign(Z)"),
        ("sign_by_schur", "U @ W @ U.T", "U.T @ W @ U", "goes the other way"),
        ("sign_by_schur", "W = np", "k = len(Z) // 2; W = np", "one stable and three unstable"),
        ("solution_from_U11", "np.maximum(1 / cosines**2 - 1, 0)", "1 / cosines**2 - 1", "slightly above 1"),
        ("solution_from_U11", "@ left.T", "@ right", "one side only"),
        ("solution_from_U11", "left @ np.diag(slopes) @ left.T", "np.diag(slopes)", "not its eigenvectors"),
        ("solution_from_U11", "cosines**2", "cosines", "Test your result"),
        ("schur_draw_angles", "np.degrees(angles)", "angles", "radians"),
        ("schur_draw_angles", "step.U[:, :n]", "step.U[:n].T", "rows of U"),
        ("schur_draw_angles", "step.U[:, :n]", "step.U[:, n:]", "lacks some"),
        ("schur_draw_angles", "np.eye(n), P", "P, np.eye(n)", "lacks some"),
        ("schur_draw_angles", MARKS, "ax.plot(np.degrees(angles), range(n))", "horizontal axis"),
        ("schur_draw_angles", MARKS, "ax.plot(np.degrees(angles[0]), 'o')", "lacks some"),
        ("schur_draw_angles", MARKS, "pass", "drew no points"),
        ("schur_draw_angles", MARKS, "for a in np.degrees(angles): ax.plot(1, a)", "needs a marker"),
        ("schur_draw_angles", ', ylabel="degrees"', "", "Label both axes"),
        ("schur_in_units", "inverse @ B", "D @ B", "on which side"),
    ],
)
def test_a_slip_in_the_code_gets_its_hint(exercise, old, new, hint):
    assert_hint(exercise, slip(exercise, old, new), hint)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (MARKS, "ax.plot(np.degrees(angles).round(1))"),
        (MARKS, "ax.bar(range(n), np.degrees(angles))"),
        (MARKS, "ax.stem(np.degrees(angles[::-1]))"),
        (MARKS, "ax.vlines(range(n), 0, np.degrees(angles))"),
        (MARKS, "ax.scatter(n * [step.k], angles * 180 / np.pi)"),
        (ANGLES, f"np.arccos({COSINES}.clip(0, 1))"),
    ],
)
def test_another_picture_of_the_angles_passes(old, new):
    assert_correct("schur_draw_angles", slip("schur_draw_angles", old, new))


def test_the_run_of_the_exercise_has_nine_swaps_and_only_those_across_the_cut_turn_the_subspace():
    A, steps = la.block_diag(1, [[2, 3], [-3, 2]], 4), []
    P = rl.schur(rl.Problem(A, np.ones(4), np.zeros((4, 4)), 1), on_step=steps.append, check=False).P
    angles = np.array([la.subspace_angles(step.U[:, :4], np.vstack([np.eye(4), P])) for step in steps[2:]])
    across = [step.swapped[0].start < 4 < step.swapped[1].stop for step in steps[3:]]
    assert len(across) == 9 and list(np.abs(np.diff(angles, axis=0)).max(axis=1) > 1e-6) == across
    assert list(np.sum(angles < 1e-6, axis=1)) == [np.sum(np.diag(step.T)[:4] < 0) for step in steps[2:]]


def test_a_small_solution_loses_its_digits_unless_the_problem_is_balanced():
    flat = rl.Problem([[0, 1], [-1, -1]], [0, 1], 1e-16 * np.eye(2), 1)
    exact = 1e-16 * np.array([[1.5, 0.5], [0.5, 1]])  # the quadratic term is below rounding level
    with warnings.catch_warnings(action="ignore"):
        plain, balanced = (la.norm(rl.schur(flat, balance=b).P - exact) for b in (False, True))
    assert plain > 0.1 * la.norm(exact) and balanced < 1e-7 * la.norm(exact)
