"""The checks of lesson 8."""

import math
from fractions import Fraction
from types import CodeType
from typing import Any

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import EPS, Array, norm, symmetric
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, number, several
from ...checking.grading import exercise
from ...equation.lyapunov import Lyapunov
from ...equation.problem import Problem
from ...equation.residual import residual
from ...equation.scaling import balancing_units, in_units
from ...errors import RiccatiError
from ...solver.solve import solve
from ..common.accuracy import Solver, relative_error
from ..common.expect import trial_problems

_NOT_DOUBLES = {"Fraction", "Decimal", "exact", "longdouble", "float128"}


@exercise
def correct_digits(function: Any) -> str:
    problem = examples.weak_input(1e-2)  # P is large, so that an absolute error differs from a relative one
    true = solve(problem).P

    def giving_up(error: type[Exception]) -> Solver:
        def solver(_: Problem) -> Array:
            raise error("this solver gives up, and should score 0")

        return solver

    def off_by(error: float) -> Solver:
        return lambda _: true * (1 + error)

    cases = [
        *((f"has a relative error of {e:.0e}", off_by(e), -math.log10(e)) for e in (8e-4, 8e-12)),
        ("has no error at all", off_by(0), 16),
        ("has a relative error of 1000", off_by(1000), 0),
        *((f"raises {kind.__name__}", giving_up(kind), 0) for kind in (RiccatiError, la.LinAlgError)),
    ]
    for case, solver, digits in cases:
        got = number(attempt(function, solver, problem, solvers=True), f"The score of a solver that {case}")
        if abs(got - digits) > 0.2:
            slips = {
                " Perhaps the sign is wrong.": -digits,
                " Perhaps you took the natural logarithm.": digits * math.log(10),
                " Perhaps you took the absolute error.": digits - math.log10(norm(true)),
            }
            guess = next((words for words, value in slips.items() if abs(got - value) <= 0.2), "")
            advice = guess if 0 < digits < 16 else " Keep the score between 0 and 16."
            raise Wrong(f"A solver that {case} gets the score {got:.3g}.{advice}")
    return "It counts the digits of good and bad answers, and scores a failure as 0."


@exercise
def best_answer(function: Any) -> str:
    rng = np.random.default_rng(8)
    for problem in examples.oscillators(1e-2), examples.cart_pole(), trial_problems()[0]:
        A, S, P = problem.A, problem.S, solve(problem).P
        # An error in the first direction leaves a far smaller residual than one in the second.
        directions = Lyapunov(A - S @ P).solve(np.eye(problem.n)), rng.standard_normal(A.shape)
        hidden, plain = (1e-7 * norm(P) / norm(symmetric(X)) * symmetric(X) for X in directions)
        unstable = -solve(problem.replace(A=-A)).P
        for answers in (
            [P + 50 * plain, P + 2 * plain, P + hidden],
            [P + 2 * hidden, P + plain, P + 50 * plain],
            [P + plain, P + 2 * hidden, unstable],
            [unstable, P + 50 * plain, P + 2 * plain, P - hidden],
        ):
            _judge_choice(function, problem, P, answers)
    # Definiteness does not tell these two solutions apart, and the other one has only one unstable pole.
    unseen = Problem(np.diag([3.0, 1, -2]), np.eye(3), np.diag([16.0, 0, 0]), 1)
    P, other, I = np.diag([8.0, 2, 0]), np.diag([8.0, 0, 0]), np.eye(3)
    _judge_choice(function, unseen, P, [other, P + 1e-4 * I, P - 1e-6 * I], "a plant with unseen modes")
    return "It finds the most accurate answer, even where another has a smaller residual."


def _judge_choice(function: Any, problem: Problem, P: Array, answers: list[Array], name: str = "") -> None:
    A, S, where = problem.A, problem.S, name or f"the {problem.name}"
    got = number(attempt(function, A, S, problem.Q, [X.copy() for X in answers]), "The index")
    if got not in range(len(answers)):
        raise Wrong(f"Return the index of an answer, from 0 to {len(answers) - 1}, not {got:g}.")
    chosen, errors = answers[int(got)], [norm(X - P) for X in answers]
    if unstable := np.count_nonzero(la.eigvals(A - S @ chosen).real > 0):
        raise Wrong(
            f"On {where}, your choice solves the equation, but it does not stabilize: "
            f"A − SP has {unstable} of its {problem.n} poles in the right half-plane."
        )
    if (excess := errors[int(got)] / min(errors)) > 1:
        if la.eigvalsh(chosen)[0] > 0 > la.eigvalsh(answers[np.argmin(errors)])[0]:
            advice = "The best one stabilizes, although it is not positive definite. Look at the poles."
        else:
            least = min(answers, key=lambda X: residual(problem, X)[1]) is chosen
            advice = "It has the least residual, which can hide an error. " if least else ""
            advice += "Which Lyapunov equation estimates the error itself? Check its transpose too."
        raise Wrong(f"On {where}, your choice has {excess:.0f} times the error of the best one. {advice}")


