"""The checks of lesson 3 accept other correct answers, and name the usual mistakes."""

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.course import show
from riccati_lesson.lessons.hamiltonian.choices import choices
from riccati_lesson.lessons.hamiltonian.sweep import sweep
from riccati_lesson.player.style import power

from .answers import assert_correct, assert_hint, slip, sources

OTHER_HAMILTONIAN = """
def hamiltonian(A, B, Q, R):
    return np.vstack([np.hstack([A, -B @ np.linalg.inv(R) @ B.T]), -np.hstack([Q, A.T])])
"""
BY_SORTED_SCHUR = """
def solution_with_poles(H, poles):
    _, U, n = la.schur(H, output="complex", sort=lambda z: abs(poles - z).min() < 1e-4)
    return U[n:, :n] @ la.inv(U[:n, :n])
"""
BY_NULL_SPACE = """
def solution_by_polynomial(H):
    z, _ = np.linalg.eig(H)
    product = 0 * H
    for coefficient in np.poly(z[z.real < 0]).real:
        product = product @ H + coefficient * np.eye(len(H))
    X, Y = np.split(la.svd(product)[2][len(H) // 2 :].T, 2)
    return Y @ la.inv(X)
"""
BY_RANGE = """
def solution_by_polynomial(H):
    product = np.linalg.multi_dot([H - z * np.eye(len(H)) for z in la.eigvals(H) if z.real > 0])
    X, Y = np.split(product, 2)
    return Y @ la.pinv(X)
"""
BY_EIGENVECTORS = """
def solution_by_polynomial(H):
    z, vectors = la.eig(H)
    X, Y = np.split(vectors[:, z.real < 0], 2)
    return (Y @ np.linalg.inv(X)).real
"""


@pytest.mark.parametrize(
    ("exercise", "code"),
    [
        ("hamiltonian_by_hand", "by_hand = np.array([-np.sqrt(25), 8 / 2])"),
        ("hamiltonian_matrix", OTHER_HAMILTONIAN),
        ("solution_with_poles", BY_SORTED_SCHUR),
        (
            "solution_with_poles",
            slip(
                "solution_with_poles",
                "np.argmin(abs(values - pole))",
                "np.isclose(values, pole, atol=1e-5).argmax()",
            ),
        ),
        ("solution_by_polynomial", BY_NULL_SPACE),
        ("solution_by_polynomial", BY_RANGE),
        ("solution_by_polynomial", slip("solution_by_polynomial", "[0].real", "[0]")),
        ("weights_for_poles", "weights = (4 * 9, 4 + 9)"),
        ("critical_weight", "critical_q = -0.74"),
        ("critical_weight", "critical_q = -0.76"),
    ],
)
def test_another_correct_answer_passes(exercise, code):
    assert_correct(exercise, code)


@pytest.mark.parametrize(
    ("exercise", "code", "hint"),
    [
        ("hamiltonian_by_hand", "by_hand = [5, -1]", "the unstable one"),
        ("hamiltonian_by_hand", "by_hand = [-17**0.5, 7.12]", "s = b²/r"),
        ("hamiltonian_by_hand", "by_hand = [-5, -1]", "other eigenvector"),
        ("hamiltonian_by_hand", "by_hand = [-5, 0.25]", "upside down"),
        ("hamiltonian_by_hand", "by_hand = -5", "a list of 2 numbers"),
        ("weights_for_poles", "weights = [13, 36]", "changed places"),
        ("weights_for_poles", "weights = [6, 5]", "the gain K"),
        ("weights_for_poles", "weights = [36, -13]", "a sign"),
        ("weights_for_poles", "weights = [4, 9]", "H has the eigenvalues"),
        ("weights_for_poles", "weights = [0, 1e90]", "H has the eigenvalues"),
        ("solution_by_polynomial", BY_EIGENVECTORS, "without the eigenvectors"),
        ("solution_by_polynomial", "def solution_by_polynomial(H):\n    return la.schur(H)", "calls schur"),
        ("critical_weight", "critical_q = 0.75", "assumptions hold"),
        ("critical_weight", "critical_q = -0.7", "still split"),
        ("critical_weight", "critical_q = -1", "a larger q"),
        ("critical_weight", "critical_q = 'low'", "a single number"),
    ],
)
def test_a_wrong_value_gets_its_hint(exercise, code, hint):
    assert_hint(exercise, code, hint)


