"""The cells of a lesson that has run, set as the body of a handout."""

import base64
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from markupsafe import Markup
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ...errors import RiccatiError
from ...player.svg_frames import MIME_TYPE
from ..editions import cell_name, is_solution, without_markers
from .execute import without_colors
from .prose import clean, embed_images, link_pages, markdown
from .templates import render

_CHECK = re.compile(r"grade\(.*\)|progress\(\)", re.DOTALL)
_DEMO = re.compile(r"show\.\w+\([^\n]*\)")
_BLANK_ANSWER = re.compile(r"(?:\s*(?:#.*|[\w, ]+ = \.\.\.[., ]*(?:#.*)?)$)+\s*", re.MULTILINE)


def article(notebook: NotebookNode, path: Path, pages: Collection[str]) -> BeautifulSoup:
    """An exercise is boxed with the cells that follow it, up to the next heading."""
    soup = BeautifulSoup("", "html.parser")
    box = None
    for cell in notebook.cells:
        tags = cell.metadata.get("tags", [])
        if cell.cell_type == "raw" or {"setup", "answer", "notebook-only"} & set(tags):
            continue
        if cell.cell_type == "markdown":
            part = markdown(without_markers(cell.source))
            part.select("div")[0]["class"] = "prose"
            for aside in part.select(".notebook-only"):
                aside.extract()
            if "exercise" in tags:
                soup.append(box := soup.new_tag("section", attrs={"class": "exercise"}))
            elif part.select("h1, h2, h3") and not is_solution(cell):
                box = None
        else:
            part = BeautifulSoup(_code_cell(cell), "html.parser")
        try:
            embed_images(part, path.parent, cell.get("attachments", {}))
        except RiccatiError as error:
            raise RiccatiError(f"{cell_name(path, cell)}: {error}") from None
        (soup if box is None else box).extend(list(part.contents))
    link_pages(soup, pages)
    for heading in soup.select("h2, h3"):
        heading["id"] = heading.get_text().strip().replace(" ", "-")  # as in JupyterLab, so links carry over
    return soup


def _code_cell(cell: NotebookNode) -> str:
    """Checks and calls of demos belong to the notebook, so the handout leaves their code out."""
    source = without_markers(cell.source).strip()
    if _CHECK.fullmatch(source) or _BLANK_ANSWER.fullmatch(source):
        return ""
    if is_solution(cell):
        source = re.sub(r"^[\w, ]+ = \.\.\.[., ]*(?:#.*)?\n", "", source, flags=re.MULTILINE)
    code = "" if _DEMO.fullmatch(source) or not source else highlight(source, PythonLexer(), HtmlFormatter())
    html = code + "".join(_output(output, cell.metadata.get("alt", "")) for output in _joined(cell.outputs))
    return f"<details><summary>Solution in code</summary>{html}</details>" if is_solution(cell) else html


def _joined(outputs: list[Any]) -> list[Any]:
    """The outputs, with printed text that arrived in pieces put together again."""
    joined: list[Any] = []
    for output in outputs:
        if "text" in output and joined and "text" in joined[-1]:
            output = {"text": joined.pop()["text"] + output["text"]}
        joined.append(output)
    return joined


def _output(output: Mapping[str, Any], alt: str) -> str:
    data = output.get("data", {})
    if reel := data.get(MIME_TYPE):
        return render("player.html", reel=reel) if "packed" in reel else ""  # else it awaits a student's code
    if "application/vnd.jupyter.widget-view+json" in data:
        return '<p class="note">The controls of this widget work only in JupyterLab.</p>'
    for kind in ("image/svg+xml", "image/png", "image/jpeg"):
        if kind in data:
            encoded = base64.b64encode(data[kind].encode()).decode() if "svg" in kind else data[kind].strip()
            picture = Markup('<p><img src="data:{};base64,{}" alt="{}"></p>')
            return str(picture.format(kind, encoded, alt or "The plot that the code above draws"))
    if "text/html" in data:
        html = re.sub(r"<(style|script)\b.*?</\1>", "", data["text/html"], flags=re.DOTALL)
        return f'<div class="output">{clean(html)}</div>'
    if words := data.get("text/markdown") or data.get("text/latex"):
        return f'<div class="prose">{markdown(words)}</div>'
    text = f"{output['ename']}: {output['evalue']}" if "ename" in output else output.get("text")
    text = without_colors(text or data.get("text/plain", "")).rstrip()
    return str(Markup('<pre class="output">{}</pre>').format(text)) if text else ""
