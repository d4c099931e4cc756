"""Tell the reader's own code from that of the libraries."""

import linecache
import traceback
from types import FrameType

_LIBRARIES = {"numpy", "scipy", "matplotlib", "control", "slycot", "riccati_lesson", "contextlib"}


def in_library(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).partition(".")[0] in _LIBRARIES


def own_line(error: BaseException) -> str:
    """The last line of the reader's own code that the exception passed through, or "" if there is none."""
    own = [(frame, line) for frame, line in traceback.walk_tb(error.__traceback__) if not in_library(frame)]
    if not own:
        return ""
    frame, number = own[-1]
    source = linecache.getline(frame.f_code.co_filename, number).strip()
    return f"in {frame.f_code.co_name}, line {number}:  {source}"
