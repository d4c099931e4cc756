"""One cell of a lesson that has run, as HTML. Handouts, slides and problem sheets are all made of these."""

import re
from collections.abc import Collection
from pathlib import Path

from bs4 import BeautifulSoup
from bs4.element import AttributeValueList
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ...checking.grade_calls import is_only_checks
from ...errors import RiccatiError
from ..editions import cell_name, has_tag, is_solution, without_markers
from .outputs import outputs_html, shows_player
from .prose import embed_images, link_pages, markdown

_DEMO = re.compile(r"show\.\w+\([^\n]*\)")
_BLANK = r"[\w, ]+ = \.\.\.[., ]*(?:#.*)?"  # as in "gain = ..."
_BLANK_ANSWER = re.compile(rf"(?:\s*(?:#.*|{_BLANK})$)+\s*", re.MULTILINE)
_ROOM_FOR_AN_ANSWER = "*Your answer here.*"


def slide_type(cell: NotebookNode) -> str:
    return str((cell.metadata.get("slideshow") or {}).get("slide_type"))


def cell_html(
    cell: NotebookNode, path: Path, pages: Collection[str], on_slide: bool = False
) -> BeautifulSoup:
    """Empty for a cell that serves only in the notebook. Links to lessons lead to those in `pages`."""
    if _is_for_the_notebook(cell):
        return BeautifulSoup("", "html.parser")
    html = _text(cell) if cell.cell_type == "markdown" else _code(cell, on_slide)
    try:
        embed_images(html, path.parent, cell.get("attachments", {}))
    except RiccatiError as error:
        raise RiccatiError(f"{cell_name(path, cell)}: {error}") from None
    link_pages(html, pages)
    return html


def _is_for_the_notebook(cell: NotebookNode) -> bool:
    source = without_markers(cell.source).strip()
    if cell.cell_type == "raw" or has_tag(cell, "setup") or has_tag(cell, "notebook-only"):
        return True
    if cell.cell_type == "markdown":
        return source == _ROOM_FOR_AN_ANSWER
    return is_only_checks(source) or ("= ..." in source and bool(_BLANK_ANSWER.fullmatch(source)))


def _text(cell: NotebookNode) -> BeautifulSoup:
    html = markdown(without_markers(cell.source))
    html.select("div")[0]["class"] = AttributeValueList(
        ["prose", "question"] if has_tag(cell, "question") else ["prose"]
    )
    for aside in html.select(".notebook-only"):
        aside.extract()
    return html


def _code(cell: NotebookNode, on_slide: bool) -> BeautifulSoup:
    source = without_markers(cell.source).strip()
    if is_solution(cell):
        source = re.sub(rf"(?m)^{_BLANK}\n", "", source)
    html = outputs_html(cell)
    if source and not _DEMO.fullmatch(source) and not (on_slide and shows_player(cell)):
        html = highlight(source, PythonLexer(), HtmlFormatter()) + html
    if is_solution(cell):
        html = f"<details><summary>Solution in code</summary>{html}</details>"
    return BeautifulSoup(html, "html.parser")
