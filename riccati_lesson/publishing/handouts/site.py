"""The folder of pages: what it holds from earlier builds, its index, and the links from page to page."""

import re
from collections.abc import Collection, Mapping
from pathlib import Path

from ...errors import RiccatiError
from ..files import new_draft
from .entries import Entry, recorded_entry
from .templates import render

INDEX = "index.html"
TITLE = "Riccati lessons"
_NEIGHBORS = re.compile(r'(?s)<nav class="neighbors.*?</nav>')
_LINK_TO_INDEX = re.compile(r'(?<=<p class="series">)<a href="index.html">.*?</a>')


class Site:
    def __init__(self, folder: Path, new_files: Collection[str], title: str | None) -> None:
        """Reads the folder. A page of someone else's is never replaced, and an earlier title stays."""
        self.folder, self.title = folder, title or TITLE
        self.entries: dict[str, Entry] = {}
        self._pages: dict[str, str] = {}
        self._changed: set[str] = set()
        self._stale: list[str] = []
        wanted = {file.lower() for file in (*new_files, INDEX)}
        for path in sorted(folder.glob("*.html")):
            page = path.read_text(encoding="utf-8", errors="replace")
            entry = recorded_entry(path.name, page)
            if entry is None:
                if path.name.lower() in wanted:
                    raise RiccatiError(
                        f"'{path}' is not a handout, and would be replaced. Choose another folder."
                    )
            elif path.name == INDEX:
                self.title = title or entry.title
            elif path.name not in new_files:
                self.entries[path.name], self._pages[path.name] = entry, page

    def add(self, entry: Entry, page: str) -> None:
        self.entries[entry.file], self._pages[entry.file] = entry, page
        self._changed.add(entry.file)

    def remove(self, file: str) -> None:
        del self.entries[file], self._pages[file]
        self._stale.append(file)

    def write(self) -> None:
        course = sorted(self.entries.values(), key=Entry.place)
        pages = {}
        for previous, entry, following in zip([None, *course], course, [*course[1:], None], strict=False):
            page = self._linked(self._pages[entry.file], previous, following)
            if entry.file in self._changed or page != self._pages[entry.file]:
                pages[entry.file] = page
        routes = {name: lessons for entry in course for name, lessons in entry.routes.items()}
        macros = [macro for entry in course for macro in entry.macros]
        index = Entry(INDEX, self.title, macros=macros)
        pages[INDEX] = render("index.html", entry=index, course=course, routes=routes)
        self._replace(pages)

    def _linked(self, page: str, previous: Entry | None, following: Entry | None) -> str:
        neighbors = render("neighbors.html", previous=previous, following=following)
        home = render("home.html", title=self.title)
        page = _NEIGHBORS.sub(lambda _: neighbors, page, count=1)
        return _LINK_TO_INDEX.sub(lambda _: home, page, count=1)

    def _replace(self, pages: Mapping[str, str]) -> None:
        """All are written before any takes its place. A draft lies in the folder itself, because on Windows
        a file keeps the owner-only access of a temporary folder that it is moved out of."""
        self.folder.mkdir(parents=True, exist_ok=True)
        drafts = {file: new_draft(self.folder) for file in pages}
        try:
            for file, draft in drafts.items():
                draft.write_text(pages[file], encoding="utf-8", newline="\n")
            for file in self._stale:
                (self.folder / file).unlink(missing_ok=True)
            for file, draft in drafts.items():
                draft.replace(self.folder / file)
        finally:
            for draft in drafts.values():
                draft.unlink(missing_ok=True)
