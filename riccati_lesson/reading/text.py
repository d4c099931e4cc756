"""Read a matrix from typed or pasted text. The text is matched against patterns and never evaluated.

matrix = [number "*" | "-"] matrix | matrix ("*" | "/") number | matrix "'" | function "(" … ")" | rows
"""

import re
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..arrays import Array
from ..errors import RiccatiError
from . import doubts, pasted
from .entries import NUMBER, POWER, numbers, to_number
from .limits import require_size, require_text_size

_FACTOR = re.compile(rf"(?:({NUMBER})(?:\s*+\.?\*\s*+| *+(?=\[\[))|-\s*+)(?=\[|[\w.]++[(\[])")
_SUFFIX = re.compile(rf"(?<=[\])'T])\s*+(?:\.?'|\.T|ᵀ|\^\{{?(?:T|\\top)\}}?|\.?([*/])\s*+([+-]?{POWER}))\Z")
_CALL = re.compile(r"(np\.|numpy\.)?(\w++) *+[(\[](.*)[)\]]", re.DOTALL)
_OPTION = re.compile(r",\s*+(?:dtype\s*+=\s*+[\w.'<>]++|shape\s*+=\s*+\([\d, ]*+\))")
_SIZE = re.compile(r"[(\[]?\s*+(\d{1,30}+)(?:[,\s]++(\d{1,30}+))?[,\s]*+[)\]]?")
_SAME = ("array", "asarray", "matrix", "Matrix")
_DIAGONAL = ("diag", "diagm", "Diagonal", "DiagonalMatrix")
_FILLED = dict.fromkeys(("eye", "identity", "IdentityMatrix"), lambda size: np.eye(*size))
_FILLED |= {"zeros": np.zeros, "ones": np.ones}

Fits = Callable[[int, int], bool]  # whether the matrix may have so many rows and columns


def parse_matrix(text: str, name: str, fits: Fits = lambda rows, columns: True) -> Array:
    """The matrix as a program or LaTeX writes or prints it, or as it is copied from a spreadsheet."""
    require_text_size(text, name)
    text = pasted.powers(pasted.from_latex(pasted.plain(text, name), name))
    title = pasted.title(text)
    text, size, factor = pasted.without_heading(pasted.one_matrix(text, name), name)
    text, labelled = pasted.without_labels(pasted.column_groups(text, name))
    if "{{" in text or re.match(r"\s*+(?:\w++\[)?\{", text):  # Mathematica's lists
        text = text.replace("{", "[").replace("}", "]").replace("\\\n", "")
    with np.errstate(all="ignore"):  # an entry that overflows is the caller's to report
        M = factor * (_matrix(text, name) if labelled or size else _settled(text, title, name, fits))
    doubts.warn_of_factor(title, name)
    if size and M.shape != size:
        raise RiccatiError(
            f"{name} is headed {size[0]} × {size[1]}, but has {M.shape[0]} × {M.shape[1]} entries. "
            "Paste it in full, or load it from a file."
        )
    return M


def _settled(text: str, title: str, name: str, fits: Fits) -> Array:
    """The usual reading, unless the text has another and only that one fits."""
    other_text, how = doubts.other_reading(text, title)
    other = None
    with suppress(RiccatiError):
        other = _matrix(other_text, name)
    other_fits = other is not None and fits(*other.shape)
    try:
        usual = _matrix(text, name)
    except RiccatiError:
        if other is None or not other_fits:
            raise
        return other
    if not fits(*usual.shape):
        return other if other is not None and other_fits else usual
    if how and (other is None or other_fits and not np.array_equal(usual, other)):
        doubts.warn(f"{name} was read as {usual.shape[0]} × {usual.shape[1]}: {how}")
    return usual