@pytest.mark.parametrize(
    ("exercise", "old", "new", "hint"),
    [
        ("hamiltonian_matrix", "[A, -S]", "[A, S]", "upper right block has the wrong sign"),
        ("hamiltonian_matrix", "[-Q,", "[Q,", "lower left block has the wrong sign"),
        ("hamiltonian_matrix", "-A.T", "-A", "lower right block is transposed"),
        ("hamiltonian_matrix", "-S], [-Q", "-Q], [-S", "changed places"),
        ("hamiltonian_matrix", "la.solve(R, B.T)", "R @ B.T", "R⁻¹, not R"),
        ("hamiltonian_matrix", "la.solve(R, B.T)", "R**-1 @ B.T", "entry by entry"),
        ("hamiltonian_matrix", "@ la.solve(R, B.T)", "* la.inv(R) * B.T", "where you meant @"),
        ("hamiltonian_matrix", "B @ la.solve(R, B.T)", "rl.Problem(A, B, Q, R).S", "does the work"),
        ("hamiltonian_matrix", "B @ la.solve(R, B.T)", "(lambda: rl.Problem(A, B, Q, R))().S", "Problem"),
        ("solution_with_poles", "Y.T).T.real", "Y.T).real", "transpose back"),
        (
            "solution_with_poles",
            "la.solve(X.T, Y.T).T",
            "(la.solve(X.T, Y.T) / 2 + Y @ la.inv(X) / 2)",
            "Perhaps you average",
        ),
        ("solution_with_poles", "X, Y = Z[:n], Z[n:]", "X, Y = Z[:n].real, Z[n:].real", "stay complex"),
        (
            "solution_with_poles",
            "np.argmin(abs(values - pole))",
            "np.argmax(abs(values - pole) < 0.01)",
            "a column twice",
        ),
        ("solution_with_poles", "values - pole", "values.real - pole.real", "a column twice"),
        ("solution_by_polynomial", "real < 0", "real > 0", "A − BK is unstable"),
        ("solution_by_polynomial", "-product[:, :n]", "product[:, :n]", "−P solves"),
        (
            "solution_by_polynomial",
            "product[:, n:], -product[:, :n]",
            "product[:, :n], -product[:, n:]",
            "P⁻¹ solves",
        ),
        ("solution_by_polynomial", "H - value *", "H - value.real *", "does not solve"),
        ("solution_by_polynomial", "product @ (", "product * (", "does not solve"),
        (
            "solution_by_polynomial",
            "values[values.real < 0]",
            "np.unique(values[values.real < 0])",
            "does not solve",
        ),
        (
            "solution_by_polynomial",
            "la.lstsq(product[:, n:], -product[:, :n])[0]",
            "la.solve(product[:n, n:], -product[:n, :n])",
            "LinAlgError",
        ),
        ("solution_with_poles", "X, Y =", "Y, X =", "changed places"),
        ("solution_with_poles", "values - pole", "values + pole", "Which eigenvectors"),
        ("solution_with_poles", "X, Y = Z[:n], Z[n:]", "X, Y = Z[:n], -Z[n:]", "a sign is wrong"),
        ("solution_with_poles", "la.solve(X.T, Y.T).T", "la.solve(X, Y)", "from the right"),
        (
            "solution_with_poles",
            "[np.argmin(abs(values - pole)) for pole in poles]",
            "values.real < 0",
            "Which eigenvectors",
        ),
    ],
)
def test_a_slip_in_the_code_gets_its_hint(exercise, old, new, hint):
    assert_hint(exercise, slip(exercise, old, new), hint)


