"""Choose the lessons, build all their pages, and only then replace the earlier ones."""

import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from ...errors import RiccatiError
from ..editions import lesson_files, read_lesson
from .article import article
from .execute import execute_all
from .prose import markdown
from .slides import slides
from .templates import render

INDEX = "index.html"
MAILABLE_BYTES = 10_000_000


@dataclass(frozen=True)
class Entry:
    """What the index and the links to the previous and next lesson say of a page."""

    file: str
    title: str
    opening: str


def build_handouts(
    source: Path, folder: Path, solutions: bool, lesson: str | None = None, form: str = "handout"
) -> None:
    paths = _chosen(lesson_files(source), lesson)
    notebooks = {path: read_lesson(path, solutions) for path in paths}
    new = {path: _entry(path, notebook) for path, notebook in notebooks.items()}
    entries = _earlier_pages(folder, {entry.file for entry in new.values()})
    entries |= {entry.file: entry for entry in new.values()}
    course = [entries[file] for file in sorted(entries)]

    print("Running the lessons and drawing their pictures. For the whole course this takes a few minutes.")
    for count, path in enumerate(execute_all(notebooks), 1):
        print(f"[{count}/{len(paths)}] {path.name}", flush=True)
    pages = {}
    for path in paths:
        if form == "slides":
            show = slides(notebooks[path], path, entries, solutions)
            pages[new[path].file] = render("slides.html", entry=new[path], slides=show)
            continue
        body, entry = article(notebooks[path], path, entries), new[path]
        place = course.index(entry)
        title = body.find("h1")
        pages[entry.file] = render(
            "lesson.html",
            entry=entry,
            heading=title.extract().decode_contents() if title else None,
            contents=[(heading["id"], heading.get_text()) for heading in body.select("h2")],
            body=str(body),
            previous=course[place - 1] if place else None,
            following=course[place + 1] if place + 1 < len(course) else None,
            solutions=solutions,
        )
        if (size := len(pages[entry.file].encode())) > MAILABLE_BYTES:
            print(f"      This page has {size / 1e6:.1f} MB, which may be too much for e-mail.")
    _write(pages | {INDEX: render("index.html", course=course)}, folder)
    print(f"Done. Open {folder / INDEX}")


def _chosen(paths: list[Path], lesson: str | None) -> list[Path]:
    def names(path: Path) -> set[str]:
        number, _, topic = path.stem.partition("_")
        return {path.name, path.stem, number, number.lstrip("0") or "0", topic or path.stem}

    if not (chosen := [path for path in paths if lesson is None or lesson in names(path)]):
        raise RiccatiError(
            f"There is no lesson '{lesson}'. Choose from: {', '.join(path.stem for path in paths)}."
        )
    if any(path.stem.lower() == "index" for path in chosen):
        raise RiccatiError(f"A lesson cannot be called index.ipynb: {INDEX} lists the lessons. Rename it.")
    return chosen


def _entry(path: Path, notebook: NotebookNode) -> Entry:
    first = markdown(next((cell.source for cell in notebook.cells if cell.cell_type == "markdown"), ""))
    title, paragraph = first.find("h1"), first.find("p")
    opening = paragraph.get_text()[:1000] if paragraph else ""
    return Entry(f"{path.stem}.html", title.get_text() if title else path.stem, opening)


def _earlier_pages(folder: Path, replaced: set[str]) -> dict[str, Entry]:
    """The handouts that the folder already has. A page of someone else's is never replaced."""
    entries = {}
    for path in folder.glob("*.html"):
        with path.open(encoding="utf-8", errors="replace") as file:
            head = BeautifulSoup(re.split("<style", file.read(8000))[0], "html.parser")
        meta = {tag.get("name"): str(tag.get("content")) for tag in head.select("meta")}
        if meta.get("generator") != "riccati-lesson":
            if path.name.lower() in {name.lower() for name in (*replaced, INDEX)}:
                raise RiccatiError(
                    f"'{path}' is not a handout, and would be replaced. Choose another folder."
                )
        elif path.name != INDEX and head.title:
            entries[path.name] = Entry(path.name, head.title.get_text(), meta.get("description", ""))
    return entries


def _write(pages: dict[str, str], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".building-") as scratch:
        for name, page in pages.items():
            Path(scratch, name).write_text(page, encoding="utf-8", newline="\n")
        for name in pages:
            Path(scratch, name).replace(folder / name)
