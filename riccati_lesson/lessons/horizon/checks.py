"""The checks of lesson 11."""

from itertools import combinations
from typing import Any

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import Array, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, require_close, several
from ...checking.grading import exercise
from ...equation.problem import Problem
from ...solver.solve import solve

_THREE_DIGITS = 5e-3  # the most by which rounding to three digits changes a number, relative to it
_MODES = np.array([2j, -2j, 3j, -3j, 1 + 1.5j, 1 - 1.5j, -1 + 8j, -1 - 8j])


@exercise
def two_limits(answer: Any) -> str:
    """For a = 3, b = r = 2, q = 8: the shortest stable receding horizon, and the longest sampling time."""
    t_f, h = array(answer, (2,), "The answer")
    if not (0 < t_f < 10 and 0 < h < 10):
        raise Wrong(f"Both times lie between 0 and 10, but yours are {t_f:.3g} and {h:.3g}.")
    plant, around = Problem(3, 2, 8, 2), np.array([1 - _THREE_DIGITS, 1, 1 + _THREE_DIGITS])
    poles = [_receding_loop(plant, np.zeros((1, 1)), t).item() for t in t_f * around]
    if not poles[0] > 0 > poles[2]:
        raise Wrong(
            f"With the horizon {t_f:.4g}, the pole a − s·p(t_f) is {poles[1]:.3g}. At the limit it is 0."
        )
    a, b, gain = plant.A.item(), plant.B.item(), solve(plant).K.item()
    z = np.exp(a * h * around) - gain * b / a * np.expm1(a * h * around)
    if not z[0] > -1 > z[2]:
        raise Wrong(
            f"The horizon is right. With h = {h:.4g}, the sampled loop has the pole {z[1]:.3g}. "
            "At the limit it lies on the unit circle."
        )
    return "At your horizon the pole crosses zero, and at your sampling time it leaves the unit circle."


@exercise
def unsafe_terminal_weight(answer: Any) -> str:
    """A P_f above P for which the receding horizon 0.2 leaves the double integrator unstable."""
    P_f, plant = array(answer, (2, 2), "The terminal weight"), examples.double_integrator()
    if np.abs(P_f).max() > 1e6:
        raise Wrong("Keep the entries below 10⁶, so that rounding errors cannot decide the result.")
    if not close(P_f, P_f.T, 1e-12):
        raise Wrong("A terminal weight must be symmetric, and yours is not.")
    if (least := la.eigvalsh(P_f - solve(plant).P)[0]) < -1e-12 * norm(P_f):
        raise Wrong(f"P_f − P is not positive semidefinite: it has the eigenvalue {least:.3g}.")
    at_once, later = (la.eigvals(_receding_loop(plant, P_f, t_f)).real.max() for t_f in (0, 0.2))
    if later < 0:
        remark = " With t_f = 0 it is unstable, so you are on the way." if at_once > 1e-6 else ""
        raise Wrong(f"With t_f = 0.2 the loop is stable: its poles have Re λ ≤ {later:.3g}.{remark}")
    return "It charges at least as much as P in every direction, and yet the loop is unstable."