@exercise
def refinement(function: Any) -> str:
    exact = np.vectorize(Fraction, otypes=[object])

    def refined(problem: Problem, start: float, noise: float = 0) -> tuple[float, float, int]:
        """The error, the estimate and the count of rounds. The noise doubles from round to round."""
        true, (A, S, Q) = solve(problem).P, map(exact, (problem.A, problem.S, problem.Q))
        rounds: dict[bytes, int] = {}  # asking again for the same P is not a new round

        def residual(P: Any) -> Array:
            P = array(P, true.shape, "The P that you pass to residual")
            k, P = rounds.setdefault(P.tobytes(), len(rounds) + 1), exact(P)
            left_side: Array = (A.T @ P + P @ A + Q - P @ S @ P).astype(float)
            return left_side + noise * (-2.0) ** min(k, 8) * problem.Q

        result = attempt(function, problem.A, problem.S, true * (1 + start), residual)
        P, estimate = several(result, 2, "P and its estimated error")
        error = relative_error(array(P, true.shape, "P"), true)
        return error, number(estimate, "The estimate"), len(rounds)

    cart_pole = examples.cart_pole()
    large, small = (cart_pole.replace(Q=size * cart_pole.Q, R=size) for size in (1e6, 1e-14))
    for problem, start in (cart_pole, 1), (examples.oscillators(1e-5), 1e-6), (small, 1e-2):
        error, estimate, count = refined(problem, start)
        if not count:
            raise Wrong("Your function never calls residual(P).")
        if error > 1e-12:
            raise Wrong(
                f"With an exact residual and a P of norm {norm(solve(problem).P):.0e}, you stop in round "
                f"{count} at a relative error of {error:.0e}. Check the sign and the transpose in step 2, "
                "and your test for stopping."
            )
        if not 0 <= estimate <= 1e-12:
            raise Wrong(
                f"P is right to 12 digits or more, but your estimate of its error is {estimate:.0e}. "
                "Perhaps you return an earlier correction, or stop too soon."
            )
    error, estimate, count = refined(large, 1e-9, noise=1e-6)
    if count > 3:
        raise Wrong(
            f"With a noisy residual the second correction exceeds the first, but you ran {count} rounds."
        )
    if not error / 20 <= estimate <= 20 * error:
        raise Wrong(
            f"With a noisy residual the relative error is {error:.0e}, and you estimate {estimate:.0e}."
        )
    return "It reaches the last digits with an exact residual. With a noisy one it stops and estimates well."


@exercise
def two_product(function: Any) -> str:
    rng = np.random.default_rng(3)
    for a, b in (rng.standard_normal((40, 2)) * 10.0 ** rng.integers(-8, 9, (40, 2))).tolist():
        pair = several(attempt(function, a, b), 2, "the rounded product and its error")
        product, error = (number(value, "Each of the two results") for value in pair)
        lost = Fraction(a) * Fraction(b) - Fraction(a * b)
        if product != a * b:
            raise Wrong("The first result should be the ordinary rounded product, a * b.")
        if error != lost:
            hints = {
                0: "Your error is zero, but a * b was rounded. Products of the halves are exact.",
                -lost: "The error has the wrong sign: product + error should be the exact product.",
            }
            general = "product + error is not exact. It takes all four products of halves, largest first."
            raise Wrong(hints.get(Fraction(error), general))
    return "product + error is exact for 40 pairs of numbers."


@exercise
def accurate_dot(function: Any) -> str:
    if hasattr(function, "__code__") and (used := _names(function.__code__) & _NOT_DOUBLES):
        raise Wrong(f"Your function uses {min(used)}. Work with doubles only, and test it in another cell.")
    rng = np.random.default_rng(4)
    for n in 30, 30, 8, 3:
        x, y = rng.standard_normal((2, n))
        y[-1] = -math.fsum(x[:-1] * y[:-1]) / x[-1] * (1 + 1e-11)  # the terms cancel to 11 digits
        exact = float(sum(Fraction(a) * Fraction(b) for a, b in zip(x.tolist(), y.tolist(), strict=True)))
        got = number(attempt(function, x, y), "The result")
        if abs(got - exact) > n * EPS * np.abs(x) @ np.abs(y):
            raise Wrong("This is not the sum of x[i] * y[i], even to ordinary precision.")
        if not close(got, exact, 1e-13):
            rounded_first = (
                "It looks as if each product was rounded first. " if got == math.fsum(x * y) else ""
            )
            raise Wrong(
                f"When the terms cancel, your relative error is {abs(got / exact - 1):.0e}. {rounded_first}"
                "Collect the error of every product and of every addition, and add them last."
            )
    return "It keeps 13 digits or more on sums whose terms cancel to 11."


@exercise
def defeat_balancing(answer: Any) -> str:
    """An angle in degrees by which to turn the states of `large_coupling`, so that ‖H‖ stays above 10⁵."""
    angle = math.radians(number(answer, "The angle") % 360)
    Z = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    plant = examples.large_coupling()
    turned = plant.replace(A=Z.T @ plant.A @ Z, B=Z.T @ plant.B)
    if (size := norm(in_units(turned, balancing_units(turned)).H)) <= 1e5:
        raise Wrong(
            f"Balancing still brings ‖H‖ down to {size:.2g}. The angle is in degrees. "
            "Which entries of A does a change of units leave alone?"
        )
    return "The plant is the same, and balancing leaves ‖H‖ above 10⁵."


def _names(code: CodeType) -> set[str]:
    """The global names and attributes that a function mentions, also inside its comprehensions."""
    return set(code.co_names).union(*(_names(c) for c in code.co_consts if isinstance(c, CodeType)))
