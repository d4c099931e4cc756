"""Text that can be read in two ways. The problem's other matrices settle it, or else the reader is told."""

import re
import sys
import traceback
import warnings
from collections.abc import Iterable

from ..errors import AccuracyWarning

_COLUMN = re.compile(r"(?=[^,]*+,)(?:\s*+[+-]?\d++(?:,\d++)?(?:[eE][+-]?\d++)?[ ;]*+(?:\n|\Z))++\s*+")
_ROW_NUMBER = re.compile(r"(?m)^[ \t]*+(\d{1,9}+)[ \t,;]++(?=\S)")
_FACTOR = re.compile(r"(?i)(?:[x/·(]|\bof|\bby) ?(?:10{2,}|0[.,]0*+1|1e)|[x/·] 10|thousand|million")


def other_reading(text: str, title: str) -> tuple[str, str]:
    """The text rewritten as it may also be meant, and how it is read if nothing settles that."""
    rows = [row for row in text.split("\n") if row.strip()]
    counted = list(map(int, _ROW_NUMBER.findall(text)))
    if _COLUMN.fullmatch(text):
        how = "its commas part two columns. If they are decimal commas, write points."
        return "\n".join(row.strip(" \t;") + "\t" for row in rows), how
    if len(rows) > (1 if title else 2) and counted in ([*range(len(rows))], [*range(1, len(rows) + 1)]):
        how = "its first column is data. If it only numbers the rows, leave it out."
        return _ROW_NUMBER.sub("", text), how
    if re.search(r",[^\[\],]*+\] ++\[", text):
        how = "its inner brackets are rows. If they are columns, as in Julia, put ' at the end."
        return text.rstrip("; \n") + "'", how
    if text.count("[") == 1 and re.search(r"\[[^;\n]{50,}+\n[^;]*+\Z", text):  # NumPy wraps a long vector
        return text.replace("\n", " "), ""
    return "", ""


def columns_by_style(text: str, others: Iterable[str]) -> int | None:
    """For rows such as 0,5: one column if the other texts have decimal commas, and two if they are CSV."""
    if not _COLUMN.fullmatch("\n".join(re.findall(r"(?m)^[\s\d+-].*+", text.replace("\r", "")))):
        return None
    bare = "\n".join(other for other in others if not re.search(r"[\[({]", other))
    if re.search(r'\d,\d++(?:[\t"]|;[-\d].*+\n)|\t-?\d++,\d|\n[^;\n]*+;-?\d++,\d', bare):
        return 1
    return 2 if re.search(r"\d,-\d|\d,\d++[,.]|\.\d++,\d", bare) else None


def warn_of_factor(title: str, name: str) -> None:
    if _FACTOR.search(title):
        warn(f"{name} was read without its title '{title[:40]}'. If that has a factor, write 1000 * [...].")


def warn(message: str) -> None:
    """Warn at the caller's own line, however deep in the package the text is read."""
    modules = (frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(sys._getframe()))
    level = next((i for i, module in enumerate(modules, 1) if not module.startswith("riccati_lesson.")), 1)
    warnings.warn(message, AccuracyWarning, stacklevel=level)