@exercise
def gain_schedule(function: Any) -> str:
    rng = np.random.default_rng(11)
    cases = (
        (3, 3, 2, ""),
        (3, 3, 4, ""),
        (3, 1, 5, ", with a singular A₂ and B₁ = 0"),
        (4, 2, 6, ", with P_f = 0"),
    )
    for n, m, N, remark in cases:
        As, Bs = rng.standard_normal((N, n, n)), rng.standard_normal((N, n, m))
        Q, R, P_f = (_weight(rng, size) for size in (n, m, n))
        if "singular" in remark:
            As[2, 0], Bs[1] = 0, 0
        if "P_f" in remark:
            P_f = 0 * P_f
        where = f"For N = {N}, n = {n} and m = {m}{remark}"
        result = attempt(function, list(As.copy()), list(Bs.copy()), Q, R, P_f, solvers=True)
        gains = np.array(
            [array(K, (m, n), "Each gain") for K in several(result, N, f"one gain for each step (N = {N})")]
        )
        best = np.array([_first_gain(As[j:], Bs[j:], Q, R, P_f) for j in range(N)])
        last = max((j for j in range(N) if norm(gains[j] - best[j]) > 1e-8 * norm(best[0])), default=0)
        seen = f"{where}, counting back from the end, the first gain that is not optimal is K_{last}."
        if last == N - 1:
            seen += " It depends only on the last A and B, on R and on P_f."
        else:
            seen += " Perhaps the cost to go is not updated correctly."
        mistakes = {
            f"{where}, the gains have the wrong sign. The input is u = −Kx.": -best,
            f"{where}, the gains are right, but in reverse order. K_0 comes first.": best[::-1],
        }
        require_close(gains, best, seen, mistakes)
    return f"The gains are optimal for {len(cases)} plants that change, among them one with a singular A."


@exercise
def unlucky_sampling(answer: Any) -> str:
    """The three shortest sampling times at which one input cannot stabilize a plant with `_MODES`."""
    times = np.sort(array(list(answer) if isinstance(answer, set) else answer, (3,), "The answer"))
    if not 0 < times[0] <= times[-1] < 100:
        raise Wrong("Each sampling time should lie between 0 and 100.")
    meetings = [
        (2 * np.pi * turns / abs(z - w), z.real)
        for z, w in combinations(_MODES, 2)
        if z.real == w.real
        for turns in range(1, int(times[-1] * abs(z - w) / 6) + 4)
    ]
    fatal = np.unique(np.round([h for h, real in meetings if real >= 0], 9))
    for h in times:
        if _THREE_DIGITS < np.abs(h / fatal - 1).min() < 0.02:
            raise Wrong(f"h = {h:.4g} is close to a time that fails, but not right to three digits.")
        if not any(close(h, other, _THREE_DIGITS) for other, _ in meetings):
            raise Wrong(f"At h = {h:.4g}, the eight numbers exp(λh) are all different.")
        if not any(close(h, other, _THREE_DIGITS) for other in fatal):
            raise Wrong(f"At h = {h:.4g} two modes meet, but they decay. The plant is still stabilizable.")
    places = [np.argmin(abs(fatal - h)) for h in times]
    if len(set(places)) < 3:
        raise Wrong("Two of your times are the same. Give three different ones.")
    if places != [0, 1, 2]:
        raise Wrong(f"All three times fail, but you have left out one that is shorter than {times[-1]:.3g}.")
    return "At these three times, and at no shorter one, two modes meet that do not decay."


@exercise
def delayed_gain(function: Any) -> str:
    rng = np.random.default_rng(12)
    for n, m, L in (2, 2, 1), (3, 1, 2), (3, 2, 3), (1, 1, 4):
        A, B = rng.standard_normal((n, n)), rng.standard_normal((n, m))
        Q, R, where = _weight(rng, n), _weight(rng, m), f"For n = {n}, m = {m} and L = {L}"
        K = array(attempt(function, A, B, Q, R, L, solvers=True), (m, n + L * m), f"{where}, the gain")
        powers = [np.linalg.matrix_power(A, j) for j in range(L + 1)]
        waiting = [power @ B for power in powers[:L]]  # the newest input first
        ahead, plain = np.hstack([powers[L], *waiting[::-1]]), _stationary_gain(A, B, Q, R)
        mistakes = {
            f"{where}, the gain has the wrong sign. The input is u = −Kx.": -plain @ ahead,
            f"{where}, the waiting inputs are in reverse order. The oldest comes first.": plain
            @ np.hstack([powers[L], *waiting]),
            f"{where}, this is the gain for a larger R. Perhaps an input is charged again while it waits.": (
                _stationary_gain(A, B, Q, (L + 1) * R) @ ahead
            ),
        }
        unknown = (
            f"{where}, the gain is not optimal. Check that your long plant moves x with the oldest input, "
            "and that the gain has the form of (5)."
        )
        require_close(K, plain @ ahead, unknown, mistakes, 1e-6)
    return "The gain is optimal for delays of one to four steps, with one input and with two."


