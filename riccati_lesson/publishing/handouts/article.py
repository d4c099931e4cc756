"""The cells of a lesson that has run, set as the body of a handout or a problem sheet."""

import copy
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from bs4 import BeautifulSoup, Tag
from nbformat import NotebookNode

from ..editions import has_heading, has_tag
from ..private import is_speakers_note
from .cells import cell_html


@dataclass(frozen=True)
class Answer:
    """What a fold gives away, for the end of a printed page."""

    title: str
    html: str


def article(cells: Iterable[NotebookNode], path: Path, pages: Collection[str]) -> BeautifulSoup:
    """An exercise is boxed with the cells that follow it, up to the next heading."""
    soup = BeautifulSoup("", "html.parser")
    box = None
    for cell in cells:
        if has_tag(cell, "exercise"):
            soup.append(box := soup.new_tag("section", attrs={"class": "exercise"}))
        elif has_heading(cell):
            box = None
        parts = list(cell_html(cell, path, pages).contents)
        if is_speakers_note(cell) and parts:
            note = soup.new_tag("div", attrs={"class": "speaker-notes"})
            note.extend(parts)
            parts = [note]
        (soup if box is None else box).extend(parts)
    return soup


def answers_for_the_end(body: BeautifulSoup) -> list[Answer]:
    """Paper cannot fold. So a number is printed in place of each answer, and the answers at the end."""
    answers = []
    for number, fold in enumerate(body.select("details.answer"), 1):
        pointer = body.new_tag("p", attrs={"class": "answer-pointer"})
        pointer.string = f"Answer {number} is at the end."
        fold.insert_after(pointer)
        answers.append(Answer(_asked_in(fold), _contents(fold)))
    return answers


def _asked_in(fold: Tag) -> str:
    heading = fold.find_previous(("h1", "h2", "h3"))
    words = heading.get_text() if heading else ""
    return f"Question in “{words}”" if words and fold.find_parent(class_="question") else words


def _contents(fold: Tag) -> str:
    twin = copy.copy(fold)
    for summary in twin.select(":scope > summary"):
        summary.extract()
    for named in twin.select("[id]"):
        del named["id"]
    return twin.decode_contents()
