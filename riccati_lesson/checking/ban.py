"""Notice when a student's code lets a library do the work."""

import inspect
import sys
from collections.abc import Collection
from types import FrameType
from typing import Any

import numpy as np

from ..tracebacks import in_library

_SOLVERS = {"solve_continuous_are", "care", "lqr", "lqe", "signm", "sb02md", "sb02od"}
_SOLVERS |= {"solve_discrete_are", "dare", "dlqr", "dlqe"}
_OUR_MODULES = ("riccati_lesson.methods", "riccati_lesson.solver")
_OUR_SOLVERS = {"newton", "sign", "schur", "solve", "matrix_sign"}
_OUR_SOLVERS |= {"iterate", "fast_sign", "schur_solution", "corrections"}


class Ban:
    """Inside `with`, the first banned call is noted as `broken`. What libraries call inside does not count.

    Where `eig` is banned and `eigvals` is not, `eig` may be called for its eigenvalues: it then returns NaN
    in place of the eigenvectors, and `withheld` says so.
    """

    def __init__(self, solvers: bool, banned: Collection[str]) -> None:
        self.broken, self.withheld = "", False
        self._anywhere = set(banned) if solvers else _SOLVERS | set(banned)
        self._ours = set() if solvers else _OUR_SOLVERS
        self._suspects = self._anywhere | self._ours | {"__init__"}

    def __enter__(self) -> None:
        self._previous = sys.getprofile()
        sys.setprofile(self._notice if self._anywhere else None)

    def __exit__(self, *_: Any) -> None:
        sys.setprofile(self._previous if callable(self._previous) else None)  # cProfile's cannot be put back

    def _notice(self, frame: FrameType, event: str, result: Any) -> None:
        if event != "return" or frame.f_code.co_name not in self._suspects:
            return
        name = self._forbidden(frame)
        if name != "eig" or "eigvals" in self._anywhere:
            self.broken = self.broken or name
        elif isinstance(result, tuple):
            self.withheld = True
            for vectors in result[1:]:
                vectors[...] = np.nan

    def _forbidden(self, frame: FrameType) -> str:
        """The name of the library function that runs in this frame, if the student may not call it."""
        module, name = str(frame.f_globals.get("__name__")), frame.f_code.co_name
        if name == "__init__":
            name = frame.f_code.co_qualname.partition(".")[0]
        is_banned = name in self._anywhere or (name in self._ours and module.startswith(_OUR_MODULES))
        if not is_banned or not in_library(frame):
            return ""
        caller = frame.f_back
        while caller and _only_passes_on(caller):
            caller = caller.f_back
        internal = caller and in_library(caller) and caller.f_globals.get("__package__") != __package__
        return "" if internal else name


def _only_passes_on(frame: FrameType) -> bool:
    """Whether this is Python's own machinery, or the wrapper that a library's decorator made."""
    if str(frame.f_globals.get("__name__")).partition(".")[0] in sys.stdlib_module_names:
        return True
    code = frame.f_code
    return in_library(frame) and "<locals>" in code.co_qualname and bool(code.co_flags & inspect.CO_VARARGS)
