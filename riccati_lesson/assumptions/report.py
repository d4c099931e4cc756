"""The conditions under which the equation has one positive semidefinite solution, which stabilizes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np
import scipy.linalg as la

from ..arrays import EPS, Array, is_definite
from ..equation import display
from ..equation.problem import Problem, require_problem, without_cross
from ..errors import RiccatiError
from ..threads import one_thread_pool
from .stabilizability import Verdict
from .staircase import Mode

_CLEARLY = 1e-8  # Q is clearly definite if it stays so without this share of its diagonal
_ROUNDED = 1e-2  # a negative eigenvalue below this share of the largest may come from rounded entries


@dataclass(frozen=True, eq=False)
class Assumption:
    """One assumption: whether it holds, and if not, the modes at fault and what to change."""

    name: str
    holds: bool
    message: str
    modes: tuple[Mode, ...]
    _margin: Callable[[], float] = field(repr=False)

    @cached_property
    def margin(self) -> float:
        """About the relative change of the data, in natural units, that would break the assumption."""
        return float(self._margin())

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        if not self.holds:
            return f"no. {self.message}"
        return f"yes (margin {self.margin:.2g})" if self.margin else "yes (singular, which is allowed)"


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """What `check` found. It is true when all four assumptions hold."""

    stabilizable: Assumption
    detectable: Assumption
    Q_semidefinite: Assumption
    R_definite: Assumption

    @property
    def ok(self) -> bool:
        return all(self)

    def __bool__(self) -> bool:
        return self.ok

    def __iter__(self) -> Iterator[Assumption]:
        return iter((self.stabilizable, self.detectable, self.Q_semidefinite, self.R_definite))

    def __repr__(self) -> str:
        return "\n".join(f"{assumption.name}: {assumption}" for assumption in self)

    def _repr_html_(self) -> str:
        title = "All assumptions hold" if self.ok else "An assumption fails"
        return display.table_html(title, ((assumption.name, str(assumption)) for assumption in self))


def check(problem: Problem) -> Report:
    """Test the four assumptions. The verdicts do not depend on the units of the states.

    Parameters
    ----------
    problem
        The `Problem` to test. The report is true if all four hold, and else says which modes are at fault.
    """
    require_problem(problem)

    @cache
    def sight() -> tuple[Verdict, float]:
        C, least_weight = _output_matrix(problem)
        pattern = np.linalg.norm(C, axis=0)[:, None]
        A = _free_dynamics(problem)
        sizes = np.hstack([np.maximum(np.abs(A), np.abs(problem.A)).T, np.broadcast_to(pattern, C.T.shape)])
        return Verdict(A.T, C.T, problem.states, sizes, pattern), least_weight

    with one_thread_pool(problem.n):
        sizes = np.abs(np.concatenate([problem.A, problem.B], axis=1))
        steer = Verdict(problem.A, problem.B, problem.states, sizes, problem.B)
        # Where Q is definite the cost sees every mode, and the rest can wait.
        definite = _clearly_definite(problem)
        unseen, semidefinite = ((), True) if definite else (sight()[0].missed, sight()[1] >= 0)

    def assumption(name: str, fault: str, modes: tuple[Mode, ...], margin: Callable[[], float]) -> Assumption:
        return Assumption(name, not fault, fault, modes, margin)

    def least_input_weight() -> float:
        root = np.sqrt(np.diag(problem.R))
        return la.eigvalsh(problem.R / root / root[:, None])[0]

    return Report(
        assumption("(A, B) stabilizable", _unreachable(steer.missed), steer.missed, lambda: steer.margin),
        assumption("(C, A) detectable", _unseen(unseen), unseen, lambda: sight()[0].margin),
        assumption("Q = CᵀC", "" if semidefinite else _indefinite(problem), (), lambda: sight()[1]),
        assumption("R positive definite", "", (), least_input_weight),  # a Problem cannot be built otherwise
    )


def require_assumptions(problem: Problem) -> None:
    """Refuse the problem for the first assumption that fails."""
    for assumption in check(problem):
        if not assumption:
            raise RiccatiError(assumption.message)


def _clearly_definite(problem: Problem) -> bool:
    margin = np.diag(_CLEARLY * np.abs(problem.Q.diagonal()))
    return is_definite(without_cross(problem)[1] - margin)


def _output_matrix(problem: Problem) -> tuple[Array, float]:
    """A matrix C with Q's null space, and Q's least eigenvalue in the units that give Q a unit diagonal."""
    Q = without_cross(problem)[1]
    unit = np.sqrt(np.maximum(np.abs(np.diag(problem.Q)), np.abs(np.diag(problem.Q - Q))))
    bare = (unit == 0) & Q.any(axis=1)  # no weight of their own, yet coupled to others: Q is indefinite
    coupling = np.abs(Q[bare]) / np.where(unit > 0, unit, np.sqrt(np.abs(Q).max(axis=1)) + (~bare))
    unit[bare] = coupling.max(axis=1, initial=0)
    used = unit > 0
    if not used.any():
        return np.zeros((1, problem.n)), 0.0
    scaled = Q[np.ix_(used, used)] / unit[used] / unit[used, None]
    values, vectors = la.eigh(scaled, driver="evd" if len(scaled) > 1 else "ev")  # SciPy 1.12: no 1 × 1 evd
    noise = 10 * np.sqrt(problem.n) * EPS * max(1, np.abs(values).max())
    # A small diagonal entry magnifies rounding errors. A negative value shows how much.
    if values[0] > -np.sqrt(EPS):
        noise = max(noise, -2 * values[0])
    values[np.abs(values) <= noise] = 0
    C = np.zeros((len(values), problem.n))
    C[:, used] = np.sqrt(np.abs(values))[:, None] * vectors.T
    C[:, np.linalg.norm(C, axis=0) < 100 * EPS] = 0
    return C * unit, min(values[0], np.inf if used.all() else 0)


def _free_dynamics(problem: Problem) -> Array:
    """A with the cross term's feedback taken in. An entry that cancels to rounding level is zero."""
    A = without_cross(problem)[0]
    return np.where(np.abs(A) <= 8 * EPS * np.abs(problem.A), 0, A)