def _matrix(whole: str, name: str, depth: int = 0) -> Array:
    def inner(part: str) -> Array:
        if depth > 8:
            raise RiccatiError(f"{name} is a long formula, and is not evaluated. Write out its numbers.")
        return _matrix(part, name, depth + 1)

    text = whole.strip().rstrip("; \t\n")
    if factor := _FACTOR.match(text):
        return to_number(factor[1] or "-1", name) * inner(text[factor.end() :]) + 0.0
    if suffix := _SUFFIX.search(text, max(0, len(text) - 60)):
        M = inner(text[: suffix.start()])
        if suffix[1] == "/" and not to_number(suffix[2], name):
            raise RiccatiError(f"{name} divides by zero. Every entry must be a finite number.")
        if suffix[1]:
            return (np.multiply if suffix[1] == "*" else np.divide)(M, to_number(suffix[2], name))
        return M.T
    if text.startswith("(") and text.endswith(")"):
        return inner(text[1:-1])
    if call := _CALL.fullmatch(text):
        function, argument = call[2], _OPTION.sub("", call[3]).strip().rstrip(",")
        if function in _SAME:
            return inner(argument)
        if function in _DIAGONAL:
            if min((M := inner(argument)).shape) > 1:
                raise RiccatiError(f"In {name}, {function} needs one row of numbers, as in diag([1 2]).")
            return np.diag(M.ravel())
        if function in _FILLED and (size := _SIZE.fullmatch(argument)):
            flat = call[1] and function in ("zeros", "ones") and not size[2]  # np.ones(3) is no square
            require_size(shape := (1 if flat else int(size[1]), int(size[2] or size[1])), name)
            if not all(shape):
                raise RiccatiError(f"{name} is empty. Give at least one row and one column.")
            return _FILLED[function](shape)
    return numbers(*_rows(whole, name), name)


def _rows(text: str, name: str) -> tuple[list[str], bool]:
    """The rows, and whether they are a spreadsheet's, with tabs between their cells."""
    if re.search(r"[\[\]]", text):
        text = text.strip().rstrip("; \t\n")
        if text.count("[") != text.count("]"):
            raise RiccatiError(f"The brackets in {name} do not match. Close every [ with a ].")
        if not (text.startswith("[") and text.endswith("]")):
            raise RiccatiError(
                f"{name} has text outside its brackets. Names and formulas are not evaluated: "
                "write out the numbers, as in [0 1; -2 -3]."
            )
        text = text[1:-1]
        if "[" not in text:
            return [row for row in re.split(r"[;\n]", text) if row.strip(", \t")], False
        parts = re.split(r"\[([^\[\]]*+)\]", text)
        rows = parts[1::2]
        if "".join(parts[::2]).strip(", ;\t\n") or any(";" in row for row in rows):
            raise RiccatiError(f"{name} has inner brackets that are not rows. For blocks, use np.block.")
        return [" ".join(row.split()) for row in rows], False  # NumPy wraps long rows over several lines
    lines = [line for line in text.split("\n") if line.strip(",; \t")]
    if sum(bool(re.search(r"\S\s*+;\s*+\S", line)) for line in lines) > 1:  # a spreadsheet's export
        if any(re.search(r"[^;\s]\s++[^;\s]", line) for line in lines):
            raise RiccatiError(
                f"In {name}, semicolons could end rows or entries. Put the matrix in [brackets]."
            )
        lines = ["\t".join(cell.strip() for cell in line.split(";")) for line in lines]
    rows = [row for line in lines for row in line.split(";") if row.strip(", \t")]
    indents = {len(row) - len(row.lstrip("\t")) for row in rows}
    if len(indents) > 1 and len({row.count("\t") for row in rows}) == 1:
        raise RiccatiError(f"{name} has an empty entry at the start of a row. Write 0 where you mean zero.")
    one_column = all(re.fullmatch(r"[^\s,]++(?:,\d\S*+)?\t", row) and row.count(",") < 2 for row in rows)
    return rows, one_column or any(re.search(r"[^\s,] *+\t\s*+[^\s,]", row) for row in rows)
