"""The checks of lesson 6."""

from typing import Any

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import Array, norm
from ...checking.attempt import Wrong, attempt
from ...checking.compare import array, close, require_close, several
from ...checking.grading import exercise
from ...equation.problem import Problem
from ...methods.schur import SchurStep, reorder_by_swaps
from ..common.drawn import drawing, require_labels, require_markers, shows
from ..common.expect import data, require_stabilizing, trial_problems

_ENTRYWISE_ROOT = "np.sqrt takes the root of each entry of P². You need the root of the matrix."


@exercise
def swap_by_hand(answer: Any) -> str:
    """An orthogonal G that exchanges the eigenvalues of [[5, 12], [0, 0]]."""
    T, G = np.array([[5.0, 12], [0, 0]]), array(answer, (2, 2), "G")
    if not close(G.T @ G, np.eye(2), 5e-3):
        raise Wrong("G is not orthogonal. Its columns must have length 1 and stand at a right angle.")

    def swaps(M: Array) -> bool:
        return norm((M.T @ T @ M)[:, 0]) <= 3e-3 * norm(T)

    if swaps(G):
        return "G is orthogonal, and GᵀTG is triangular with the eigenvalues exchanged."
    if swaps(G.T):
        raise Wrong("This is the transpose of a G that works. The eigenvector belongs in a column.")
    if abs((G.T @ T @ G)[1, 0]) <= 3e-3 * norm(T):
        raise Wrong("GᵀTG is triangular, but its eigenvalues are where they were.")
    raise Wrong("GᵀTG is not upper triangular. What must the first column of G be to T?")


@exercise
def schur_swap(function: Any) -> str:
    rng, count = np.random.default_rng(3), 0
    for size, coupled in (2, True), (4, True), (5, True), (3, False):
        T = np.diag(rng.permutation(size) - 1.0) + coupled * np.triu(rng.standard_normal((size, size)), 1)
        U = np.linalg.qr(rng.standard_normal((size, size)))[0]
        for i in range(size - 1):
            result = several(attempt(function, T, U, i, banned={"schur"}), 2, "the new T and the new U")
            _require_swap(T, U, i, array(result[0], T.shape, "T"), array(result[1], T.shape, "U"))
            count += 1
    return f"In {count} swaps, T stays triangular, U stays orthogonal and UTUᵀ does not change."


@exercise
def sign_by_schur(function: Any) -> str:
    rng = np.random.default_rng(6)
    stable, unstable = [[-1, 2], [-2, -1]], [[0.5, 3], [-3, 0.5]]
    spectra = {
        "two stable and two unstable eigenvalues": (stable, 1, 3),
        "one stable and three unstable eigenvalues": (unstable, -2, 1),
        "four stable eigenvalues and a complex unstable pair": (unstable, stable, -3, -0.1),
        "Jordan blocks": ([[2, 1], [0, 2]], [[-1, 1, 0], [0, -1, 1], [0, 0, -1]]),
        "a stable eigenvalue close to the axis": (1, -1e-3, -2),
    }
    for words, blocks in spectra.items():
        D = la.block_diag(*blocks)
        X = rng.standard_normal(D.shape) + 3 * np.eye(len(D))
        Z, wanted = X @ D @ la.inv(X), X * np.sign(np.diag(D)) @ la.inv(X)
        where = f"For a matrix with {words}"
        try:
            W = array(attempt(function, Z, banned={"eig"}), Z.shape, "The result")
        except Wrong as fault:
            raise Wrong(f"{where}: {fault}") from None
        if not close(W, wanted):
            raise Wrong(f"{where}, {_sign_fault(Z, W, wanted)}")
    return f"It is right on {len(spectra)} matrices, with unequal halves and with Jordan blocks."


