"""Demos that only older copies of lesson 10 call."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

import numpy as np
import scipy.linalg as la

from ...arrays import Array
from ...player.axes import canvas, legend
from ...player.controls import Choice
from ...player.demo import Demo
from ...player.film import Film
from ...player.style import FAINT, GRAY, INK, ORANGE, styled
from .demos import Rule, qr_convergence

__all__ = ["kronecker_system", "qr_shifts"]


def qr_shifts(
    hessenberg_steps: Callable[[Array, Array], Iterable[Array]],
    qr_sweeps: Callable[[Array, Array, Rule], Iterator[Array]],
    corner_shifts: Rule,
) -> Demo:
    """`qr_convergence`, for generators that overwrite T and U."""

    def qr_iterates(H: Array, choose_shifts: Rule, most: int) -> list[Array]:
        T, U = H.copy(), np.eye(len(H))
        list(hessenberg_steps(T, U))
        return list(islice(qr_sweeps(T, U, choose_shifts), 1 + most))

    return qr_convergence(qr_iterates, corner_shifts)


def kronecker_system() -> Demo:
    """The n² × n² matrix of a Lyapunov equation, for a full F and for its Schur form."""

    def build(pair: bool) -> Film:
        rng, systems = np.random.default_rng(1), []
        for n in range(2, 7):
            T = np.triu(rng.uniform(0.5, 1.5, (n, n)), 1) - np.diag(np.arange(1.0, n + 1))
            if pair:
                T[1, :2] = -1, T[0, 0]
            U, I = la.qr(rng.standard_normal((n, n)))[0], np.eye(n)
            full, reduced = (np.kron(I, F.T) + np.kron(F.T, I) for F in (U @ T @ U.T, T))
            systems.append((n, full, reduced))
        return _kronecker_matrices(systems)

    return Demo(build, pair=Choice("eigenvalues", {"all real": False, "one complex pair": True}))


def _kronecker_matrices(systems: Sequence[tuple[int, Array, Array]]) -> Film:
    """For each n, where the Kronecker matrix is not zero: that of F, and that of its Schur form."""
    figure, left, right = canvas()
    for ax, name in (left, "F"), (right, "T"):
        ax.set(title=f"I ⊗ {name}ᵀ + {name}ᵀ ⊗ I", xlim=(0, 1), ylim=(1, 0), xticks=[], yticks=[])
        ax.set(xlabel="unknown", ylabel="equation", aspect="equal")
        ax.spines[:].set(visible=True, color=FAINT)
    colors = {"below": GRAY, "on": INK, "above the diagonal": ORANGE}
    square = styled(marker="s", markersize=11, linestyle="none")
    for ax in left, right:
        legend(ax, {name: square | {"color": color} for name, color in colors.items()})

    def draw(k: int) -> str:
        n, *matrices = systems[k]
        for ax, M in zip((left, right), matrices, strict=True):
            rows, columns = np.nonzero(M)
            for side, color in zip((-1, 0, 1), colors.values(), strict=True):
                chosen = np.sign(columns - rows) == side
                x, y = (columns[chosen] + 0.5) / n**2, (rows[chosen] + 0.5) / n**2
                ax.plot(x, y, **styled(square, color=color, markersize=170 / n**2, markeredgewidth=0))
        before, after = (np.count_nonzero(np.triu(M, 1)) for M in matrices)
        return f"n = {n}: {n**2} unknowns. Entries above the diagonal: {before} with F, {after} with T"

    alt = "The nonzero entries of two Kronecker matrices. That of the Schur form is nearly lower triangular."
    return Film(
        figure, draw, [f"n = {n}" for n, *_ in systems], alt, control="states", start=len(systems) // 2
    )
