"""While a student's code is checked, it can neither flood the notebook nor wait for the keyboard."""

import builtins
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any

from ..tracebacks import in_library

MAX_PRINTED = 10_000  # characters from one call


class AskedForInput(Exception):
    """The student's code called `input`."""


@contextmanager
def guarded_console() -> Iterator[None]:
    ask = builtins.input

    def refuse(*prompt: Any) -> str:
        if not in_library(sys._getframe(1)):
            raise AskedForInput
        return ask(*prompt)  # pdb's prompt

    out: Any = _Capped(sys.stdout)
    err: Any = _Capped(sys.stderr)
    builtins.input = refuse
    try:
        with redirect_stdout(out), redirect_stderr(err):
            yield
    finally:
        builtins.input = ask
        out.room = err.room = math.inf  # a logger that was made meanwhile keeps its stream


class _Capped:
    """A stream that passes on only the first MAX_PRINTED characters."""

    def __init__(self, stream: Any) -> None:
        self.stream = stream
        self.room: float = MAX_PRINTED

    def write(self, text: str) -> int:
        if len(text) <= self.room:
            self.stream.write(text)
        elif self.room >= 0:
            self.stream.write(f"{text[: int(self.room)]}\n[The rest of this call's output is left out.]\n")
        self.room -= len(text)
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)