def test_the_polynomial_fails_on_the_string_of_vehicles_as_the_exercise_says():
    before, answer, _ = sources()["solution_by_polynomial"]
    exec(before + answer, namespace := {})
    problem = rl.examples.vehicle_string(30)
    P, exact = namespace["solution_by_polynomial"](problem.H), rl.solve(problem).P
    assert np.linalg.norm(P - exact) > 1e-3 * np.linalg.norm(exact)


def test_eigenvectors_may_be_found_from_the_rounded_poles():
    code = """
def solution_with_poles(H, poles):
    n = len(poles)
    Z = np.array([la.svd(H - z * np.eye(2 * n))[2][-1].conj() for z in poles]).T
    return (Z[n:] @ la.inv(Z[:n])).real
"""
    assert_correct("solution_with_poles", code)


def test_the_collapse_ends_with_the_eigenvectors_far_behind():
    film = show.eigenvector_collapse().film()
    with film.frame(len(film) - 1):
        eigenvectors, orthonormal = (line.get_ydata()[-4:] for line in film.figure.axes[1].lines[:2])
    assert orthonormal.max() < 1e-14 and eigenvectors.min() > 1e-12


def in_other_units(plant, units):
    D, inverse = np.diag(units), np.diag(1 / np.array(units))
    return rl.Problem(inverse @ plant.A @ D, inverse @ plant.B, D @ plant.Q @ D, plant.R)


CART_POLE = rl.examples.cart_pole()
OWN_PLANTS = {
    "one state": rl.Problem(1, 1, 3, 1),
    "no weight": rl.Problem(-1, 1, 0, 1),
    "twelve states, three inputs": rl.examples.random_plant(12, 3),
    "poor units": in_other_units(CART_POLE, [1e6, 1e-3, 1, 1e4]),
    "slow": CART_POLE.replace(A=1e-8 * CART_POLE.A, B=1e-8 * CART_POLE.B),
    "stiff": CART_POLE.replace(R=1e-8),
    "cross term": CART_POLE.replace(cross=[0.1, 0.2, 0.3, 0]),
    "poorly scaled": rl.examples.poorly_scaled(),
}
each_plant = pytest.mark.parametrize("plant", OWN_PLANTS.values(), ids=OWN_PLANTS)


@each_plant
def test_the_splitting_passes_through_the_poles_of_the_plant_that_is_given(plant):
    poles = rl.solve(plant).poles
    (given,) = (weighting for weighting in sweep(plant).weightings if weighting.rho == 1)
    for z in np.r_[poles, -poles]:
        assert np.abs(given.path[-1] - z).min() <= 1e-6 * abs(z)
    assert given.signal[0] == 1 and abs(given.signal[-1]) < 0.1 * np.abs(given.signal).max()
    film = show.eigenvalue_splitting(problem=plant).film()
    with film.frame(film.labels.index("ρ = 1")) as (caption, _):
        assert f"{power(-2 * poles.real.max())} apart" in caption


@each_plant
def test_only_the_first_choice_is_the_stabilizing_solution(plant):
    first, *others = choices(plant)[1]
    P = rl.solve(plant).P
    assert np.linalg.norm(first.P - P) <= 1e-6 * np.linalg.norm(P) and all(first.facts.values())
    for pick in (pick for pick in others if pick.P is not None):
        assert pick.facts["solves the equation"]
        assert not pick.facts["stabilizing"] and not pick.facts.get("positive semidefinite")
    assert len(show.eigenvalue_choice(plant).film()) == 1 + len(others) > 1


@pytest.mark.parametrize("demo", [show.eigenvalue_splitting, show.eigenvalue_choice])
def test_a_plant_that_cannot_be_shown_gets_its_cause(demo):
    with pytest.raises(rl.RiccatiError, match="not stabilizable"):
        demo(rl.Problem(1, 0, 1, 1)).film()
    with pytest.raises(rl.RiccatiError, match="Expected a Problem"):
        demo(CART_POLE.A)


def test_a_repeated_eigenvalue_cannot_be_chosen():
    with pytest.raises(rl.RiccatiError, match="repeated eigenvalue"):
        show.eigenvalue_choice(rl.examples.double_integrator()).film()
