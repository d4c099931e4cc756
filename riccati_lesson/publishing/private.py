"""What a lecturer has marked as not for students, and a cell without it. The marks are nbgrader's."""

import re
from typing import Any
from urllib.parse import unquote

import nbformat
from nbformat import NotebookNode

from ..errors import RiccatiError

SOLUTION, NOTE = "solution", "speaker's note"
_BLOCKS = {"SOLUTION": SOLUTION, "HIDDEN TESTS": "hidden test", "MARK SCHEME": "mark scheme"}
KINDS = (*_BLOCKS.values(), NOTE)
ANSWER_TEXT, ANSWER_CODE = "*Your answer here.*", "# Your answer here"

MARKER = re.compile(rf"\W*(?P<edge>BEGIN|END) (?P<block>{'|'.join(_BLOCKS)})\W*")
_BLOCK_NAME = "(?:SOLUTION|HIDDEN[ _]+TEST|MARK[ _]+SCHEME)"
_MISSPELT_MARKER = re.compile(rf"(?:BEGIN|END)[ _]+{_BLOCK_NAME}|^\W*(?i:(?:begin|end) +{_BLOCK_NAME}s?)\W*$")
_SOLUTION_TAGS = ("solution", "solutions")
_KEPT_METADATA = ("tags", "slideshow", "alt")


def is_solution(cell: NotebookNode) -> bool:
    """Whether the cell is a solution or holds one, by its markers, its tags or nbgrader's metadata."""
    return _has_solution_block(cell.source) or has_solution_tag(cell) or is_nbgrader_answer(cell)


def has_solution_tag(cell: NotebookNode) -> bool:
    return any(str(tag).lower() in _SOLUTION_TAGS for tag in cell.metadata.get("tags") or [])


def is_nbgrader_answer(cell: NotebookNode) -> bool:
    return bool(_setting(cell, "nbgrader", "solution"))


def is_speakers_note(cell: NotebookNode) -> bool:
    return _setting(cell, "slideshow", "slide_type") == "notes"


def remove_private(cell: NotebookNode) -> list[str]:
    """Make the cell fit for a student, and return the kind of each thing that went. It may end up empty."""
    is_code = cell.cell_type == "code"
    solution_stub = ANSWER_CODE if is_code else ANSWER_TEXT if is_nbgrader_answer(cell) else ""
    # Markers are checked in every cell: a block that is left open may be meant to go on in the next.
    source, removed = without_blocks(cell.source, solution_stub)
    if is_speakers_note(cell):
        source, removed = "", [NOTE]
    elif is_solution(cell) and SOLUTION not in removed:  # as in nbgrader, no markers means the whole cell
        source, removed = solution_stub, [SOLUTION, *removed]
    cell.source = source

    metadata = {key: cell.metadata[key] for key in _KEPT_METADATA if key in cell.metadata}
    if "tags" in metadata:
        dropped = (*_SOLUTION_TAGS, "nbval-check-output")
        metadata["tags"] = [tag for tag in metadata["tags"] or [] if str(tag).lower() not in dropped]
    if removed:
        metadata.pop("alt", None)  # it describes what the solution draws
    cell.metadata = nbformat.from_dict(metadata)
    if is_code:
        cell.outputs, cell.execution_count = [], None
    if "attachments" in cell:
        files = cell.attachments or {}
        cell.attachments = {name: file for name, file in files.items() if _shows_attachment(source, name)}
    return removed


def without_blocks(source: str, solution_stub: str) -> tuple[str, list[str]]:
    """The text with the stub for each solution and nothing for other blocks, and the kind of each block."""
    lines: list[str] = []
    removed: list[str] = []
    inside: list[str] = []
    for line in source.split("\n"):
        marker = MARKER.fullmatch(line)
        if marker is None:
            if _MISSPELT_MARKER.search(line):
                raise RiccatiError(
                    "write markers such as BEGIN SOLUTION and END HIDDEN TESTS in just those words, "
                    "in capitals, on lines of their own."
                )
            if not inside:
                lines.append(line)
            continue
        block = marker["block"]
        if marker["edge"] == "END" and inside[-1:] == [block]:
            inside.pop()
        elif marker["edge"] == "BEGIN" and block not in inside:
            if block == "SOLUTION" and not inside:
                lines += _stub_lines(solution_stub, indent=line.removesuffix(line.lstrip()))
            inside.append(block)
            removed.append(_BLOCKS[block])
        else:
            raise RiccatiError(f"BEGIN {block} and END {block} do not pair up.")
    if inside:
        raise RiccatiError(f"BEGIN {inside[-1]} has no END {inside[-1]}.")
    return "\n".join(lines), removed


def _stub_lines(stub: str, indent: str) -> list[str]:
    """Outside a function a stub must not raise, or Run All would stop there."""
    if stub == ANSWER_CODE and indent:
        return [f"{indent}# Your code here", f"{indent}raise NotImplementedError"]
    return stub.splitlines()


def _has_solution_block(source: str) -> bool:
    markers = map(MARKER.fullmatch, source.splitlines() if "SOLUTION" in source else [])
    return any(marker and marker["block"] == "SOLUTION" for marker in markers)


def _setting(cell: NotebookNode, program: str, name: str) -> Any:
    settings = cell.metadata.get(program)
    return settings.get(name) if isinstance(settings, dict) else None


def _shows_attachment(source: str, name: str) -> bool:
    return bool(re.search(rf"attachment:{re.escape(unquote(name))}(?![\w.-])", unquote(source)))
