"""What a code cell displayed, as HTML."""

import base64
import re
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup
from nbformat import NotebookNode

from ...player.reel import MIME_TYPE
from .execute import without_colors
from .prose import clean, markdown
from .templates import render


def outputs_html(cell: NotebookNode) -> str:
    return "".join(_output(output, cell.metadata.get("alt", "")) for output in _joined(cell.outputs))


def shows_player(cell: NotebookNode) -> bool:
    return any(MIME_TYPE in output.get("data", {}) for output in cell.outputs)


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
            picture = Markup('<p><img class="plot" src="data:{};base64,{}" alt="{}"></p>')
            return str(picture.format(kind, encoded, alt or "The plot that the code above draws"))
    if "text/html" in data:
        html = re.sub(r"<(style|script)\b.*?</\1>", "", data["text/html"], flags=re.DOTALL)
        return f'<div class="output">{clean(html)}</div>'
    if words := data.get("text/markdown") or data.get("text/latex"):
        return f'<div class="prose">{markdown(words)}</div>'
    text = f"{output['ename']}: {output['evalue']}" if "ename" in output else output.get("text")
    text = without_colors(text or data.get("text/plain", "")).rstrip()
    return str(Markup('<pre class="output">{}</pre>').format(text)) if text else ""
