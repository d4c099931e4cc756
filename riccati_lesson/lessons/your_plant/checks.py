"""The checks of lesson 9."""

from typing import Any

import numpy as np
import scipy.linalg as la

from ...arrays import Array, eigenvalues, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, require_close, several
from ...checking.grading import exercise
from ...equation.problem import Problem
from ...solver.solve import solve
from ..common.expect import STAR, data, trial_problems


@exercise
def two_mass_model(answer: Any) -> str:
    """Masses of 2 and 0.5 kg and a spring of 8 N/m. Limits: 0.5 m for z₂, 0.1 m of stretch, 4 N."""
    if not isinstance(answer, Problem):
        raise Wrong("The answer should be a problem, made by rl.Problem(A, B, Q, R).")
    if (answer.n, answer.m) != (4, 1) or answer.cross.any():
        raise Wrong("The model should have four states, one input and no cross term.")
    A, B, Q, R = data(answer)
    z1, v1, z2, v2 = np.eye(4)
    stretch = z2 - z1
    if not close(A[::2], [v1, v2]) or B[::2].any():
        raise Wrong(
            "Rows 1 and 3 should say that a position changes by its velocity. Check the order of states."
        )
    for number, row, force, mass in (1, A[1], 8 * stretch, 2), (2, A[3], -8 * stretch, 0.5):
        mistakes = {
            f"On mass {number}, the spring acts the wrong way: a stretched spring pulls.": -force / mass,
            f"The row for mass {number} gives a force. A needs the acceleration.": force,
            f"Perhaps the row for mass {number} has the wrong mass in it.": force * mass,
        }
        hint = f"The acceleration of mass {number} is not right. The spring feels only the stretch."
        require_close(row, force / mass, hint, mistakes, 1e-4)
    require_close(
        2 * B[:, 0], v1, "B is not right. Which mass does 1 N accelerate, and by how much?", {}, 1e-4
    )
    terms = np.outer(z2, z2), np.outer(stretch, stretch)
    wanted = terms[0] / 0.5**2 + terms[1] / 0.1**2
    unsquared, flat = terms[0] / 0.5 + terms[1] / 0.1, terms[0] / 0.5**2 + stretch @ stretch / 0.1**2
    mistakes = {
        "The cost is quadratic, so each weight needs the square of its limit.": unsquared,
        "One number was added to all of Q. Perhaps you wrote c.T @ c for a flat c: use np.outer.": flat,
        "Q is diagonal, but the square of the stretch has a mixed term.": np.diag(np.diag(wanted)),
        "The stretch is a difference, so look at the sign of the mixed term.": np.abs(wanted),
        "xᵀQx counts an entry off the diagonal twice.": 2 * wanted - np.diag(np.diag(wanted)),
    }
    if not close(Q, wanted, 1e-4) and close(Q / (4**2 * R), wanted, 1e-4):
        raise Wrong(
            "Your Q and R are the same multiple of the right ones, so they give the right gain. "
            "By Bryson's rule, scale them so that each term costs 1 at its limit."
        )
    require_close(Q, wanted, "In Q, each of the two terms should cost 1 at its limit.", mistakes, 1e-4)
    require_close(4**2 * R, [[1]], "With your R, a force at its limit does not cost 1.", {}, 1e-4)
    return "It obeys Newton's second law, and every term costs 1 at its limit."


@exercise
def rate_weights(function: Any) -> str:
    rng = np.random.default_rng(9)
    for problem in trial_problems():
        A, B, Q, R = data(problem)
        root = rng.standard_normal(A.shape)
        Q_d = root.T @ root
        got = several(attempt(function, A, B, Q, R, Q_d), 3, "the new Q, the new R and the cross term")
        for value, name, old, left, right in (
            (got[0], "The new Q", Q, A, A),
            (got[1], "The new R", R, B, B),
            (got[2], "The cross term", 0, A, B),
        ):
            added = left.T @ Q_d @ right
            mistakes = {
                f"{name} is missing what the penalty adds.": old + 0 * added,
                f"{name} has lost the weight that was there before.": added,
                f"{name} has a factor 2 too many. The cost is xᵀQx + 2xᵀ·cross·u + uᵀRu.": old + 2 * added,
                f"{name} leaves out the weight of the penalty.": old + left.T @ right,
            }
            if left.shape == right.shape == Q_d.shape:
                if old is R:
                    mistakes["Your second result is the cross term. It should come last."] = A.T @ Q_d @ B
                mistakes[STAR] = old + left.T * Q_d * right
                mistakes[f"{name} has a transpose in the wrong place."] = old + left @ Q_d @ right.T
                mistakes[f"{name} is transposed. It should have the shape of B."] = old + added.T
            hint = f"{name} does not match the cost on the {problem.name}. Put Ax + Bu in the place of ẋ."
            require_close(array(value, added.shape, name), old + added, hint, mistakes)
    return f"The two costs agree for every x and u, on {len(trial_problems())} plants."


