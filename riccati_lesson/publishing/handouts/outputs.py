"""What a code cell displayed, as HTML."""

import base64
import json
import re
from collections.abc import Mapping
from typing import Any
from xml.etree import ElementTree

from markupsafe import Markup
from nbformat import NotebookNode

from ...player.reel import MIME_TYPE
from .prose import clean, markdown, omission
from .templates import render

OMITTED = "application/vnd.riccati-lesson.omitted"  # an output that says what cannot be shown in its place
_PICTURES = ("image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp")
_ANIMATION_FRAME = re.compile(r'frames\[\d+\] = "data:(image/[\w+]+);base64,([^"]*)"')  # in to_jshtml()
_SCRIPT = re.compile(r"(?is)<script\b.*?</script>")
_SVG = re.compile(r"(?is)<svg\b.*?</svg>")
_NAME_OF_AN_OBJECT = re.compile(r"<[\w.]+ (?:object|(?:object )?at 0x\w+)>")
_NEEDS_JUPYTER = "The notebook has an interactive output here, which this page cannot show."


def outputs_html(cell: NotebookNode) -> str:
    alt = cell.metadata.get("alt") or "The plot that the code above draws"
    return "".join(_output(output, alt) for output in _joined(cell.outputs))


def reels(cell: NotebookNode) -> list[dict[str, Any]]:
    """The data of each player that a cell shows."""
    bundles = (output.get("data", {}) for output in cell.get("outputs", []))
    return [bundle[MIME_TYPE] for bundle in bundles if MIME_TYPE in bundle]


def without_colors(text: str) -> str:
    return re.sub(r"\x1b\[[0-9;]*[A-Za-z]", "", text)


def _joined(outputs: list[Any]) -> list[Any]:
    """The outputs, with printed text that arrived in pieces put together again."""
    joined: list[Any] = []
    for output in outputs:
        if "text" in output and joined and "text" in joined[-1]:
            output = {"text": joined.pop()["text"] + output["text"]}
        joined.append(output)
    return joined


def _output(output: Mapping[str, Any], alt: str) -> str:
    if "ename" in output:
        return _text(f"{output['ename']}: {output['evalue']}")
    if "text" in output:
        return _text(output["text"])
    data = output.get("data", {})
    if reel := data.get(MIME_TYPE):
        return render("player.html", reel=reel) if "packed" in reel else ""  # else it awaits a student's code
    if OMITTED in data:
        return omission(data[OMITTED])
    for kind in _PICTURES:
        if kind in data:
            encoded = _base64(data[kind]) if "svg" in kind else data[kind]
            return _picture(kind, encoded, alt, output.get("metadata", {}).get(kind, {}).get("width"))
    if "text/html" in data:
        return _html(data["text/html"], alt)
    if words := data.get("text/markdown") or data.get("text/latex"):
        return f'<div class="prose">{markdown(words)}</div>'
    if "application/json" in data:
        return _text(json.dumps(data["application/json"], indent=2, ensure_ascii=False))
    text = data.get("text/plain", "")
    if data.keys() - {"text/plain"} and (not text or _NAME_OF_AN_OBJECT.fullmatch(text)):
        return omission(
            f"The notebook has an output of the type {min(data)} here, which this page cannot show."
        )
    return _text(text)


def _html(html: str, alt: str) -> str:
    if frames := _ANIMATION_FRAME.findall(html):
        kind, encoded = frames[-1]
        note = omission("This is the last frame of an animation, which plays in the notebook.")
        return _picture(kind, encoded.replace("\\", ""), alt) + note
    html, scripts = _SCRIPT.subn("", html)
    shown = clean(_SVG.sub(lambda svg: _drawing(svg[0], alt), html), typed=False)
    note = omission(_NEEDS_JUPYTER) if scripts else ""
    if not shown.get_text().strip() and not shown.find("img"):
        return note
    return f'<div class="output typeset">{shown}</div>{note}'


def _drawing(svg: str, alt: str) -> str:
    """As a picture, an SVG element runs no script. It must then be XML, with its namespace."""
    try:
        ElementTree.fromstring(svg)
    except ElementTree.ParseError:
        return svg  # it will get a note
    if "xmlns=" not in svg:
        svg = svg.replace("<svg", '<svg xmlns="http://www.w3.org/2000/svg"', 1)
    return _picture("image/svg+xml", _base64(svg), alt)


def _picture(kind: str, encoded: str, alt: str, width: object = None) -> str:
    size = Markup(' width="{}"').format(width) if width else ""
    picture = Markup('<p><img class="plot" src="data:{};base64,{}" alt="{}"{}></p>')
    return str(picture.format(kind, "".join(encoded.split()), alt, size))


def _text(text: str) -> str:
    """Of a line that was written over, as by a progress bar, only the last state is left."""
    text = re.sub(r"(?m)^.*\r(?=[^\r\n])", "", without_colors(text)).rstrip()
    return str(Markup('<pre class="output">{}</pre>').format(text)) if text else ""


def _base64(text: str) -> str:
    return base64.b64encode(text.encode()).decode("ascii")
