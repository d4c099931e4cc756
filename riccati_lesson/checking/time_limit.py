"""End a call that takes too long.

No line is traced until a clock in a second thread says that the time is up. From then on the reader's own
code gets `Stopped` at each turn of a loop and each call of a function of theirs, where Interrupt would strike
too. So their clean-up can run, a bare `except:` only puts off the end, and no print or import is cut short.
"""

import dis
import sys
import threading
import weakref
from collections.abc import Callable
from itertools import takewhile
from traceback import walk_stack
from types import FrameType
from typing import Any

from ..tracebacks import in_library

_TICK = 0.02  # seconds
_GRACE = 2.0  # seconds more for a library to return, before its loops are stopped too
_PAUSES = {"<module>", "do_wait_suspend", "interaction"}  # an import, Jupyter's debugger, and pdb
_LOOP_TURNS = {code for name, code in dis.opmap.items() if "BACKWARD" in name and "NO_INTERRUPT" not in name}
_SPARE_FRAMES = 100  # at Python's own limit of recursion, tracing would fail and be turned off


class Stopped(BaseException):
    """Ends a call from outside. It is no Exception, so a student's `except Exception` lets it through."""


class TimeLimit:
    """For one call, on any thread. Afterwards `reason` says why it was stopped, if it was."""

    def __init__(self, seconds: float) -> None:
        self.seconds, self.reason = seconds, ""
        self._finished = threading.Event()
        self._f_trace_lock = threading.Lock()

    def run(self, call: Callable[[], Any]) -> Any:
        previous, base = sys.gettrace(), sys._getframe()
        base.f_trace_opcodes = True  # Python 3.12 reports instructions only if asked before `settrace`
        clock = threading.Thread(target=self._keep_time, args=(threading.get_ident(), base), daemon=True)
        del base  # a frame that holds itself would keep all that the call has hoarded
        clock.start()
        try:
            if not (previous and "pydevd" in sys.modules):  # the debugger needs its own trace function
                sys.settrace(self._trace)
            return call()
        finally:
            self._finished.set()
            if sys.gettrace() is not previous:
                sys.settrace(previous)
            clock.join()

    def _keep_time(self, thread: int, base: FrameType) -> None:
        used = 0.0
        while not self._finished.wait(_TICK):
            stack = (frame for frame, _ in walk_stack(sys._current_frames().get(thread, base)))
            frames = list(takewhile(lambda frame: frame is not base, stack))
            if any(frame.f_code.co_name in _PAUSES and in_library(frame) for frame in frames):
                continue
            used += _TICK
            if used > self.seconds and not self._finished.is_set():
                self.reason = (
                    self.reason or f"was still running after {self.seconds:g} s. Does every loop end?"
                )
                for frame in frames:
                    if used > self.seconds + _GRACE or not in_library(frame):
                        self._watch(frame)

    def _watch(self, frame: FrameType) -> None:
        with self._f_trace_lock:
            frame.f_trace, frame.f_trace_opcodes = self._trace, True

    def _trace(self, frame: FrameType, event: str, _: Any) -> None:
        if event == "call":
            if in_library(frame):
                return
            if not self.reason and _is_too_deep():
                self.reason = "calls itself again and again. Does the recursion end?"
        elif event != "opcode" or frame.f_code.co_code[frame.f_lasti] not in _LOOP_TURNS:
            return
        if self.reason and not self._finished.is_set():
            self._stop(frame)

    def _stop(self, frame: FrameType) -> None:
        """When a trace function raises, Python turns tracing off and drops `f_trace`: our cue to go on."""

        def trace_again(_: Any) -> None:
            sys.settrace(self._trace)
            self._f_trace_lock.release()
            self._watch(frame)

        self._f_trace_lock.acquire()  # so that it is Python that drops it, and not the clock
        frame.f_trace = lambda *_: None
        self._when_dropped = weakref.ref(frame.f_trace, trace_again)
        raise Stopped


def _is_too_deep() -> bool:
    try:
        return bool(sys._getframe(sys.getrecursionlimit() - _SPARE_FRAMES))
    except ValueError:
        return False
