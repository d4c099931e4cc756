"""Rows of text as numbers. A comma can part entries, start decimals or group thousands."""

import re
from typing import NoReturn

import numpy as np

from ..arrays import Array
from ..errors import RiccatiError
from .limits import require_size
from .pasted import DECIMAL

_EXPONENT = r"[+-]?[0-9]++(?:\.[0-9]++)?+"
POWER = rf"{DECIMAL}(?:(?:\.?\^|\*\*)(?:{_EXPONENT}|\({_EXPONENT}\)|\{{{_EXPONENT}\}}))?+"
NUMBER = rf"[+-]?{POWER}(?://?{POWER})?"
_NUMBER = re.compile(NUMBER)
_WORD = re.compile(r"(?:[^\s,]++|(?<=\d),(?=\d))++")
_DECIMAL_COMMA = re.compile(r"[+-]?\d++,\d++(?:[eE][+-]?\d++)?")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}(?:(?:,\d\d)*,\d{3}(?:,\d{3})*+(?:\.\d*+)?|(?:\.\d{3})++,\d++)")


def numbers(lines: list[str], cells: bool, name: str) -> Array:
    """`cells` says that tabs part the entries, so that a comma between digits does not."""
    if not any(line.strip() for line in lines):
        raise RiccatiError(f"{name} is empty. Type its rows, as in [0 1; -2 -3].")
    require_size((len(lines),), name)
    rows = []
    for i, line in enumerate(lines, 1):
        if re.search(r"[^\s,;]\t *+\t *+\S|,\s*+,|^\s*+,", line):
            raise RiccatiError(f"Row {i} of {name} has an empty entry. Write 0 where you mean zero.")
        if cells and re.search(r"(?:^|\t)-?\d{1,3}(?: \d{3})++(?:[.,]\d++)?(?:\t|$)", line):
            raise RiccatiError(f"{name} seems to have a space as thousands separator. Write 1000, not 1 000.")
        rows.append(_WORD.findall(line))
    rows = _decimal_commas(rows, name) if cells else _parting_commas(rows, lines, name)
    require_size((len(rows), max(map(len, rows))), name)
    values = [[to_number(word, f"Row {i} of {name}") for word in row] for i, row in enumerate(rows, 1)]
    for i, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            hint = " If a comma is a decimal comma, write a point instead." if "," in "".join(lines) else ""
            raise RiccatiError(
                f"The rows of {name} differ in length: row 1 has {len(rows[0])} and row {i} has {len(row)} "
                f"entries. Give every row as many numbers.{hint}"
            )
    return np.array(values)


def _decimal_commas(rows: list[list[str]], name: str) -> list[list[str]]:
    """Commas start decimals if no cell has a point, and one such as 2,5 or 0,125 cannot hold thousands."""
    commas = [(i, word) for i, row in enumerate(rows, 1) for word in row if "," in word]
    points = any("." in word for row in rows for word in row)
    if commas and all(_THOUSANDS.fullmatch(word) for _, word in commas):
        _doubt(*commas[0], name)
    for i, word in commas:
        if points or not _DECIMAL_COMMA.fullmatch(word):
            _doubt(i, word, name)
    return [[word.replace(",", ".") for word in row] for row in rows]


def _parting_commas(rows: list[list[str]], lines: list[str], name: str) -> list[list[str]]:
    """Commas part entries, unless spaces do so too and a word such as 1,5 could be one number.

    Decimal points elsewhere settle that, together with a row that leaves no doubt about the width.
    """
    doubts = {}
    for i, (row, line) in enumerate(zip(rows, lines, strict=True), 1):
        spaced = re.search(r"[^\s,]\s++[^\s,]", line)
        for word in (word for word in row if "," in word):
            if re.search(r",0\d", word):
                _doubt(i, word, name)
            if spaced and (_DECIMAL_COMMA.fullmatch(word) or _THOUSANDS.fullmatch(word)):
                doubts[i] = word
    if doubts and (len(doubts) == len(rows) or not any("." in line for line in lines)):
        _doubt(*min(doubts.items()), name)
    return [",".join(row).split(",") if row else [] for row in rows]


def _doubt(row: int, word: str, name: str) -> NoReturn:
    raise RiccatiError(
        f"Row {row} of {name} has '{word[:30]}', which could hold a decimal comma, a thousands separator or "
        "two entries. Write decimals with a point and no separator (1500.5), and put a space between entries."
    )


def to_number(word: str, where: str) -> float:
    if _NUMBER.fullmatch(word):
        top, _, bottom = word.lower().replace("d", "e").replace("//", "/").partition("/")
        if (divisor := _power(bottom or "1")) == 0:
            raise RiccatiError(f"{where} divides by zero in '{word[:30]}'. Entries must be finite.")
        return _power(top) / divisor
    if word in ("+", "-"):
        remedy = "Put the sign right before its number: sums and differences are not evaluated."
    elif re.fullmatch(r"[+-]?(?:nan|inf|infinity)", word, re.IGNORECASE):
        remedy = "Every entry must be a finite number."
    elif re.search(r"[\d.](?:[ij]|im)\)?$", word):
        remedy = "Complex entries are not allowed: use a real model."
    elif re.match(r"-?(?:np\.)?(?:zeros|ones|eye|diag)\(", word):
        remedy = "Blocks and formulas are not evaluated. Join blocks in Python, with np.block."
    else:
        remedy = (
            "Names and formulas are not evaluated. Write numbers such as -2, 1/3, 0.1^2 or 1e-6, or give the "
            "names values in Python and pass an array, unquoted: np.array([[0, 1], [-k / m, -c / m]])."
        )
    raise RiccatiError(f"{where} has '{word[:30]}', which is not a usable number. {remedy}")


def _power(word: str) -> float:
    """The value of 0.1^2 or of a plain number. A sign stands outside the power: -2^2 is −4."""
    base, _, exponent = word.replace("**", "^").replace(".^", "^").partition("^")
    if not exponent:
        return float(base)
    return float(np.copysign(np.power(abs(float(base)), float(exponent.strip("(){}"))), float(base)))
