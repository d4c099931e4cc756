"""Tests of an answer's form, and comparisons that name a known mistake."""

import reprlib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from ..arrays import Array, norm
from ..errors import RiccatiError
from ..reading.text import parse_matrix
from .attempt import NotAttempted, Wrong

_NEARLY = 0.01  # a relative error that rounding by hand may explain
_IMAGINARY_NOISE = 1e-8
_ENORMOUS = 1e100


def compare(
    value: Any,
    expected: Any,
    mistakes: Mapping[str, Any] | None = None,
    *,
    tolerance: float = 1e-6,
    name: str = "Your answer",
) -> str:
    """Raise Wrong unless the student's `value` is the `expected` number, vector or matrix.

    `mistakes` maps a hint to the value that a known slip gives. A wrong shape, sign or transpose is named
    anyway. `tolerance` is relative to the norm of `expected`, or absolute where that is zero. `name` is what
    the hints call the value. The result is a sentence, which the check may return.
    """
    want = np.asarray(expected)
    if want.dtype.kind not in "biufc" or not np.isfinite(want).all():
        raise ValueError(f"compare expects finite numbers, not {reprlib.repr(expected)}.")
    want = want.astype(complex if np.iscomplexobj(want) else float)
    got = _entries(value, want.shape, name) if np.iscomplexobj(want) else array(value, want.shape, name)

    def matches(other: Any) -> bool:
        other = np.squeeze(other)
        size = np.linalg.norm(other) or 1.0
        return other.shape == got.squeeze().shape and bool(
            np.linalg.norm(got.squeeze() - other) <= tolerance * size
        )

    if matches(want):
        return f"{name} is right."
    usual = {f"{name} has the wrong sign.": -want, f"{name} is the transpose of the right matrix.": want.T}
    for hint, slip in [*(mistakes or {}).items(), *usual.items()]:
        if matches(slip):
            raise Wrong(hint)
    if np.linalg.norm(got - want) <= _NEARLY * np.linalg.norm(want):
        raise Wrong(f"{name} is close, but not within {tolerance:g} of its size. Keep more digits.")
    raise Wrong(f"{name} is not the expected value.")


def from_text(value: Any, name: str, form: str) -> Any:
    """Text in MATLAB's or Python's notation as a matrix, and anything else as it is."""
    try:
        return parse_matrix(value, "your text") if isinstance(value, str) else value
    except RiccatiError as reason:
        raise Wrong(f"{name} should be {form}. {reason}") from None


def array(value: Any, shape: tuple[int, ...], name: str) -> Array:
    """The student's value as a real, finite array of this shape. A vector may be flat, a row or a column."""
    M = _entries(value, shape, name)
    if norm(M.imag) > _IMAGINARY_NOISE * norm(M):
        raise Wrong(f"{name} should be real, but yours has imaginary parts well above rounding level.")
    return M.real


def _entries(value: Any, shape: tuple[int, ...], name: str) -> Array:
    if value is ...:
        raise NotAttempted
    if isinstance(value, list | tuple) and len(shape) == 1:  # items may be 1 × 1, as the solvers return them
        value = [from_text(item, name, _form(shape)) for item in value]
        value = [item.item() if isinstance(item, np.ndarray) and item.size == 1 else item for item in value]
    try:
        M = np.array(from_text(value, name, _form(shape)), dtype=complex)
    except (TypeError, ValueError):
        raise Wrong(f"{name} should be {_form(shape)}, not this {type(value).__name__}.") from None
    if M.squeeze().shape != np.empty(shape).squeeze().shape:
        raise Wrong(f"{name} should be {_form(shape)}, but yours is {_form(M.shape)}.")
    if not np.abs(M).max(initial=0) < _ENORMOUS:
        raise Wrong(
            f"{name} has NaN, infinite or enormous entries. Look for a division by zero or a divergence."
        )
    return M.reshape(shape)


def number(value: Any, name: str) -> float:
    return float(array(value, (), name))


def truth(value: Any, name: str) -> bool:
    """True or False, which may also come as 1 or 0, or as an array with that one entry."""
    if value is ...:
        raise NotAttempted
    with suppress(ValueError):
        if (entry := np.asarray(value)).size == 1 and entry.dtype.kind in "biuf" and entry.item() in (0, 1):
            return bool(entry.item())
    raise Wrong(f"{name} should be True or False, not {reprlib.repr(value)}.")


def several(value: Any, count: int, what: str) -> list[Any]:
    """The items of a result that should be a tuple or list of `count` things."""
    items = list(value) if isinstance(value, list | tuple) or np.ndim(value) else []
    if len(items) != count:
        raise Wrong(f"Return {what}: {count} items in a list or tuple.")
    return items


def close(got: Any, want: Any, tolerance: float = 1e-7) -> bool:
    return np.shape(got) == np.shape(want) and norm(np.subtract(got, want)) <= tolerance * norm(
        np.asarray(want)
    )


def require_close(
    got: Any, want: Any, hint: str, mistakes: Mapping[str, Any], tolerance: float = 1e-7
) -> None:
    """`mistakes` maps a hint to the value that a known slip gives. `hint` serves when none matches."""
    if not close(got, want, tolerance):
        raise Wrong(next((words for words, value in mistakes.items() if close(got, value, tolerance)), hint))


def _form(shape: tuple[int, ...]) -> str:
    if len(shape) > 1:
        return " × ".join(map(str, shape))
    return "a single number" if shape in ((), (1,)) else f"a list of {shape[0]} numbers"
