"""The data of one Riccati equation."""

import operator
import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
import scipy.linalg as la

from ..arrays import EPS, HUGE, Array, frozen, is_definite, symmetric
from ..errors import AccuracyWarning, RiccatiError
from ..reading.doubts import columns_by_style
from ..reading.matrices import as_matrix, as_shaped, as_square, as_symmetric, read_text, size
from ..reading.sources import read_file, read_system
from ..threads import one_thread_pool
from . import display


class Problem:
    """The plant ẋ = Ax + Bu with the cost ∫ xᵀQx + 2xᵀ·cross·u + uᵀRu dt. Validated and immutable.

    Each matrix may be a list of rows, an array, a sparse matrix or text such as "[0 1; -2 -3]".
    The problem also has S = BR⁻¹Bᵀ, the Hamiltonian matrix H, and the sizes n and m.

    Parameters
    ----------
    A, B
        The plant, n × n and n × m. With one input, B may be flat.
    Q, R
        The symmetric weights of the states and the inputs. R is positive definite; a number r means r·I.
    cross
        The n × m weight of the products of states and inputs, which MATLAB calls N. Zero if left out.
    states
        A name for each state, for messages and pictures.
    name
        The problem's own name.
    """

    A: Array
    B: Array
    Q: Array
    R: Array
    cross: Array
    S: Array
    H: Array
    n: int
    m: int
    states: tuple[str, ...]
    name: str
    _cholesky: Array

    def __init__(
        self,
        A: Any,
        B: Any,
        Q: Any,
        R: Any,
        cross: Any = None,
        *,
        states: Sequence[str] | None = None,
        name: str = "",
    ) -> None:
        texts = [M for M in (A, Q, R) if isinstance(M, str)]
        A, R = as_square(A, "A"), read_text(R, "R", operator.eq)
        n = len(A)
        B = _input_matrix(B, n, _inputs_implied(B, R, cross, texts))
        m = B.shape[1]
        Q = as_symmetric(Q, "Q", n, "one row and column for each state")
        R = _input_weight(R, m)
        cross = np.zeros((n, m)) if cross is None else as_shaped(cross, "cross", (n, m), "the shape of B")
        vars(self).update(n=n, m=m, states=_state_names(states, n), name=str(name))
        vars(self).update(R=frozen(R), _cholesky=frozen(la.cholesky(R)))
        self._store(A, B, Q, cross)

    def _store(self, A: Array, B: Array, Q: Array, cross: Array) -> None:
        vars(self).update(A=frozen(A), B=frozen(B), Q=frozen(Q), cross=frozen(cross))
        with np.errstate(all="ignore"), one_thread_pool(self.n):
            S = symmetric(B @ self.solve_R(B.T))
            if np.count_nonzero(cross):  # u = v − R⁻¹·crossᵀ·x removes the cross term and leaves P as it is
                shift = self.solve_R(cross.T)
                A, Q = A - B @ shift, symmetric(Q - cross @ shift)
        n, H = self.n, np.empty((2 * self.n, 2 * self.n))
        H[:n, :n], H[:n, n:], H[n:, :n], H[n:, n:] = A, -S, -Q, -A.T
        H += 0.0  # turns −0 into 0
        if not np.abs(H).max() < HUGE:
            raise RiccatiError(
                "A, Q or S = BR⁻¹Bᵀ has entries above 1e150, which overflow. Change the units."
            )
        vars(self).update(S=frozen(S), H=frozen(H))

    @classmethod
    def from_system(cls, system: Any, Q: Any, R: Any, cross: Any = None) -> "Problem":
        """The problem for a continuous-time state-space object of python-control or scipy.signal.

        Parameters
        ----------
        system
            Gives A, B and the names of the states.
        Q, R, cross
            The weights, as for `Problem`.
        """
        A, B, states = read_system(system)
        return cls(A, B, Q, R, cross, states=states)

    @classmethod
    def from_file(cls, path: str | os.PathLike[str], Q: Any = None, R: Any = None) -> "Problem":
        """The problem in a .mat or .npz file.

        Parameters
        ----------
        path
            A file with A and B, and perhaps Q, R and cross. Other variables in it do no harm.
        Q, R
            Weights that take the place of the file's.
        """
        path = Path(path).expanduser()
        data, doubts = read_file(path, {name: M for name, M in (("Q", Q), ("R", R)) if M is not None})
        for doubt in doubts:
            warnings.warn(doubt, AccuracyWarning, stacklevel=2)
        return cls(**data, name=path.stem)

    def replace(self, **changes: Any) -> "Problem":
        """A new problem with some data changed, as in `problem.replace(R=0.1)`."""
        data = {key: getattr(self, key) for key in ("A", "B", "Q", "R", "cross", "states", "name")}
        if not self.cross.any():  # a new B may have other inputs
            del data["cross"]
        if np.array_equal(self.R, self.R[0, 0] * np.eye(self.m)):
            data["R"] = self.R[0, 0]
        return Problem(**(data | changes))

    def gain(self, P: Array) -> Array:
        """K = R⁻¹(BᵀP + crossᵀ), the gain that goes with P."""
        return self.solve_R(self.B.T @ P + self.cross.T)

    def solve_R(self, M: Array) -> Array:
        """R⁻¹M."""
        return la.cho_solve((self._cholesky, False), M, check_finite=False)

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError(f"A Problem cannot be changed. Make a new one with problem.replace({name}=...).")

    __delattr__ = __setattr__

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Copying and unpickling would otherwise leave the arrays writable."""
        vars(self).update({key: frozen(M) if isinstance(M, np.ndarray) else M for key, M in state.items()})

    def __repr__(self) -> str:
        return f"{self.name or 'Problem'}: n = {self.n}, m = {self.m}"

    def _repr_html_(self) -> str:
        names = ["A", "B", "Q", "R", "cross"] if self.cross.any() else ["A", "B", "Q", "R"]
        rows = [("states", display.listing(self.states)), *((name, getattr(self, name)) for name in names)]
        return display.table_html(repr(self), rows)


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise RiccatiError(
            f"Expected a Problem, not {type(problem).__name__}. Build one: Problem(A, B, Q, R)."
        )


def with_trusted_data(problem: Problem, A: Array, B: Array, Q: Array, cross: Array) -> Problem:
    """Like `replace`, for arrays that are known to pass the input checks."""
    new = object.__new__(Problem)
    vars(new).update(vars(problem))
    new._store(A, B, Q, cross)
    return new


def without_cross(problem: Problem) -> tuple[Array, Array]:
    """A and Q of the equivalent problem that has no cross term."""
    n = problem.n
    return problem.H[:n, :n], -problem.H[n:, :n]


def _inputs_implied(B: Any, R: Any, cross: Any, texts: list[str]) -> int | None:
    """How many columns a text for B must have, if the other matrices tell. A single number for R does not."""
    if not isinstance(B, str):
        return None
    if (weights := as_matrix(R, "R")).size > 1:
        return len(weights)
    if cross is not None and not isinstance(cross, str):
        return min(as_matrix(cross, "cross").shape)
    return columns_by_style(B, texts)


def _input_matrix(value: Any, n: int, m: int | None) -> Array:
    def fits(rows: int, columns: int) -> bool:
        return (rows, columns) == (1, n) or (rows == n and m in (None, columns))

    B = as_matrix(read_text(value, "B", fits), "B")
    if B.shape == (1, n):
        return B.T
    if len(B) != n:
        remedy = "Transpose it." if B.shape[1] == n else "Give it one column for each input."
        raise RiccatiError(f"B must have {n} rows, one for each state, but it is {size(B)}. {remedy}")
    return B


def _input_weight(value: Any, m: int) -> Array:
    """R, where a single number r stands for r·I. Definiteness is judged with R scaled to a unit diagonal."""
    if (R := as_matrix(value, "R")).size == 1:
        value = R[0, 0] * np.eye(m)
        if R[0, 0] > 0:
            return value
    R = as_symmetric(value, "R", m, "one row and column for each input, that is, each column of B")
    root = np.sqrt(np.abs(R.diagonal()))
    root[root == 0] = 1
    least = la.eigvalsh(R / root / root[:, None], check_finite=False)[0]
    if not least > 2 * m * EPS or not is_definite(R):
        raise RiccatiError(
            f"R is {'indefinite or negative' if least < -2 * m * EPS else 'singular'}, "
            "and it must be positive definite. "
            "Give every input, and every combination of inputs, a positive cost: enlarge R's diagonal."
        )
    return R


def _state_names(states: Sequence[str] | None, n: int) -> tuple[str, ...]:
    if states is None:
        return tuple(f"x{i}" for i in range(1, n + 1))
    if isinstance(states, str) or not hasattr(states, "__len__") or len(states) != n:
        raise RiccatiError(f"states must be a list of {n} names, one for each row of A.")
    return tuple(map(str, states))
