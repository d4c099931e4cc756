"""The checks of lesson 2."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.linalg as la

from ...arrays import Array, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, number, require_close, truth
from ...checking.grading import exercise
from ..common.expect import touches_axis


@exercise
def blind_spots(answer: Any) -> str:
    """For A = [1 2; 4 −1]: the b that makes B = [1; b] fail, and the c that makes C = [1 c] fail."""
    values, left, right = la.eig([[1, 2], [4, -1]], left=True)
    stable, unstable = np.argsort(values.real)
    tests = ("b", "B", left, right), ("c", "C", right, left)
    for value, (name, matrix, wanted, other) in zip(array(answer, (2,), "The answer"), tests, strict=True):
        misses = np.abs([1, value] @ np.hstack([wanted, other])) < 1e-3
        if misses[unstable]:
            continue
        if misses[stable]:
            raise Wrong(f"With your {name}, {matrix} misses a mode, but one that decays by itself.")
        if misses[2:].any():
            raise Wrong(f"Your {matrix} is orthogonal to an eigenvector from the wrong side. Left or right?")
        raise Wrong(f"With your {name}, {matrix} misses neither of the two modes.")
    return "The input misses the unstable mode, and so does the cost."


@exercise
def is_stabilizable(function: Any) -> str:
    cases = list(_pairs())
    for A, B, hint in cases:
        result = attempt(function, A, B, banned={"check", "reach", "require_assumptions"})
        verdict, modes = truth(result, "The result"), [z for z in la.eigvals(A) if z.real > -1e-8]
        if verdict != all(la.svdvals(np.c_[A - z * np.eye(len(A)), B])[-1] >= 1e-8 for z in modes):
            raise Wrong(f"You answer {verdict} for {hint}")
    return f"Your verdict is right on {len(cases)} plants."


@exercise
def output_matrix(function: Any) -> str:
    cases = list(_weights())
    for Q, rank, hint in cases:
        try:
            _require_factor(attempt(function, Q), Q, rank)
        except Wrong as fault:
            if rank < len(Q) and "LinAlgError" in str(fault):
                hint = "This Q is singular, which is allowed. Perhaps your method needs a definite one."
            raise Wrong(f"{fault}\n{hint}".strip()) from None
    return f"CᵀC = Q with the fewest rows, for {len(cases)} weights."


@exercise
def unseen_fall(answer: Any) -> str:
    """A Q with a positive diagonal that does not see the unstable mode of A = [0 1; 4 0]."""
    Q = array(answer, (2, 2), "Q")
    if not close(Q, Q.T):
        raise Wrong("Q should be symmetric.")
    if np.diag(Q).min() <= 0:
        raise Wrong("Both diagonal entries of Q should be positive.")
    values, left, right = la.eig([[0, 1], [4, 0]], left=True)
    stable, unstable = np.argsort(values.real)
    seen = la.norm(Q @ np.hstack([right, left]), axis=0) / norm(Q)
    misses = seen <= 1e-8
    if not misses[unstable] and seen[unstable] < 5e-3:
        raise Wrong(
            "This Q sees the fall only weakly, but weak is not the same as none. "
            "Perhaps you rounded its entries: a multiple of Q with whole numbers will do."
        )
    if la.eigvalsh(Q)[0] < -1e-8 * norm(Q):
        raise Wrong("This Q is indefinite. Build it as CᵀC.")
    if misses[unstable]:
        return "Every state has a weight, and still the pendulum can fall for free."
    if misses[stable]:
        raise Wrong("This Q misses a mode, but one that decays by itself, so (C, A) is detectable.")
    if misses[2:].any():
        raise Wrong("This Q misses a left eigenvector. The cost looks at the motion itself.")
    raise Wrong("This Q sees both modes. Along which direction does the pendulum fall?")


@exercise
def lowest_weight(answer: Any) -> str:
    """The q at which the pendulum θ″ = 4θ + u, with Q = diag(q, 0), loses its stabilizing solution."""
    q, A = number(answer, "The answer"), [[0, 1], [4, 0]]
    if not touches_axis(A, q - 0.0101):
        raise Wrong(f"Just below q = {q:g} there is still a stabilizing solution. Go lower.")
    if touches_axis(A, q + 0.0101):
        raise Wrong(f"Just above q = {q:g} the stabilizing solution is already lost. Go higher.")
    return "There a pole of the optimal loop reaches the origin."


def _require_factor(result: Any, Q: Array, rank: int) -> None:
    n = len(Q)
    shape: tuple[int, ...] = getattr(result, "shape", ())
    if rank < n and shape == (n, rank):
        raise Wrong(f"Your C is {n} × {rank}. It needs one column for each state.")
    if len(shape) == 2 and shape[1] == n and shape[0] != rank:
        rows = "1 row" if shape[0] == 1 else f"{shape[0]} rows"
        raise Wrong(f"By the stated tolerance Q has rank {rank}, but your C has {rows}.")
    C = array(result, (rank, n), "C")
    if rank == n and not close(C.T @ C, Q) and close(C @ C.T, Q):
        raise Wrong("Your C satisfies CCᵀ = Q, and we want CᵀC = Q.")
    mistakes = {"Your CᵀC is Q². Each of the two factors should carry half.": Q @ Q}
    require_close(C.T @ C, Q, "CᵀC is not Q.", mistakes)


def _weights() -> Iterator[tuple[Array, int, str]]:
    """Matrices Q, each with its rank and what to add to the report of a fault. The plainest come first."""
    rng = np.random.default_rng(3)
    for rank, n in (3, 3), (5, 5), (2, 4), (1, 3), (3, 6):
        factor = rng.standard_normal((rank, n))
        yield (Q := factor.T @ factor), rank, ""
    for size, word in (1e-12, "tiny"), (1e12, "huge"):
        yield size * Q, rank, f"This is a {word} Q. Perhaps your tolerance is not relative to its size."
    yield np.diag([0.0, 4, 0, 9]), 2, "This Q is diagonal, with zeros in the first and the third place."
    yield np.diag([5e-10, 1, 2e-11]), 2, "This Q has the eigenvalues 5·10⁻¹⁰, 1 and 2·10⁻¹¹."
    repeated = "This Q has a repeated eigenvalue. Perhaps your eigenvectors are not orthogonal: eigh's are."
    yield np.eye(3) + 1, 3, repeated
    turn = la.qr(rng.standard_normal((6, 6)))[0]
    Q = turn * [2, 2, 2, 2, 5, 0] @ turn.T
    yield (Q + Q.T) / 2, 5, repeated


def _pairs() -> Iterator[tuple[Array, Array, str]]:
    """Pairs (A, B), each with the hint for a wrong verdict on it. The plainest come first."""
    turn = la.qr(np.random.default_rng(5).standard_normal((3, 3)))[0]
    coupled, first_two = np.array([[-1.0, 2, 1], [0, -2, 3], [0, 0, 1]]), np.array([[1.0], [1], [0]])
    spiral = np.array([[-1.0, 1, 2], [0, 0.5, 3], [0, -3, 0.5]])
    first, last, chain = np.eye(3)[:, :1], np.eye(3)[:, 2:], np.eye(3, k=1)
    side = "Is it A − λI beside B, with the identity matrix, with A and not Aᵀ, and with the tolerance?"
    yield coupled, last, f"a controllable plant. {side}"
    yield coupled, first_two, f"a plant with an unstable mode out of reach. {side}"
    yield -np.eye(3), 0 * last, "a stable plant with B = 0. Must the input reach modes that decay?"
    yield np.diag([1.0, 2, -3]), first_two, "a plant whose only missed mode is stable. Which modes matter?"
    one = "a plant where B misses one of three unstable modes. Perhaps not every mode counts in your verdict."
    for rates in [1.0, 2, 3], [3.0, 2, 1]:
        for place in range(3):
            yield np.diag(rates), np.roll(first_two, place), one
    blurred = "a missed mode that rounding blurs. Perhaps your tolerance is too small."
    yield turn @ coupled @ turn.T, turn @ first_two, blurred
    yield spiral, first, "a plant that misses a growing oscillation. Perhaps λ lost its imaginary part."
    yield spiral, last, "a plant whose input reaches a growing oscillation."
    yield np.diag([-1.0, 1, 0]), first_two, "a plant that misses a mode at 0. Does such a mode decay?"
    yield np.eye(3), first_two + last, "a repeated eigenvalue. Perhaps you test one eigenvector at a time."
    yield chain, last, "a chain of three integrators, pushed at its start."
    yield chain, first_two, "a chain of three integrators whose start no input reaches."
    yield np.eye(3), turn, "a plant with three inputs. Perhaps you leave out a column of B."
    for size in 1e-4, 5e-8:
        weak = f"a mode that is reached weakly, with a singular value of about {size:.0e}, above 10⁻⁸."
        yield np.diag([-9.0, -8, 1]), first_two + size * last, weak
    for size in 1e-11, 2e-9:
        none = f"a mode with a singular value of about {size:.0e}, which counts as zero."
        yield np.diag([-9.0, -8, 1]), first_two + size * last, none
    for rate in -2e-9, -5e-8:
        yield np.diag([-1.0, 1, rate]), first_two, f"a missed mode at {rate:.0e}. The limit is −10⁻⁸."
    many = "20 distinct modes, all reached. Perhaps you form powers of A, in which rounding hides the rank."
    yield np.diag(np.arange(1.0, 21)), np.ones((20, 1)), many
