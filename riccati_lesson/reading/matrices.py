"""Whatever a user passes as a matrix, turned into a checked array of doubles."""

import numbers
import operator
from typing import Any

import numpy as np
import scipy.sparse

from ..arrays import EPS, Array, symmetric
from ..errors import RiccatiError
from .limits import require_size
from .text import Fits, parse_matrix


def as_matrix(value: Any, name: str, allow_complex: bool = False) -> Array:
    """A new two-dimensional array of doubles. A number or a flat list becomes one row."""
    if isinstance(value, str):
        value = parse_matrix(value, name)
    if value is None:
        raise RiccatiError(f"{name} is missing. Give a list of rows, an array or text like '[1 0; 0 1]'.")
    if hasattr(value, "isdtime") or type(value).__module__.startswith("scipy.signal"):
        raise RiccatiError(f"{name} is a system, not a matrix. Use Problem.from_system(system, Q, R).")
    require_size(_shape(value), name)
    if np.ma.is_masked(value):
        raise RiccatiError(f"{name} has masked entries. Fill in their values.")
    try:
        M = np.asarray(value.toarray() if scipy.sparse.issparse(value) else value)
    except (ValueError, TypeError):
        raise RiccatiError(f"The rows of {name} differ in length. Give every row as many numbers.") from None
    if M.ndim > 2:
        raise RiccatiError(f"{name} has {M.ndim} dimensions, shape {M.shape}. Give a matrix: a list of rows.")
    if M.size == 0:
        raise RiccatiError(f"{name} is empty. Give at least one row and one column.")
    M = np.atleast_2d(_numbers(M, name))
    if not np.isfinite(M).all():
        i, j = np.argwhere(~np.isfinite(M))[0]
        raise RiccatiError(
            f"{name} has {'NaN' if np.isnan(M[i, j]) else 'an infinite entry'} in row {i + 1}, "
            f"column {j + 1}. Every entry must be a finite number: look at how {name} was computed."
        )
    if np.iscomplexobj(M) and not allow_complex:
        if M.imag.any():
            raise RiccatiError(
                f"{name} has complex entries, and this equation is real. Use a real model, "
                f"or pass {name}.real if the imaginary parts are only rounding errors."
            )
        M = M.real.copy()
    return M


def read_text(value: Any, name: str, fits: Fits) -> Any:
    """Text as the matrix that fits, and anything else as it is."""
    return parse_matrix(value, name, fits) if isinstance(value, str) else value


def as_square(value: Any, name: str, allow_complex: bool = False) -> Array:
    M = as_matrix(read_text(value, name, operator.eq), name, allow_complex)
    if M.shape[0] != M.shape[1]:
        raise RiccatiError(f"{name} must be square, but it is {size(M)}. Look for a missing row or column.")
    return M


def as_shaped(value: Any, name: str, shape: tuple[int, int], why: str) -> Array:
    """A matrix of the given shape. Where that is one column, a single row of that length serves too."""
    shapes = {shape, shape[::-1]} if shape[1] == 1 else {shape}
    M = as_matrix(read_text(value, name, lambda *found: found in shapes), name)
    if shape[1] == 1 and M.shape == shape[::-1]:
        M = M.T
    if M.shape != shape:
        remedy = " Transpose it." if M.shape == shape[::-1] else ""
        if M.shape[0] == 1 and shape[0] == shape[1] and M.size in (1, shape[0]):
            remedy = " For a diagonal matrix, use np.diag([...]) or write out all its rows."
        raise RiccatiError(f"{name} must be {shape[0]} × {shape[1]} ({why}), but it is {size(M)}.{remedy}")
    return M


def as_symmetric(value: Any, name: str, order: int, why: str) -> Array:
    """A symmetric matrix. Asymmetry at the level of rounding is averaged away."""
    M = as_shaped(value, name, (order, order), why)
    if (M == M.T).all():
        return M
    dtype = getattr(value, "dtype", None)
    eps = max(EPS, float(np.finfo(dtype).eps)) if isinstance(dtype, np.dtype) and dtype.kind == "f" else EPS
    # Each entry is judged by its own rows, so that large units elsewhere cannot hide a typing mistake.
    root, largest = np.sqrt(np.abs(np.diag(M))), np.abs(M).max(axis=1)
    allowed = np.maximum(
        1e-10 * np.outer(root, root), min(100 * eps, 4e-3) * np.maximum.outer(largest, largest)
    )
    if (wrong := np.abs(M / 2 - M.T / 2) > allowed / 2).any():
        i, j = np.argwhere(wrong)[0]
        raise RiccatiError(
            f"{name} is not symmetric: entry ({i + 1}, {j + 1}) is {M[i, j]:.15g} "
            f"but entry ({j + 1}, {i + 1}) is {M[j, i]:.15g}. "
            f"Correct it, or pass ({name} + {name}.T) / 2, which gives the same cost."
        )
    return symmetric(M)


def size(M: Array) -> str:
    return f"{M.shape[0]} × {M.shape[1]}"


def _shape(value: Any) -> tuple[int, ...]:
    """The shape, as far as it can be told without building an array."""
    if isinstance(value, list | tuple | range):
        return (len(value), *(_shape(value[0]) if value else ()))
    return tuple(getattr(value, "shape", ()))


def _numbers(M: Array, name: str) -> Array:
    if M.dtype.kind not in "biufc":
        for entry in M.ravel().tolist():
            if not isinstance(entry, numbers.Number) and not getattr(entry, "is_number", False):
                raise RiccatiError(
                    f"{name} holds {repr(entry)[:40]}, which is not a number. "
                    "Give a list of rows of numbers, an array, or one text like '[1 0; 0 1]'."
                )
    try:
        with np.errstate(over="ignore"):
            return np.array(M, dtype=float if M.dtype.kind in "biuf" else complex, order="C")
    except OverflowError:
        raise RiccatiError(f"{name} has an entry too large for double precision. Change the units.") from None
