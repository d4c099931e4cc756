"""Checks for the exercises of lesson 3 that only students' older copies have."""

from typing import Any

from ...checking.attempt import Wrong
from ...checking.compare import number
from ...checking.grading import exercise
from ..common.expect import touches_axis


@exercise
def critical_weight(answer: Any) -> str:
    """The q, to within 0.01, below which H has imaginary eigenvalues for a damped oscillator."""
    q, A = number(answer, "The answer"), [[0, 1], [-1, -1]]
    if q >= 0:
        raise Wrong("With q ≥ 0 the assumptions hold, and they keep the eigenvalues off the axis. Go lower.")
    if not touches_axis(A, q - 0.0101):
        raise Wrong(f"At q = {q:.4g} the eigenvalues still split into two halves. Go lower.")
    if touches_axis(A, q + 0.0101):
        raise Wrong(f"At q = {q:.4g} H has imaginary eigenvalues, but it has them for a larger q as well.")
    return "Just above this q the eigenvalues split, and just below it they lie on the axis."
