"""`solve` against a 120-digit reference, the CAREX collection and problems that users reported."""

import re
import warnings

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson import examples

from ..plants import CAREX, METHODS, carex, heated_rod, in_other_units, rotated, user_cases, wild_units
from ..reference import relative_error, true_solution

HARD = {
    examples.weak_input: (1e-6, 1e-12),
    examples.nearly_singular_R: (1e-8, 1e-12),
    examples.large_coupling: (1e6, 1e12),
    examples.near_axis: (1e-7, 1e-12),
    examples.poorly_scaled: (1e6, 1e8),
    examples.oscillators: (1e-2, 1e-6),
    examples.integrator_chain: (5,),
}
INDEFINITE_Q = ("1.3", "1.4", "2.5")
LOSE_DIGITS = ("2.1", "2.2", "2.4", "2.6", "2.7", "2.8", "2.9", "4.1")  # only there may a method warn


def outcome(method, problem):
    """The solution or the refusal, and the warnings. Any other exception fails the test."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", rl.AccuracyWarning)
        try:
            return method(problem), [str(warning.message) for warning in caught]
        except rl.RiccatiError as refusal:
            return refusal, []


def assert_accurate(solution, truth):
    error = relative_error(solution.P, truth)
    assert error <= 1e-14
    assert error <= 10 * solution.error_estimate


@pytest.mark.parametrize(("family", "e"), [(family, e) for family, values in HARD.items() for e in values])
def test_hard_problems_in_any_units(family, e):
    problem, rng = family(e), np.random.default_rng(0)
    variants = [problem, problem.replace(R=1e8 * problem.R)]
    if (family, e) != (
        examples.oscillators,
        1e-6,
    ):  # there, cheap control puts a pole within 1e-16 of the axis
        variants += [problem.replace(R=1e-8 * problem.R)]
    variants += [in_other_units(problem, wild_units(problem.n, rng), time) for time in (1, 1e9, 1e-9)]
    for variant in variants:
        solution = rl.solve(variant)
        assert_accurate(solution, true_solution(variant, solution.P))


@pytest.mark.parametrize("number", CAREX)
def test_carex(number):
    problem, P = carex(number)
    solution, doubts = outcome(rl.solve, problem)
    if P is None:
        assert "imaginary axis" in str(solution) and isinstance(solution, rl.RiccatiError)
        return
    assert_accurate(solution, P)
    assert ["indefinite" in doubt for doubt in doubts] == [True] * (number in ("1.3", "1.4"))
    if problem.n <= 100:  # powers of two leave the problem exactly the same
        units = 2.0 ** np.random.default_rng(0).integers(-17, 18, problem.n)
        solution = outcome(rl.solve, in_other_units(problem, units, 2.0**30))[0]
        assert_accurate(solution, P * np.outer(units, units))


@pytest.mark.parametrize("number", CAREX[:-1])
def test_the_teaching_methods_on_carex(number):
    problem, P = carex(number)
    for name, method in METHODS.items():
        solution, doubts = outcome(method, problem)
        if number in INDEFINITE_Q:
            assert isinstance(solution, rl.RiccatiError) and "Q is indefinite" in str(solution), name
        elif isinstance(solution, rl.RiccatiError):  # H has eigenvalues within 1e-12 of the axis
            assert number == "2.8" and "rounding" in str(solution).lower(), name
        else:
            assert not doubts or number in LOSE_DIGITS, name
            assert relative_error(solution.P, P) < (1e-1 if doubts else 1e-7), name


def test_user_cases():
    for case in user_cases():
        problem = rl.Problem(*(case[name] for name in "ABQR"), case.get("cross"))
        solution = outcome(rl.solve, problem)[0]
        if "P" in case:
            assert_accurate(solution, np.array(case["P"]))
            continue
        for refusal in [solution, *(outcome(method, problem)[0] for method in METHODS.values())]:
            assert isinstance(refusal, rl.RiccatiError) and case["refusal"] in str(refusal), case["id"]


def barely_reachable(seed):
    rng = np.random.default_rng(seed)
    A = np.triu(rng.standard_normal((4, 4))) * 10 ** rng.uniform(-3, 1, (4, 1))
    B, C = rng.standard_normal((4, 1)), rng.standard_normal((1, 4))
    B[-1] *= 10 ** rng.uniform(-9, -2)
    return rotated(A, B, C, rng)


def test_the_error_estimate_is_honest_near_the_limit_of_double_precision():
    refusals = []
    for seed in range(40):
        problem = barely_reachable(seed)
        solution, doubts = outcome(rl.solve, problem)
        if isinstance(solution, rl.RiccatiError):
            refusals.append(str(solution))
            continue
        error = relative_error(solution.P, true_solution(problem, solution.P))
        assert error <= 10 * solution.error_estimate, seed
        assert error <= 1e-8 or doubts, seed
    assert len(refusals) < 20  # about 12, depending on the BLAS
    assert all(re.search("stabilizable|imaginary axis|ill-conditioned", refusal) for refusal in refusals)


@pytest.mark.parametrize("n", [100, 250])
def test_entries_that_decay_do_not_mislead_the_balancing(n):
    problem = heated_rod(n)
    solution = rl.solve(problem)
    assert solution.error_estimate < 1e-15
    assert relative_error(rl.schur(problem, balance=True).P, solution.P) < 1e-8


def test_an_undetectable_plant_gets_the_stabilizing_solution_and_a_warning():
    with pytest.warns(rl.AccuracyWarning, match="not detectable"):
        assert rl.solve(rl.Problem(1, 1, 0, 1)).P.item() == pytest.approx(2, rel=1e-15)


def test_an_indefinite_cost_is_solved_until_the_eigenvalues_reach_the_axis():
    with pytest.warns(rl.AccuracyWarning, match="indefinite"):
        assert np.allclose(rl.solve(examples.indefinite_cost(1e-3)).P, [[2, 1], [1, 1]], rtol=1e-9)
    for problem in (examples.indefinite_cost(0), rl.Problem(-1, 1, -2, 1), rl.Problem(-1, 1, -1, 1)):
        for time in (1, 1e9, 1e-9):
            with pytest.raises(rl.RiccatiError, match="imaginary axis"):
                rl.solve(in_other_units(problem, wild_units(problem.n, np.random.default_rng(0)), time))


def test_a_chain_beyond_double_precision_is_refused():
    with pytest.raises(rl.RiccatiError, match="too ill-conditioned"):
        rl.solve(examples.integrator_chain(80))
