"""Changes of units. All are powers of two, so they add no rounding error."""

import numpy as np

from ..arrays import Array, norm
from .problem import Problem, with_trusted_data, without_cross

_TIE_BREAK = 1e-11  # picks one fit if many are equally good
_DAMPING = 1e-5  # keeps Newton's step finite along directions that the norm does not feel
_TINY = 1e-300  # keeps a state with no entries from a division by zero


def rescale(M: Array, rows: Array, columns: Array) -> Array:
    """M with entry (i, j) multiplied by 2^(rows[i] + columns[j])."""
    return np.ldexp(M, (rows[:, None] + columns).astype(np.intc))


def natural_units(M: Array) -> Array:
    """Exponents e such that, with D = diag(2^e), the nonzero entries of D⁻¹MD are as alike as can be.

    This is a least-squares fit to the logarithms of the entries, so D⁻¹MD comes out the same in whatever
    units M was given. Entries that stay far below the rest are probably rounding noise, and lose their say.
    """
    present = M != 0
    logs = np.log2(np.abs(M), out=np.zeros(M.shape), where=present)
    weights = present.astype(float)
    n = len(M)
    system, right = np.empty((n + 1, n + 1)), np.empty(n + 1)
    diagonal = system.reshape(-1)[:: n + 2]
    for _ in range(12):
        # Normal equations for e and a common level t in  logs[i, j] ≈ e[i] − e[j] + t.
        out, into, pull = weights.sum(axis=1), weights.sum(axis=0), weights * logs
        system[:n, :n], system[n, n] = np.diag(out + into) - weights - weights.T, out.sum()
        system[:n, n] = system[n, :n] = out - into
        diagonal += _TIE_BREAK * (diagonal + 1)
        right[:n], right[n] = pull.sum(axis=1) - pull.sum(axis=0), pull.sum()
        fit = np.linalg.solve(system, right)
        e, level = fit[:-1], fit[-1]
        bits_below = np.maximum(np.subtract.outer(e, e) + level - logs, 4)
        new_weights = present * np.square(np.square(4 / bits_below))
        if np.abs(new_weights - weights).sum() <= 0.05 * weights.sum() / max(1, 100 / len(M)):
            break
        weights = new_weights
    return e


def _least_norm_units(M: Array, e: Array) -> Array:
    """From the exponents e to those that nearly minimize ‖D⁻¹MD‖: rows get their columns' norms."""
    present, I = M != 0, np.eye(len(M))
    logs = np.log2(np.abs(M), out=np.full(M.shape, -np.inf), where=present)

    def squares() -> tuple[Array, Array]:
        """The squared entries of D⁻¹MD, up to a common factor: those off the diagonal, and those on it."""
        scaled = logs - e[:, None] + e
        W = np.exp2(2 * np.maximum(scaled - max(scaled.max(), -2000), -400)) * present
        return W - W * I, W.diagonal()

    W = squares()[0]
    free, shift = W.any(axis=1) & W.any(axis=0), np.zeros(len(M))
    fixed, damping = 1.0 - free, free / 8  # a state that nothing enters, or nothing leaves, stays put
    for _ in range(200):  # Osborne's iteration, damped, takes long strides ...
        d2 = 4.0**shift
        step = (np.log2(W @ d2 / d2 + fixed) - np.log2(1 / d2 @ W * d2 + fixed)) * damping
        shift = np.minimum(np.maximum(shift + step, -50), 50)
        if np.abs(step).max() < 0.05:
            break
    e = e + shift
    for _ in range(40):  # ... but hardly feels a slow drift along a chain of states. Newton's method does.
        W, diagonal = squares()
        rows, columns = W.sum(axis=1), W.sum(axis=0)
        size = np.sqrt(rows + columns + diagonal + _TINY)
        hessian = (np.diag(rows + columns) - W - W.T) / size / size[:, None] + _DAMPING * I
        step = np.linalg.solve(hessian, (rows - columns) / size) / size / np.log(4)
        if np.abs(step).max() < 1:  # what only shrinks a one-way coupling comes to less than this
            break
        e = e + step
    return e


def balancing_units(problem: Problem) -> Array:
    """Exponents e such that the change of units x = diag(2^e)·x̃ makes the norm of H nearly least.

    The costate takes the inverse change, so H stays Hamiltonian: this is symplectic balancing.
    """
    # Where A has zeros, the norm can leave some exponents open. Starting from natural units settles them.
    start = np.zeros(2 * problem.n) if problem.A.all() else natural_units(problem.H)
    states, costates = _least_norm_units(problem.H, start).reshape(2, -1)
    e = np.rint((states - costates) / 2).astype(int)
    # One more factor for all states leaves A alone. Beside a large A the norm hardly feels it, but P does.
    Q, S = norm(rescale(without_cross(problem)[1], e, e)), norm(rescale(problem.S, -e, -e))
    return e + (round((np.log2(S) - np.log2(Q)) / 4) if Q and S else 0)


def in_units(problem: Problem, e: Array) -> Problem:
    """The problem for x̃, where x = diag(2^e)·x̃. If P̃ solves it, rescale(P̃, −e, −e) solves the given one."""
    if not np.count_nonzero(e):
        return problem
    inputs = np.zeros(problem.m, dtype=int)
    return with_trusted_data(
        problem,
        A=rescale(problem.A, -e, e),
        B=rescale(problem.B, -e, inputs),
        Q=rescale(problem.Q, e, e),
        cross=rescale(problem.cross, e, inputs),
    )
