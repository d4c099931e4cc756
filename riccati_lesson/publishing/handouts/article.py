"""The cells of a lesson that has run, set as the body of a handout."""

from collections.abc import Collection
from pathlib import Path

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from ..editions import has_heading, has_tag
from .cells import cell_html


def article(notebook: NotebookNode, path: Path, pages: Collection[str]) -> BeautifulSoup:
    """An exercise is boxed with the cells that follow it, up to the next heading."""
    soup = BeautifulSoup("", "html.parser")
    box = None
    for cell in notebook.cells:
        if has_tag(cell, "exercise"):
            soup.append(box := soup.new_tag("section", attrs={"class": "exercise"}))
        elif has_heading(cell):
            box = None
        (soup if box is None else box).extend(list(cell_html(cell, path, pages).contents))
    return soup
