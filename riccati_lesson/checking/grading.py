"""`grade`: find an exercise's check, run it, and say how the answer did."""

import difflib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from html import escape
from typing import Any, Literal, TypeVar

import numpy as np

from ..errors import NothingToShow, RiccatiError
from .attempt import NotAttempted, Wrong, attempt, fitted

Check = Callable[[Any], str]
T = TypeVar("T")
_CHECKS: dict[str, Check] = {}
_LATEST: dict[str, "Feedback"] = {}
_NOT_ATTEMPTED = "not attempted yet"
LOOKS = {"correct": ("✓", "#009E73"), "not yet right": ("✗", "#D55E00"), _NOT_ATTEMPTED: ("○", "#909090")}


@dataclass(frozen=True, repr=False)
class Feedback:
    """How an answer did. It is true when the answer is correct."""

    exercise: str
    status: Literal["correct", "not yet right", "not attempted yet"]
    message: str

    def __bool__(self) -> bool:
        return self.status == "correct"

    def __repr__(self) -> str:
        return f"{self.exercise}: {self.status}. {self.message}".strip()

    def _repr_html_(self) -> str:
        mark, color = LOOKS[self.status]
        style = f"border-left:4px solid {color};padding:.3em .8em;white-space:pre-wrap"
        return (
            f'<div role="status" class="tex2jax_ignore mathjax_ignore" style="{style}">'
            f"<strong>{mark} {escape(self.exercise)}: {self.status}.</strong> {escape(self.message)}</div>"
        )


def grade(exercise: str, answer: Any) -> Feedback:
    """Check an answer, which is a function or a value, to the exercise of that name."""
    if exercise not in checks():
        near = difflib.get_close_matches(str(exercise), checks(), n=1)
        raise RiccatiError(
            f"There is no exercise {exercise!r}." + (f" Did you mean {near[0]!r}?" if near else "")
        )
    _LATEST[exercise] = _judge(exercise, answer)
    return _LATEST[exercise]


def _judge(exercise: str, answer: Any) -> Feedback:
    try:
        if answer is None or answer is ...:
            raise NotAttempted
        value = attempt(lambda: answer, solvers=True) if isinstance(answer, Iterator) else answer
        with np.errstate(all="ignore"):
            return Feedback(exercise, "correct", checks()[exercise](value))
    except NotAttempted as note:
        return Feedback(exercise, "not attempted yet", str(note))
    except Wrong as hint:
        return Feedback(exercise, "not yet right", fitted(str(hint), answer))


def exercise(check: Check) -> Check:
    """Register a check under its own name, which students' copies then rely on.

    It gets the answer, and either returns what it verified or raises Wrong.
    """
    if _CHECKS.setdefault(check.__name__, check).__module__ != check.__module__:
        raise ValueError(f"Two exercises are called {check.__name__}.")
    return check


def checks() -> dict[str, Check]:
    return _CHECKS


def latest() -> dict[str, Feedback]:
    """The last result of each exercise that has been graded."""
    return _LATEST


def watched(call: Callable[[], T]) -> T:
    """Run a student's code for a demo, which then shows any trouble in place of the picture."""
    try:
        return call()
    except NotAttempted:
        raise NothingToShow from None
    except Wrong as hint:
        raise RiccatiError(str(hint)) from None
