"""The modules, data and pictures that go with a notebook: those that its edition uses, and no others."""

import glob
import posixpath
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from nbformat import NotebookNode

from ..errors import RiccatiError
from .editions import read_lesson
from .origin import recorded_origin
from .private import ANSWER_CODE, without_blocks
from .references import NUMBER, References, in_code, in_text


@dataclass
class Companions:
    """Each file goes by its path from the notebook's folder, with forward slashes."""

    files: dict[str, bytes] = field(default_factory=dict)
    refused: dict[str, str] = field(default_factory=dict)  # files that are used but stay, with the reason
    removed: dict[str, list[str]] = field(default_factory=dict)  # what is private in each module


def companions(path: Path, solutions: bool, edition: NotebookNode | None = None) -> Companions:
    """`edition` is what students get, if that is less than the student edition."""
    source = read_lesson(path, solutions=True)
    full = _Search(path.parent, solutions=True)
    full.follow_notebook(source)
    if solutions:
        return full.found

    notebook = edition or read_lesson(path, solutions=False)
    student = _Search(path.parent, solutions=False, written=full.written)
    student.follow_notebook(notebook)
    if (origin := recorded_origin(source)) and not origin.solutions:  # these were handed out before
        for name in origin.files:
            student.take(name, imported=True)
    # An exercise may ask the student to load a file, which only the solution then opens.
    text = "\n".join(cell.source for cell in notebook.cells)
    for name in full.opened:
        if not name.endswith(".py") and _mentions(text, name):
            student.take(name)
    for name in full.found.files.keys() - student.found.files.keys():
        student.found.refused[name] = "only what was removed uses it"
    return student.found


class _Search:
    """Follows what a notebook names, and what the modules that it imports name in turn."""

    def __init__(self, folder: Path, solutions: bool, written: Collection[str] = ()) -> None:
        self.folder, self.solutions = folder, solutions
        self.found = Companions()
        self.written = set(written)  # such a file holds the lecturer's results
        self.opened: set[str] = set()  # by code, as against shown by text
        self.import_folders = [""]

    def follow_notebook(self, notebook: NotebookNode) -> None:
        for cell in notebook.cells:
            if cell.cell_type == "markdown":
                for name in in_text(cell.source):
                    self.take(name)
        code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
        self._follow_code(in_code(code), home="")

    def take(self, name: str, imported: bool = False) -> None:
        name = _normal(name)
        if name in self.found.files or not _is_file(self.folder / name):
            return
        if reason := _refusal(name):
            self.found.refused[name] = reason
            return
        content = self.found.files[name] = (self.folder / name).read_bytes()
        if name.endswith(".py"):
            self._follow_module(name, content.decode("utf-8-sig", errors="surrogateescape"), imported)

    def _follow_module(self, name: str, source: str, imported: bool) -> None:
        if not self.solutions:
            try:
                source, removed = without_blocks(source, ANSWER_CODE)
            except RiccatiError as error:
                raise RiccatiError(f"{name}: {error}") from None
            if removed:
                self.found.files[name] = source.encode(errors="surrogateescape")
                self.found.removed[name] = removed
        self._follow_code(in_code([source], imported), home=posixpath.dirname(name))

    def _follow_code(self, references: References, home: str) -> None:
        self.written.update(name for path in references.written for name in self._data_files(path, home))
        self.import_folders += sorted(references.import_folders)
        modules = [name for module in sorted(references.modules) for name in self._module_files(module, home)]
        data = [name for path in sorted(references.paths) for name in self._data_files(path, home)]
        for name in data + modules:
            if name not in self.written:
                self.opened.add(name)
                self.take(name, imported=name not in data)
            elif name not in self.found.files:
                self.found.refused[name] = "the notebook writes it"

    def _data_files(self, path: str, home: str) -> list[str]:
        """The files that a text in code names: beside the module that it is in, or else the notebook."""
        if not posixpath.splitext(path)[1] or "\n" in path:
            return []
        for start in (home, ""):
            name = _normal(posixpath.join(start, path))
            if NUMBER in name:
                if numbered := self._numbered_files(name):
                    return numbered
            elif _is_file(self.folder / name):
                return [name]
        return []

    def _numbered_files(self, name: str) -> list[str]:
        parts = name.split(NUMBER)
        pattern = "*".join(map(glob.escape, parts))
        candidates = map(_normal, glob.glob(pattern, root_dir=self.folder))  # noqa: PTH207 (it may be absolute)
        return [found for found in candidates if re.fullmatch(r"\d+".join(map(re.escape, parts)), found)]

    def _module_files(self, module: str, home: str) -> list[str]:
        """The files that importing a module runs. Of a package, that is not all its modules."""
        dotted = module.lstrip(".")
        level = len(module) - len(dotted)
        starts = [posixpath.join(home, *[".."] * (level - 1))] if level else self.import_folders
        for start in starts:
            names, stem = [], start
            for part in dotted.split("."):
                stem = posixpath.join(stem, part)
                names += [_normal(f"{stem}/__init__.py"), _normal(f"{stem}.py")]
            if found := [name for name in names if _is_file(self.folder / name)]:
                return found
        return []


def _refusal(name: str) -> str:
    parts = PurePosixPath(name).parts
    if Path(name).anchor or parts[0] == "..":
        return "it lies outside the notebook's folder"
    if any(part.startswith(".") for part in parts):
        return "it is hidden"
    if name.lower().endswith(".ipynb"):
        return "it is a notebook that is not one of the lessons"
    return ""


def _normal(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/"))


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):  # a text that is too long or too odd for a path
        return False


def _mentions(text: str, name: str) -> bool:
    return bool(re.search(rf"(?<![\w.-]){re.escape(posixpath.basename(name))}(?![\w-])", text))
