"""One cell of a lesson that has run, as HTML. Handouts, slides and problem sheets are all made of these."""

import re
from collections.abc import Collection
from html import escape
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from bs4.element import AttributeValueList
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ...checking.grade_calls import is_only_checks
from ..editions import cell_name, has_tag, without_markers
from ..private import ANSWER_CODE, ANSWER_TEXT, is_solution, without_blocks
from .outputs import outputs_html, reels
from .prose import embed_images, link_pages, linked_files, markdown

_DEMO = re.compile(r"show\.\w+\([^\n]*\)")
_BLANK = r"[\w, ]+ = \.\.\.[., ]*(?:#.*)?"  # as in "gain = ..."
_BLANK_ANSWER = re.compile(rf"(?:\s*(?:#.*|{_BLANK})$)+\s*", re.MULTILINE)
_ANSWER_SUMMARIES = ("Answer", "Check your answer")


def cell_html(
    cell: NotebookNode, path: Path, pages: Collection[str], on_slide: bool = False
) -> BeautifulSoup:
    """Empty for a cell that serves only in the notebook. Prints a line for whatever a page cannot show."""
    if _is_for_the_notebook(cell):
        return BeautifulSoup("", "html.parser")
    if cell.cell_type == "markdown":
        html = _text(cell)
    elif cell.cell_type == "code":
        html = _code(cell, on_slide)
    else:
        html = BeautifulSoup(f"<pre>{escape(cell.source)}</pre>", "html.parser")
    embed_images(html, path.parent, cell.get("attachments") or {})
    link_pages(html, pages)
    remarks = [note.get_text() for note in html.select(".omitted")]
    remarks += [f"It links to '{file}'. Put that file with the page." for file in linked_files(html)]
    for remark in dict.fromkeys(remarks):
        print(f"      {cell_name(path, cell)}: {remark}")
    return html


def _is_for_the_notebook(cell: NotebookNode) -> bool:
    source = without_markers(cell.source).strip()
    if has_tag(cell, "notebook-only") or (has_tag(cell, "setup") and not has_tag(cell, "given")):
        return True
    if cell.cell_type != "code":
        return source in ("", ANSWER_TEXT)
    has_blank = "= ..." in source or ANSWER_CODE in source
    return is_only_checks(source) or (has_blank and bool(_BLANK_ANSWER.fullmatch(source)))


def _text(cell: NotebookNode) -> BeautifulSoup:
    html = markdown(without_markers(cell.source))
    classes = ["prose", "question"] if has_tag(cell, "question") else ["prose"]
    html.select("div")[0]["class"] = AttributeValueList(classes)
    for aside in html.select(".notebook-only"):
        aside.extract()
    for fold in html.select("details:not(details details)"):
        if is_answer(fold, cell):
            fold["class"] = "answer"
    if is_solution(cell) and not html.find(("details", "h1", "h2", "h3")) and _is_all_solution(cell):
        return _folded(str(html), "Solution")
    return html


def is_answer(fold: Tag, cell: NotebookNode) -> bool:
    """Whether this `<details>` block of the cell gives an answer away."""
    summary = fold.summary.get_text().strip() if fold.summary else ""
    holds_answers = has_tag(cell, "question") or has_tag(cell, "self-check")
    return summary in _ANSWER_SUMMARIES or (holds_answers and not summary.startswith("Hint"))


def _is_all_solution(cell: NotebookNode) -> bool:
    rest, blocks = without_blocks(cell.source, solution_stub="")
    return not blocks or not rest.strip()


def _folded(html: str, summary: str) -> BeautifulSoup:
    return BeautifulSoup(f"<details><summary>{summary}</summary>{html}</details>", "html.parser")


def _code(cell: NotebookNode, on_slide: bool) -> BeautifulSoup:
    source = without_markers(cell.source).strip()
    if is_solution(cell):
        source = re.sub(rf"(?m)^{_BLANK}\n", "", source)
    html = outputs_html(cell)
    if source and not _DEMO.fullmatch(source) and not (on_slide and reels(cell)):
        html = highlight(source, PythonLexer(), HtmlFormatter()) + html
    return _folded(html, "Solution in code") if is_solution(cell) else BeautifulSoup(html, "html.parser")
