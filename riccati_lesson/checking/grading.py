"""`grade`: find an exercise's check, run it, and say how the answer did."""

import difflib
import reprlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from html import escape
from typing import Any, Literal, TypeVar

import numpy as np

from ..errors import NothingToShow, RiccatiError
from ..tracebacks import own_line
from .attempt import NotAttempted, Wrong, attempt, contained, fitted, verdict_on
from .registry import Check, checks, is_ours, reload_edited
from .registry import exercise as exercise
from .time_limit import Stopped, TimeLimit

T = TypeVar("T")
OWN_CHECK_LIMIT = 30.0  # seconds for the whole of a lecturer's check
LOOKS = {
    "correct": ("✓", "#009E73"),
    "not yet right": ("✗", "#D55E00"),
    "not attempted yet": ("○", "#909090"),
    "not checked": ("!", "#E69F00"),
}
_FAULT = (
    "The check itself has a fault, so this says nothing about your answer. Tell whoever set the exercise."
)
_LATEST: dict[str, "Feedback"] = {}


class _CheckFault(Exception):
    """The check gave no verdict."""


@dataclass(frozen=True, repr=False)
class Feedback:
    """How an answer did. It is true when the answer is correct."""

    exercise: str
    status: Literal["correct", "not yet right", "not attempted yet", "not checked"]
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
    try:
        reload_edited()
    except Exception as error:
        if exercise not in checks() or not is_ours(checks()[exercise]):
            _LATEST[exercise] = Feedback(exercise, "not checked", f"{_FAULT}\n{_where(error)}")
            return _LATEST[exercise]
    if exercise not in checks():
        near = difflib.get_close_matches(str(exercise), checks(), n=1)
        advice = "If it is a homework's, first run the cell that imports or defines its check."
        guess = f" Did you mean {near[0]!r}?" if near else ""
        raise RiccatiError(f"There is no exercise {exercise!r}.{guess} {advice}")
    _LATEST[exercise] = _judge(exercise, answer)
    return _LATEST[exercise]


def _judge(exercise: str, answer: Any) -> Feedback:
    try:
        if answer is None or answer is ...:
            raise NotAttempted
        value = attempt(lambda: answer, solvers=True) if isinstance(answer, Iterator) else answer
        return Feedback(exercise, "correct", _verified(checks()[exercise], value))
    except NotAttempted as note:
        return Feedback(exercise, "not attempted yet", str(note))
    except Wrong as hint:
        return Feedback(exercise, "not yet right", fitted(str(hint), answer))
    except _CheckFault as fault:
        return Feedback(exercise, "not checked", f"{_FAULT}\n{fault}")


def _verified(check: Check, answer: Any) -> str:
    """What the check says of a correct answer. All else is raised, as the answer's fault or the check's."""
    limit = TimeLimit(OWN_CHECK_LIMIT)
    try:
        with np.errstate(all="ignore"):
            words = check(answer) if is_ours(check) else contained(lambda: check(answer), limit)
    except (Wrong, NotAttempted):
        raise
    except Stopped as stop:
        if _cut_to_answer(stop, answer):
            raise Wrong(f"Your function {limit.reason}") from None
        raise _CheckFault(f"It {limit.reason}") from None
    except (Exception, SystemExit) as error:
        if _cut_to_answer(error, answer):
            raise verdict_on(error, answer, count=0) from None
        raise _CheckFault(_where(error)) from None
    if not isinstance(words, str):
        raise _CheckFault(f"It returned {reprlib.repr(words)}. A check raises Wrong, or returns a sentence.")
    return words


def _cut_to_answer(error: BaseException, answer: Any) -> bool:
    """Whether the error came from the student's function, called without `attempt`. It then starts there."""
    passed = error.__traceback__
    while passed and passed.tb_frame.f_code is not getattr(answer, "__code__", None):
        passed = passed.tb_next
    if passed:
        error.__traceback__ = passed
    return passed is not None


def _where(error: BaseException) -> str:
    return f"It raised {type(error).__name__}: {error}\n{own_line(error)}".strip()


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