@exercise
def schur_in_units(function: Any) -> str:
    for problem in trial_problems():
        d = 2.0 ** np.array([1, -2, 3, -1, 2][: problem.n])
        P = array(attempt(function, *data(problem), d), problem.A.shape, "P")
        D = np.outer(d, d)
        if _stabilizes(problem, P / D):
            raise Wrong("This is the solution in the new units. Convert it back before you return it.")
        if _stabilizes(problem, P / D**2):
            raise Wrong("The conversion back goes the wrong way. The cost xᵀPx must not depend on the units.")
        if not _stabilizes(problem, P):
            raise Wrong(
                f"On the {problem.name}, P is not the stabilizing solution. Put x = Dx̃ into the plant and "
                "into the cost: on which side of A, B and Q does D stand, and where is it inverted?"
            )
    for e in 1e-6, 1e-7:
        hard = examples.weak_input(e)
        P = array(attempt(function, *data(hard), np.array([e, 1])), (2, 2), "P")
        exact = np.asarray(hard.exact)
        if (error := norm(P - exact) / norm(exact)) > 1e-10:
            raise Wrong(
                f"Ordinary plants come out right, but weak_input({e:g}) has a relative error of {error:.0e}. "
                "Is the Schur form taken in the new units, with x = Dx̃ and not x̃ = Dx?"
            )
    return "It is right on ordinary plants, and keeps ten digits on a weak input."


@exercise
def solution_from_U11(function: Any) -> str:
    rng = np.random.default_rng(8)
    spectra = {
        "distinct eigenvalues": [0.5, 2, 7],
        "a repeated eigenvalue": [3, 3, 3, 1, 0.2],
        "small and large eigenvalues": [0.01, 0.3, 5, 100],
        "a zero eigenvalue": [0, 1, 4],
    }
    for words, slopes in spectra.items():
        p = np.array(slopes, dtype=float)
        X, Y = np.linalg.qr(rng.standard_normal((2, len(p), len(p))))[0]
        cosines = np.where(p == 0, 1 + 2e-15, 1 / np.hypot(1, p))
        U11, P = X * cosines @ Y.T, X * p @ X.T
        where = f"For a P with {words}"
        try:
            result = attempt(function, U11)
            if isinstance(result, np.ndarray) and np.iscomplexobj(result) and close(result, P, 1e-6):
                continue  # the root of a rounding error may be imaginary
            if _is_entrywise_root(result, P @ P):
                raise Wrong(_ENTRYWISE_ROOT)
            result = array(result, P.shape, "P")
        except Wrong as fault:
            noise = "" if p.all() else "\nRounding has put one singular value of this U₁₁ slightly above 1."
            raise Wrong(f"{where}: {fault}{noise}") from None
        mistakes = {
            "This is P², not P.": P @ P,
            "These are the right eigenvalues, with the eigenvectors of U₁₁ᵀU₁₁. Look at (2).": Y * p @ Y.T,
            "This has the left singular vectors of U₁₁ on one side only. P is symmetric.": X * p @ Y.T,
            "The eigenvalues of your P are the sines. They should be the slopes.": X * (p * cosines) @ X.T,
            _ENTRYWISE_ROOT: np.sqrt(np.abs(P @ P)),
        }
        right = close(np.linalg.eigvalsh((result + result.T) / 2), np.sort(p), 1e-6)
        seen = "the eigenvalues of yours are right, but not its eigenvectors" if right else "yours is not it"
        require_close(result, P, f"{where}, {seen}. Test your result in (2).", mistakes, 1e-6)
    return f"It recovers {len(spectra)} solutions, one of them singular."


