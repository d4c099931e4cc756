"""Tell the reader's own code from that of the libraries."""

import linecache
import traceback
from functools import cache
from pathlib import Path
from types import FrameType

_STANDARD_LIBRARY = Path(traceback.__file__).parent
_LIBRARIES = {"numpy", "scipy", "matplotlib", "control", "riccati_lesson"}  # wherever they are installed


def in_library(frame: FrameType) -> bool:
    """Whether the code is Python's or an installed package's, unlike a notebook and the files beside it."""
    return _is_library(str(frame.f_globals.get("__name__")), str(frame.f_globals.get("__file__")))


def own_line(error: BaseException) -> str:
    """The last line of the reader's own code that the exception passed through, or "" if there is none."""
    own = [(frame, line) for frame, line in traceback.walk_tb(error.__traceback__) if not in_library(frame)]
    if not own:
        return ""
    frame, number = own[-1]
    source = linecache.getline(frame.f_code.co_filename, number or 0).strip()
    return f"in {frame.f_code.co_name}, line {number}:  {source}"


@cache
def _is_library(module: str, file: str) -> bool:
    path = Path(file)
    return (
        module.partition(".")[0] in _LIBRARIES
        or path.is_relative_to(_STANDARD_LIBRARY)
        or not {"site-packages", "dist-packages"}.isdisjoint(path.parts)
    )