def _describe(modes: Sequence[Mode]) -> str:
    states = list(dict.fromkeys(state for mode in modes for state in mode.states))
    values = dict.fromkeys(mode.eigenvalue for mode in modes)
    noun = "modes" if len(values) > 1 else "mode"
    return f"the {noun} at {display.modes(values)} (states: {display.listing(states)})"


def _indefinite(problem: Problem) -> str:
    name = "Q − cross·R⁻¹·crossᵀ" if problem.cross.any() else "Q"
    return (
        f"{name} is indefinite or negative, so it is not CᵀC for any C: some states have a negative cost. "
        f"Enlarge Q's diagonal, or use solve, which allows this.{rounding_hint(problem)}"
    )


def rounding_hint(problem: Problem) -> str:
    """A sentence for an indefinite Q that may be a semidefinite one, copied with too few digits."""
    values = la.eigvalsh(problem.Q)
    if problem.Q.diagonal().min() >= 0 and 0 < -values[0] < _ROUNDED * values[-1]:
        return (
            f" Its least eigenvalue is only {values[0]:.1e}, so rounding may be the cause: "
            "if Q was printed with few digits, compute it as C.T @ C instead."
        )
    return ""


def _unreachable(modes: Sequence[Mode]) -> str:
    if not modes:
        return ""
    if modes[0].vector is None:
        return (
            "Double precision cannot tell whether (A, B) is stabilizable: the inputs reach "
            f"{_describe(modes)} barely, if at all. Add or move an actuator in B, or remove redundant states."
        )
    return (
        f"(A, B) is not stabilizable: no input can move {_describe(modes)}, so the state cannot "
        "decay. Add or move an actuator in B, or remove the states that cannot be controlled."
    )


def _unseen(modes: Sequence[Mode]) -> str:
    if modes and modes[0].vector is None:
        return (
            f"Double precision cannot tell whether (C, A) is detectable: the cost sees {_describe(modes)} "
            "barely, if at all. Give one of those states a weight in Q, or remove redundant states."
        )
    if on_axis := [mode for mode in modes if mode.eigenvalue.real == 0]:
        return (
            f"(C, A) is not detectable: the cost does not see {_describe(on_axis)}. "
            "An unseen mode on the imaginary axis stays there, so there is no stabilizing solution. "
            "Give one of those states a weight in Q."
        )
    if modes:
        return (
            f"(C, A) is not detectable: the cost does not see {_describe(modes)}, so the cheapest control "
            "leaves the plant unstable. Give one of those states a weight in Q."
        )
    return ""
