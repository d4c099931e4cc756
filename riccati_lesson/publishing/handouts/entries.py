"""What the index and the neighbors say of a page. Each page carries its entry, for later builds to read."""

import base64
import gzip
import hashlib
import json
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from ...player.reel import opening_picture
from ..editions import START_PAGE, bundled_lessons
from ..private import is_solution
from .outputs import reels
from .prose import markdown

_FIRST, _LAST = "lecture.html", "glossary.html"
_RECORD = re.compile(r'<script type="application/json" id="entry">(.*?)</script>')
_OPENING_LETTERS = 1000


@dataclass
class Entry:
    file: str
    title: str
    opening: str = ""
    form: str = "handout"
    solutions: bool = False
    source: str = ""  # see source_key. The first release recorded none
    picture: str = ""  # a data: URL
    macros: list[str] = field(default_factory=list)
    routes: dict[str, str] = field(default_factory=dict)  # on the start page: {"Six classes": "1 to 6"}

    def place(self) -> tuple[bool, bool, str]:
        return self.file != _FIRST, self.file == _LAST, self.file

    def is_on_route(self, lessons: str) -> bool:
        """`lessons` is as the start page writes it: "1, 2, 9" or "1 to 6"."""
        number = re.match(r"\d+", self.file)
        spans = re.findall(r"(\d+)(?:\s*(?:to|-|–)\s*(\d+))?", lessons)
        return bool(number and any(int(a) <= int(number[0]) <= int(b or a) for a, b in spans))


def page_name(path: Path) -> str:
    return f"{path.stem}.html"


def source_key(folder: Path) -> str:
    """Tells one folder of notebooks from another, without putting its name on a public page."""
    if folder.resolve() == bundled_lessons():
        return "course"
    return hashlib.sha256(bytes(folder.resolve())).hexdigest()[:12]


def describe(path: Path, notebook: NotebookNode) -> Entry:
    """The entry of a notebook that has run."""
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    first = markdown("\n\n".join(texts[:2]))
    title = first.find("h1")
    paragraph = title.find_next("p") if title else first.find("p")
    opening = paragraph.get_text()[:_OPENING_LETTERS] if paragraph else ""
    return Entry(
        page_name(path),
        title.get_text() if title else path.stem,
        re.sub("[,:]$", ".", opening),  # it may lead into a formula
        source=source_key(path.parent),
        picture=_first_picture(notebook),
        routes=_routes(markdown("\n\n".join(texts))) if path.name == START_PAGE else {},
    )


def recorded_entry(file: str, page: str) -> Entry | None:
    """The entry of a page that an earlier build wrote, or None if the page is someone else's."""
    head = page.partition("<style")[0]
    if '<meta name="generator" content="riccati-lesson">' not in head:
        return None
    if record := _RECORD.search(head):
        with suppress(ValueError, TypeError):  # spoilt, or from a later version
            return Entry(**json.loads(record[1]) | {"file": file})
    soup = BeautifulSoup(head, "html.parser")  # all that a page of the first release has
    description = soup.select_one("meta[name=description]")
    return Entry(
        file,
        soup.title.get_text() if soup.title else file,
        str(description["content"]) if description else "",
        solutions=" · with solutions</p>" in page,
    )


def _first_picture(notebook: NotebookNode) -> str:
    for cell in notebook.cells:
        if cell.cell_type != "code" or is_solution(cell):
            continue
        for reel in reels(cell):
            if "packed" in reel:
                return _last_frame(reel["packed"])
        for output in cell.outputs:
            if png := output.get("data", {}).get("image/png"):
                return f"data:image/png;base64,{png.strip()}"
    return ""


def _last_frame(packed: str) -> str:
    """A player's first frame shows little, since it must not give a prediction away."""
    return opening_picture(json.loads(gzip.decompress(base64.b64decode(packed))), -1)


def _routes(start_page: BeautifulSoup) -> dict[str, str]:
    """From the table whose first two columns are Classes and Lessons."""
    for table in start_page.select("table"):
        rows = [[cell.get_text().strip() for cell in row.select("th, td")] for row in table.select("tr")]
        if rows and rows[0][:2] == ["Classes", "Lessons"]:
            return {_classes(count): lessons for count, lessons, *_ in rows[1:]}
    return {}


def _classes(count: str) -> str:
    return "One class" if count in ("One", "1") else f"{count} classes"