@exercise
def schur_draw_angles(draw: Any) -> str:
    """The principal angles, in degrees, between the first n Schur vectors and the stable subspace."""
    problems = trial_problems()[:2]
    for problem in problems:
        n = problem.n
        T, U, _ = la.schur(problem.H, sort="rhp")
        steps = [SchurStep(2, "schur", T, U)]
        stable = reorder_by_swaps(T, U, steps.append)[1][:, :n]
        P = la.solve(stable[:n].T, stable[n:].T)
        for step in steps[0], steps[len(steps) // 2], steps[-2]:
            ax, points = drawing(draw, step, P)
            angles = la.subspace_angles(step.U[:, :n], stable)
            if shows(points.imag, np.degrees(angles)):
                continue
            require_markers(ax)
            slips = {
                "the angles in radians": shows(points.imag, angles),
                "the angles on the horizontal axis": shows(points.real, np.degrees(angles)),
                "the angles for the first n rows of U, not its columns": shows(
                    points.imag, np.degrees(la.subspace_angles(step.U[:n].T, stable))
                ),
                "values that are NaN. Perhaps rounding has put a cosine above 1": np.isnan(points).any(),
            }
            seen = next((f"shows {words}." for words, found in slips.items() if found), None)
            unknown = f"lacks some of the {n} angles. Are your bases the first n columns of U, and I above P?"
            raise Wrong(f"On the {problem.name}, your picture {seen or unknown}")
    require_labels(ax)
    return f"It shows the right angles at early and late swaps, on {len(problems)} plants."


def _is_entrywise_root(result: Any, square: Array) -> bool:
    """Such a root is NaN or imaginary wherever the square has a negative entry."""
    if not isinstance(result, np.ndarray) or result.shape != square.shape or result.dtype.kind not in "fc":
        return False
    return close(np.nan_to_num(result.real), np.sqrt(square.clip(0)))


def _sign_fault(Z: Array, W: Array, wanted: Array) -> str:
    U = la.schur(Z, sort="lhp")[1]
    if close(W, -wanted):
        return "you return −Sign(Z). The stable eigenvalues should get −1."
    if close(W, U.T @ wanted @ U):
        return "you return Sign(T). Change back to the basis of Z."
    if close(U @ W @ U.T, U.T @ wanted @ U):
        return "you return Uᵀ Sign(T) U. The change of basis goes the other way, since Z = UTUᵀ."
    got, want = U.T @ W @ U, U.T @ wanted @ U
    if close(np.tril(got), np.tril(want)):
        return (
            "the diagonal of your Sign(T) is right, but the part above it is not. "
            "Write out the upper right blocks of T Sign(T) and Sign(T) T, and watch the signs."
        )
    if not close(W @ Z, Z @ W):
        return "your result does not commute with Z. Is the form sorted, and cut after its stable part?"
    return "your result commutes with Z, but its eigenvalues are not the signs of those of Z."


def _require_swap(T: Array, U: Array, i: int, new_T: Array, new_U: Array) -> None:
    where, wanted = f"For a {len(T)} × {len(T)} matrix and i = {i}", np.diag(T).copy()
    wanted[[i, i + 1]] = wanted[[i + 1, i]]
    if not close(new_U.T @ new_U, np.eye(len(T))):
        if close(new_T.T @ new_T, np.eye(len(T))):
            raise Wrong("Return T first and then U, as SciPy does. MATLAB has them the other way round.")
        raise Wrong(
            f"{where}, the new U is not orthogonal. Does the first column of your rotation have length 1?"
        )
    if norm(np.tril(new_T, -1)) > 1e-7 * norm(T):
        raise Wrong(
            f"{where}, the new T is not upper triangular. The first column of G must be an eigenvector "
            "of the 2 × 2 block, and T becomes GᵀTG."
        )
    if not close(np.diag(new_T), wanted):
        raise Wrong(f"{where}, the diagonal entries i and i + 1 have not changed places.")
    if not close(new_U @ new_T @ new_U.T, U @ T @ U.T):
        why = (
            "U needs the rotation too"
            if close(new_U, U)
            else "Rotate whole rows and columns, and U from the right"
        )
        raise Wrong(f"{where}, UTUᵀ is no longer the matrix that it was. {why}.")


def _stabilizes(problem: Problem, P: Array) -> bool:
    try:
        require_stabilizing(problem, P)
    except Wrong:
        return False
    return True
