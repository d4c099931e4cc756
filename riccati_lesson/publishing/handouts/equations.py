"""What formulas share across a notebook's cells: numbers, references and macros.

A slide show or a problem sheet has only some of the cells, so all this is settled before they are chosen.
"""

import itertools
import re
from collections.abc import Iterable, Iterator

from nbformat import NotebookNode

from ..private import is_solution, is_speakers_note
from .formulas import lift, outside_code, replace_formulas

_LABEL = re.compile(r"\\label\s*\{([^{}]*)\}")
_TAG = re.compile(r"\\tag\*?\s*\{((?:[^{}]|\{[^{}]*\})*)\}")
_REFERENCE = re.compile(r"\\(eqref|ref)\s*\{([^{}]*)\}")
_DEFINITION = re.compile(r"\\(?:(?:re)?new(?:command|environment)|Declare\w+|def|let|definecolor|require)\b")
_NUMBERED_ENVIRONMENT = r"equation|multline|align|alignat|flalign|gather|eqnarray"
_ENVIRONMENT = re.compile(
    rf"(?s)(.*?\\begin\{{(?P<name>(?:{_NUMBERED_ENVIRONMENT})\*?)\}})(.*)(\\end\{{(?P=name)\}}.*)"
)
_DISPLAY = re.compile(r"(?s)(\$\$|\\\[)(.*)(\$\$|\\\])")
_CITATION = re.compile(r"(?:(?<!\S)|\\textrm\{)\(([\w.]+)\)")  # in words, or as a reference in a formula
_NESTING = re.compile(r"\\begin\b|\\end\b|\\.|[{}]", re.DOTALL)


def number_equations(notebook: NotebookNode) -> list[tuple[NotebookNode, str]]:
    """Write the numbers into the equations and their references. Returns the references that lead nowhere.

    A line with a label gets a number. So does every `equation`, unless the author numbers by hand.
    """
    cells = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
    # What students do not get is counted last, so that the other numbers are the same in both editions.
    cells.sort(key=lambda cell: is_solution(cell) or is_speakers_note(cell))
    by_hand = _numbers(notebook.cells)
    numbers = (str(n) for n in itertools.count(1) if str(n) not in by_hand)
    known: dict[str, str] = {}

    def line_with_number(line: str, always: bool) -> str:
        labels, tag = _LABEL.findall(line), _TAG.search(line)
        if not labels and not always:
            return line
        number = tag[1] if tag else next(numbers)
        known.update(dict.fromkeys(labels, number))
        line = _LABEL.sub("", line)
        return line if tag else rf"{line.rstrip()} \tag{{{number}}}"

    def with_numbers(formula: str) -> str:
        if environment := _ENVIRONMENT.fullmatch(formula):
            opening, name, body, closing = environment.groups()
        elif display := _DISPLAY.fullmatch(formula):
            name, (opening, body, closing) = "", display.groups()
        else:
            return formula
        always = name == "equation" and not by_hand and not re.search(r"\\no(number|tag)\b", body)
        lines = [body] if name.rstrip("*") in ("", "equation", "multline") else _lines(body)
        return opening + r"\\".join(line_with_number(line, always) for line in lines) + closing

    for cell in cells:
        cell.source = replace_formulas(cell.source, with_numbers)
    return [(cell, label) for cell in cells for label in _resolve_references(cell, known)]


def macros(notebook: NotebookNode) -> list[str]:
    """The formulas that define something. A page typesets them first, unseen."""
    return [formula for formula in _formulas(notebook.cells) if _DEFINITION.search(formula)]


def cited_but_absent(chosen: list[NotebookNode], notebook: NotebookNode) -> list[str]:
    """The numbers of the notebook's equations that the chosen cells cite, and do not have."""
    text = "\n\n".join(cell.source for cell in chosen if cell.cell_type == "markdown")
    cited = set(_CITATION.findall(text))
    return sorted((cited & _numbers(notebook.cells)) - _numbers(chosen))


def _numbers(cells: Iterable[NotebookNode]) -> set[str]:
    return {tag for formula in _formulas(cells) for tag in _TAG.findall(formula)}


def _formulas(cells: Iterable[NotebookNode]) -> Iterator[str]:
    for cell in cells:
        if cell.cell_type == "markdown":
            yield from lift(cell.source)[1]


def _lines(body: str) -> list[str]:
    """The lines of an environment. Those of a matrix inside it do not count."""
    lines, start, depth = [], 0, 0
    for token in _NESTING.finditer(body):
        if token[0] in ("{", r"\begin"):
            depth += 1
        elif token[0] in ("}", r"\end"):
            depth -= 1
        elif token[0] == r"\\" and depth == 0:
            lines.append(body[start : token.start()])
            start = token.end()
    return [*lines, body[start:]]


def _resolve_references(cell: NotebookNode, known: dict[str, str]) -> list[str]:
    unknown = []

    def words(reference: re.Match[str]) -> str:
        command, label = reference.groups()
        if label not in known:
            unknown.append(label)
        number = known.get(label, "???")
        return f"({number})" if command == "eqref" else number

    def in_formula(formula: str) -> str:
        return _REFERENCE.sub(lambda reference: rf"\textrm{{{words(reference)}}}", formula)

    cell.source = outside_code(_REFERENCE, words, replace_formulas(cell.source, in_formula))
    return unknown