@exercise
def kalman_by_hand(answer: Any) -> str:
    """Σ for a mass whose position is measured, with process noise diag(0, 4) and sensor noise 1."""
    A, C_y, noise = np.eye(2, k=1), np.eye(1, 2), np.diag([0.0, 4])
    X = array(answer, (2, 2), "Σ")
    if not close(X, X.T, 1e-4):
        raise Wrong("A covariance is symmetric, but your Σ is not.")
    left_side = A @ X + X @ A.T + noise - X @ C_y.T @ C_y @ X
    if norm(left_side) > 1e-3:
        if norm(A.T @ X + X @ A + noise[::-1, ::-1] - X @ C_y.T[::-1] @ C_y[:, ::-1] @ X) <= 1e-3:
            raise Wrong(
                "This solves a regulator's equation. The filter's has AΣ + ΣAᵀ, and C_y in the place of Bᵀ."
            )
        i, j = np.unravel_index(np.abs(left_side).argmax(), (2, 2))
        raise Wrong(f"Entry ({i + 1}, {j + 1}) of the filter's equation is {left_side[i, j]:.3g}, not 0.")
    if la.eigvalsh(X)[0] < 0:
        raise Wrong("This solves the equation, but a variance cannot be negative. Take another root.")
    return "It solves the filter's equation and is positive definite."


@exercise
def kalman_gain(function: Any) -> str:
    for dual, B_w, process in _filter_problems():
        A, C_y, sensor = dual.A.T, dual.B.T, dual.R
        result, best = attempt(function, A, B_w, C_y, process, sensor, solvers=True), solve(dual)
        L = array(result, dual.B.shape, "L")
        mistakes: dict[str, Array] = {
            "L is transposed. It should have a row for each state and a column for each sensor.": best.K,
            "This is the covariance Σ. The filter needs the gain that goes with it.": best.P,
            "The sign is wrong: the error obeys ė = (A − LC_y)e.": -best.K.T,
            "L is missing the inverse of the sensor noise.": best.P @ C_y.T,
            "L needs the inverse of the sensor noise, not the noise itself.": best.P @ C_y.T @ sensor,
            "This is the gain for the inverse of R_v. The solver inverts it for you.": solve(
                dual.replace(R=la.inv(sensor))
            ).K.T,
        }
        noises = {
            "Perhaps you kept only the diagonal of Q_w.": B_w @ np.diag(np.diag(process)) @ B_w.T,
            "This is the gain that leaves out Q_w, the intensity of w.": B_w @ B_w.T,
        }
        if B_w.shape == A.shape:
            noises["This is the gain that leaves out the matrix through which w enters."] = process
            noises["Perhaps the wrong one of the two factors around Q_w is transposed."] = (
                B_w.T @ process @ B_w
            )
        mistakes |= {hint: solve(dual.replace(Q=noise)).K.T for hint, noise in noises.items()}
        if dual.m == dual.n:
            mistakes["The dual problem needs the transpose of A."] = solve(dual.replace(A=A)).K.T
            mistakes["The dual problem needs the transpose of C_y."] = solve(dual.replace(B=C_y)).K.T
            mistakes["Perhaps the two noises have changed places."] = solve(
                dual.replace(Q=sensor, R=dual.Q)
            ).K.T
            mistakes["L is divided by R_v entry by entry. Use la.solve or la.inv."] = best.P @ C_y.T / sensor
            mistakes[STAR] = best.P * C_y.T * la.inv(sensor)
        stable = eigenvalues(A - L @ C_y)[-1].real < 0
        hint = "another gain has a smaller error covariance" if stable else "A − LC_y is unstable"
        require_close(L, best.K.T, f"On a plant with {dual.n} states, {hint}.", mistakes)
    return f"It gives the least error covariance on {len(_filter_problems())} plants."


def _filter_problems() -> list[tuple[Problem, Array, Array]]:
    """The dual problem, B_w and Q_w. The last has fewer disturbances than states, and they are correlated."""
    cases = []
    for dual in trial_problems():
        strengths = np.arange(2.0, dual.n + 2)
        cases.append((dual, la.cholesky(dual.Q, lower=True) / strengths, np.diag(strengths**2)))
    B_w, process = np.random.default_rng(9).standard_normal((4, 2)), np.array([[2.0, 1], [1, 3]])
    return [*cases, (trial_problems()[1].replace(Q=B_w @ process @ B_w.T), B_w, process)]


@exercise
def blind_sensor(answer: Any) -> str:
    """A row C_y that sees the crane's position but not its swing."""
    C_y = array(answer, (1, 4), "C_y")[0]
    if abs(C_y[0]) <= 1e-6 * norm(C_y):
        raise Wrong("The sensor must depend on the trolley's position: the first entry of C_y cannot be 0.")
    frequency = np.sqrt(2.94)
    swing = np.kron([-19.6 / 2.94, 1], [1, 1j * frequency])  # the eigenvector of A for i·frequency
    if (seen := abs(C_y @ swing) / (np.abs(C_y) @ np.abs(swing))) > 1e-3:
        if seen < 1e-2:
            raise Wrong("This sensor is nearly blind to the swing. Perhaps you rounded: give four digits.")
        if close(C_y / C_y[0], [1, 0, 10, 0], 1e-3):
            raise Wrong(
                "That is the position of the load, which still moves in a free swing. Which point does not?"
            )
        raise Wrong(
            "This sensor still sees the swing. In that mode, how far does the trolley move for each radian?"
        )
    return "It reads zero throughout a free swing, so no filter can estimate the angle from it."
