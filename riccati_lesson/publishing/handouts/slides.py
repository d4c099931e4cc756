"""The cells of a lesson that has run, dealt onto slides."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode

from .cells import cell_html

_STARTS = ("slide", "subslide")
_HEADINGS = ("h1", "h2", "h3")
# For a notebook without slide types: rough measures of a slide, in lines of text.
_LINES_ON_A_SLIDE = 15
_LETTERS_IN_A_LINE = 85
_LINES_OF_A_PICTURE = 11


@dataclass
class Slide:
    parts: list[Tag] = field(default_factory=list)
    notes: list[Tag] = field(default_factory=list)


def slides(notebook: NotebookNode, path: Path, pages: Collection[str]) -> list[Slide]:
    """A slide is a `slide` cell with what follows it. If there is none, headings and full slides decide."""
    has_types = any(_slide_type(cell) in _STARTS for cell in notebook.cells)
    show = [Slide()]
    for cell in notebook.cells:
        kind = _slide_type(cell)
        if kind == "skip":
            continue
        if kind in _STARTS and show[-1].parts:
            show.append(Slide())
        html = cell_html(cell, path, pages, on_slide=True)
        if not html.get_text().strip() and not html.find("img"):
            continue
        if kind == "notes":
            show[-1].notes.append(html)
        elif has_types:
            show[-1].parts.append(html)
        else:
            _deal(html, show)
    if len(show) > 1 and not show[-1].parts:
        unshown = show.pop()
        show[-1].notes += unshown.notes
    return show


def _slide_type(cell: NotebookNode) -> str:
    return str((cell.metadata.get("slideshow") or {}).get("slide_type"))


def _deal(html: BeautifulSoup, show: list[Slide]) -> None:
    for block in _blocks(html):
        parts = show[-1].parts
        only_headings = all(part.find(_HEADINGS) for part in parts)
        is_full = sum(map(_lines, [*parts, block])) > _LINES_ON_A_SLIDE
        if not only_headings and (is_full or block.find(_HEADINGS)):
            show.append(Slide())
        show[-1].parts.append(block)


def _blocks(html: BeautifulSoup) -> list[Tag]:
    """Text may be divided between paragraphs. A question stays whole, and code stays with its output."""
    text, *others = html.find_all(True, recursive=False)
    has_loose_words = any(words.strip() for words in text.find_all(string=True, recursive=False))
    if others or has_loose_words or text.get_attribute_list("class") != ["prose"]:
        return [html]
    return [
        block.wrap(html.new_tag("div", attrs={"class": "prose"}))
        for block in text.find_all(True, recursive=False)
        if block.name != "hr"
    ]


def _lines(block: Tag) -> float:
    lines = [line for line in block.get_text().splitlines() if line.strip()]
    pictures = len(block.select("figure, img:not(figure img)"))
    return sum(1 + len(line) / _LETTERS_IN_A_LINE for line in lines) + pictures * _LINES_OF_A_PICTURE