@exercise
def horizon_cost(function: Any) -> str:
    rng = np.random.default_rng(13)
    A, S, Q, P_f = np.eye(3) + rng.standard_normal((3, 3)) / 20, *(_weight(rng, 3) / 200 for _ in range(3))
    short, chain = (1, 2, 4, 3, 13, 22, 0), np.eye(3) + np.eye(3, k=1)
    singular = chain, np.diag([0.0, 0, 1]), np.diag([1.0, 0, 0]), np.diag([0.0, 1, 0])
    _require_recursion(function, (A, S, Q, P_f), short, "")
    _require_recursion(function, (A * [1, 0, 1], S, Q, P_f), short, " and a singular A")
    _require_recursion(function, singular, (1, 5), " and singular S, Q and P_f")
    _require_recursion(function, singular, (256,), " and a plant whose P_N settles much sooner")
    N, tiny = 1_234_567_891, np.array([[2.0**-30]])
    try:
        P = array(attempt(function, np.eye(1), tiny, tiny, np.zeros((1, 1)), N, solvers=True), (1, 1), "P_N")
    except Wrong as fault:
        raise Wrong(f"Short horizons are right, but N = {N} is not. {fault}") from None
    if not close(P, np.tanh(N * tiny), 1e-5):  # with steps so small, (8) follows p′ = 1 − p²
        raise Wrong(f"Short horizons are right, but N = {N} is not. Perhaps your loop stops too early.")
    return "It gives P_N for short horizons, and for one of more than 10⁹ steps."


def _require_recursion(
    function: Any, data: tuple[Array, ...], horizons: tuple[int, ...], remark: str
) -> None:
    """`function` must give what the recursion (8) gives for the data A, S, Q, P_f."""
    A, S, Q, *path = data
    for _ in range(max(horizons) + 10):
        path.append(Q + A.T @ path[-1] @ np.linalg.solve(np.eye(len(A)) + S @ path[-1], A))
    for N in horizons:
        where = f"For N = {N}{remark}"
        try:
            result = attempt(function, *data, N, solvers=True)
        except Wrong as fault:
            raise Wrong(f"{where}: {fault}") from None
        P = array(result, A.shape, f"{where}, P_N")
        others = {f"{where}, you return P_{j}.": other for j, other in enumerate(path)}
        require_close(P, path[N], f"{where}, the result is not that of N steps of (8) from P_f.", others)


def _weight(rng: np.random.Generator, size: int) -> Array:
    C = rng.standard_normal((size, size))
    return C.T @ C + np.eye(size)


def _receding_loop(plant: Problem, P_f: Array, t_f: float) -> Array:
    X, Y = np.vsplit(la.expm(-t_f * plant.H) @ np.vstack([np.eye(plant.n), P_f]), 2)
    return plant.A - plant.S @ np.linalg.solve(X.T, Y.T).T


def _stationary_gain(A: Array, B: Array, Q: Array, R: Array) -> Array:
    P = la.solve_discrete_are(A, B, Q, R)
    return np.linalg.solve(R + B.T @ P @ B, B.T @ P @ A)


def _first_gain(As: Array, Bs: Array, Q: Array, R: Array, P_f: Array) -> Array:
    """The optimal first gain, with no recursion: the cost is one quadratic form in x₀ and all the inputs."""
    N, n, m = Bs.shape
    state, form = np.eye(n, n + N * m), la.block_diag(0 * Q, *[R] * N)
    for j, (A, B) in enumerate(zip(As, Bs, strict=True)):
        form += state.T @ Q @ state
        state = A @ state + B @ np.eye(m, n + N * m, k=n + j * m)
    form += state.T @ P_f @ state
    return np.linalg.solve(form[n:, n:], form[n:, :n])[:m]
