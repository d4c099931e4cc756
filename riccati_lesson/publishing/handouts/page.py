"""A lesson that has run, as one whole page: a handout, a slide show or a problem sheet."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from ..editions import read_lesson
from .article import answers_for_the_end, article
from .download import student_download
from .entries import Entry
from .equations import cited_but_absent
from .sheet import remove_answers, sheet_cells
from .slides import slides
from .templates import render


def page(entry: Entry, notebook: NotebookNode, path: Path, pages: Collection[str]) -> str:
    """Links to other lessons lead to those in `pages`. The site fills in its title and the neighbors."""
    offered = read_lesson(path, solutions=False)
    if entry.form == "exercises":
        remove_answers(offered)
    shared = {"entry": entry, "download": student_download(offered, path)}
    if entry.form == "slides":
        return render("slides.html", slides=slides(notebook, path, pages), **shared)
    if entry.form == "exercises":
        cells = sheet_cells(notebook)
        for number in cited_but_absent(cells, notebook):
            print(f"      The sheet cites equation ({number}), but lacks it. Tag its cell with 'given'.")
        body = article(cells, path, pages=())  # the other sheets lack what a link refers to
        _set_answers(body, entry.solutions)
    else:
        body = article(notebook.cells, path, pages)
    uses_our_names = any("import riccati_lesson as rl" in cell.source for cell in notebook.cells)
    return render("lesson.html", uses_our_names=uses_our_names, **_parts(body, entry), **shared)


def _set_answers(body: BeautifulSoup, is_key: bool) -> None:
    """A problem sheet has no answer. Its key has every fold open."""
    if is_key:
        for fold in body.select("details"):
            fold["open"] = ""
    else:
        for fold in body.select("details.answer"):
            fold.extract()


def _parts(body: BeautifulSoup, entry: Entry) -> dict[str, Any]:
    if exercise := body.select_one(".exercise"):
        exercise.insert_before(BeautifulSoup(render("where_to_answer.html"), "html.parser"))
    answers = [] if entry.solutions else answers_for_the_end(body)
    title = body.find("h1")
    is_title = title is not None and title.get_text() == entry.title
    return {
        "heading": title.extract().decode_contents() if title and is_title else None,
        "contents": [(heading["id"], heading.get_text()) for heading in body.select("h2[id]")],
        "body": str(body),
        "answers": answers,
    }
