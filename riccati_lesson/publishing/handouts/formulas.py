"""Lift the formulas out of Markdown before it is parsed, and put them back after, by JupyterLab's rules."""

import re
from collections.abc import Callable, Sequence
from html import escape

_CODE = re.compile(r"(?m)^(`{3,}|~{3,})[^`\n]*\n[\s\S]*?^\1`*$|(?<!\\)(`+)[^\n]*?[^`\n]\2(?!`)")
_MARKS = re.compile(r"\$\$?|\\(?:begin|end)\{[A-Za-z]*\*?\}|\\[{}$]|[{}]|\n\s*\n|\\\\[][()]|@@\d+@@")
_ENDS = {"$": "$", "$$": "$$", r"\\(": r"\\)", r"\\[": r"\\]"}
_PLACE = r"@@(\d+)@@"


def replace_formulas(source: str, change: Callable[[str], str]) -> str:
    """The Markdown with each of its formulas changed."""
    text, formulas = lift(source)

    def changed(place: re.Match[str]) -> str:
        formula = change(formulas[int(place[1])])
        is_bracketed = formula.startswith((r"\(", r"\["))  # Markdown needs their backslashes doubled
        return f"\\{formula[:-2]}\\{formula[-2:]}" if is_bracketed else formula

    return re.sub(_PLACE, changed, text)


def outside_code(pattern: re.Pattern[str], change: Callable[[re.Match[str]], str], source: str) -> str:
    """Like pattern.sub, but it leaves code as it is."""
    code = [range(*block.span()) for block in _CODE.finditer(source)]
    return pattern.sub(lambda m: m[0] if any(m.start() in span for span in code) else change(m), source)


def lift(source: str) -> tuple[str, list[str]]:
    """The text with @@0@@, @@1@@, … in the places of its formulas, and the formulas."""
    source = re.sub(r"\r\n?", "\n", source)
    marks = list(_MARKS.finditer(_CODE.sub(lambda code: code[0].replace("$", "_"), source)))
    text, done = "", 0
    formulas: list[str] = []
    for i, mark in enumerate(marks):
        if mark.start() >= done and (end := _end(mark, marks[i + 1 :])):
            text += f"{source[done : mark.start()]}@@{len(formulas)}@@"
            formula, done = source[mark.start() : end], end
            formulas.append(formula[1:-3] + formula[-2:] if formula.startswith("\\\\") else formula)
    return text + source[done:], formulas


def _end(start: re.Match[str], later: Sequence[re.Match[str]]) -> int:
    """Where the formula ends, or 0: at a closing mark in its paragraph, outside braces if there is one."""
    if start[0].startswith("@"):  # what looks like a place is set aside as well
        return start.end()
    closing = start[0].replace("begin", "end", 1) if start[0].startswith(r"\begin") else _ENDS.get(start[0])
    depth = end = 0
    for mark in later if closing else ():
        if mark[0] == closing:
            end = mark.end()
        if mark[0].startswith("\n") or (mark[0] == closing and not depth):
            break
        depth = max(0, depth + (mark[0] == "{") - (mark[0] == "}"))
    return end


def lay_out(html: str, formulas: Sequence[str]) -> str:
    """Prepare the places in running text for narrow pages. A formula's number is moved into the page."""

    def wrapped(place: re.Match[str]) -> str:
        formula = formulas[int(place[1])] if int(place[1]) < len(formulas) else ""
        if re.match(r"\$[^$]|\\\(", formula):  # punctuation joins its formula, so that no line starts with it
            return f'<span class="math">{place[0]}</span>'
        body, *rest = re.split(r"\\tag\{([\w.]+)\}", formula)
        if len(rest) != 2 or rest[1].strip() not in ("$$", r"\]"):
            return place[0]
        # A lone number keeps to the margin while the formula shrinks to fit.
        equation = escape(body + rest[1]).replace("@", "&#64;")
        return f'<span class="numbered">{equation}<span>({rest[0]})</span></span>{place[2]}'

    return re.sub(rf"{_PLACE}([.,;:?)]*)", wrapped, html)


def put_back(html: str, formulas: Sequence[str]) -> str:
    texts = {str(i): escape(formula) for i, formula in enumerate(formulas)}
    return re.sub(_PLACE, lambda place: texts.get(place[1], place[0]), html)
