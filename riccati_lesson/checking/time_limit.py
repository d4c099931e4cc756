"""Watch a student's code while it runs, and end it if it takes too long or lets a library do the work."""

import inspect
import sys
import time
from collections.abc import Callable, Collection
from types import FrameType
from typing import Any

import numpy as np

from ..tracebacks import in_library

_SOLVERS = {"solve_continuous_are", "care", "lqr", "lqe", "signm", "sb02md", "sb02od"}
_SOLVERS |= {"solve_discrete_are", "dare", "dlqr", "dlqe"}
_OUR_MODULES = ("riccati_lesson.methods", "riccati_lesson.solver")
_OUR_SOLVERS = {"newton", "sign", "schur", "solve", "matrix_sign", "iterate", "schur_solution", "corrections"}


class Stopped(BaseException):
    """Ends a call from outside. It is no Exception, so a student's `except Exception` lets it through."""


class Watch:
    """One run. The ban covers the calls that the student's code makes, not those that libraries make inside.

    Where `eig` is banned and `eigvals` is not, `eig` may be called for its eigenvalues: it then returns NaN
    in place of the eigenvectors, and `withheld` says so.
    """

    def __init__(self, seconds: float, solvers: bool, banned: Collection[str]) -> None:
        self.seconds, self.solvers, self.banned = seconds, solvers, banned
        self.reason, self.withheld = "", False

    def run(self, call: Callable[[], Any]) -> Any:
        self.deadline = time.monotonic() + self.seconds
        previous = sys.gettrace()
        sys.settrace(self._trace)
        try:
            result = call()
        finally:
            sys.settrace(previous)
        if self.reason:
            raise Stopped(self.reason)
        return result

    def _trace(self, frame: FrameType, event: str, _: Any) -> Any:
        if not self.reason and time.monotonic() > self.deadline:
            self.reason = f"Your function was still running after {self.seconds:g} s. Does every loop end?"
        elif in_library(frame):
            name = self._forbidden(frame)
            if name == "eig" and "eigvals" not in self.banned:
                return self._withhold_vectors
            if not name:
                return None
            self.reason = (
                f"Your function calls {name}, which does the work for you. Write the steps yourself."
            )
        if self.reason and event in ("call", "line"):
            frame.f_trace = _Rearm(frame, self._trace)
            raise Stopped(self.reason)
        return self._trace

    def _forbidden(self, frame: FrameType) -> str:
        """The name of the library function that starts in this frame, if the student may not call it."""
        module, name = frame.f_globals["__name__"], frame.f_code.co_name
        if name == "__init__":
            name = frame.f_code.co_qualname.partition(".")[0]
        is_solver = name in _SOLVERS or (module.startswith(_OUR_MODULES) and name in _OUR_SOLVERS)
        if name not in self.banned and (self.solvers or not is_solver):
            return ""
        caller = frame.f_back
        while caller and _only_passes_on(caller):
            caller = caller.f_back
        internal = caller and in_library(caller) and caller.f_globals.get("__package__") != __package__
        return "" if internal else name

    def _withhold_vectors(self, _: FrameType, event: str, result: Any) -> Any:
        if event == "return" and isinstance(result, tuple):
            self.withheld = True
            for vectors in result[1:]:
                vectors[...] = np.nan
        return self._withhold_vectors


class _Rearm:
    """Python stops tracing when a trace function raises, so a bare `except:` could go on unwatched.

    It then drops the frame's `f_trace`. As that object, this one turns tracing on again, and the first line
    of the handler raises in its turn.
    """

    def __init__(self, frame: FrameType, trace: Callable[[FrameType, str, Any], Any]) -> None:
        self.frame, self.trace = frame, trace

    def __call__(self, frame: FrameType, event: str, argument: Any) -> Any:
        return self.trace(frame, event, argument)

    def __del__(self) -> None:
        sys.settrace(self.trace)
        self.frame.f_trace = self.trace


def _only_passes_on(frame: FrameType) -> bool:
    """Whether this is Python's own machinery, or the wrapper that a library's decorator made."""
    if str(frame.f_globals.get("__name__")).partition(".")[0] in sys.stdlib_module_names:
        return True
    code = frame.f_code
    return in_library(frame) and "<locals>" in code.co_qualname and bool(code.co_flags & inspect.CO_VARARGS)
