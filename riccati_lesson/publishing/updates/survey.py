"""What an update of a folder would do. Nothing here writes."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import NotebookNode

from ...errors import RiccatiError
from ..companions import Companions, companions
from ..editions import START_PAGE, bundled_lessons, lesson_files, parse_notebook
from ..files import content_of
from ..origin import Origin, file_digest, fresh_copy, snapshot
from .recognizing import Copy, is_current, recognize


@dataclass(frozen=True)
class Edition:
    """One of today's lessons, as `copy` would write it."""

    source: Path
    solutions: bool
    notebook: NotebookNode
    companions: Companions


@dataclass
class Survey:
    stale: dict[Path, tuple[bytes, Copy, Edition]] = field(default_factory=dict)
    absent: dict[Path, Edition] = field(default_factory=dict)
    files: dict[Path, tuple[bytes | None, bytes]] = field(default_factory=dict)  # as it is, and as it will be
    left_alone: dict[Path, str] = field(default_factory=dict)  # with the reason
    origins: list[Origin] = field(default_factory=list)  # of the notebooks that are copies of lessons
    editions: list[Edition] = field(default_factory=list)  # all that the folder has or will get


class _Course:
    """Today's lessons in both editions. A fault in one stops the update before anything is written."""

    def __init__(self, paths: list[Path]) -> None:
        self.lessons = {path.stem for path in paths}
        self.editions: dict[tuple[str, bool], Edition] = {}
        for path in paths:
            for solutions in (False, True):
                used = companions(path, solutions)
                notebook = fresh_copy(path, solutions, used.files)
                self.editions[path.stem, solutions] = Edition(path, solutions, notebook, used)
        self.origins = [
            Origin(lesson, solutions, bundled=False, given=snapshot(edition.notebook))
            for (lesson, solutions), edition in self.editions.items()
        ]


def survey(source: Path | None, folder: Path, solutions: bool) -> Survey:
    paths = lesson_files(source or bundled_lessons())
    if folder.resolve() in (bundled_lessons(), *(path.parent.resolve() for path in paths)):
        raise RiccatiError(f"'{folder}' holds the lessons' source. Name the folder with your copy of them.")
    course, found = _Course(paths), Survey()

    # The start page is last, since its two editions may be alike.
    for path in sorted(folder.glob("[!.]*.ipynb"), key=lambda path: (path.name == START_PAGE, path)):
        try:
            content, notebook = _read(path)
            with_solutions = solutions or _all_have_solutions(found.origins)
            copy = recognize(notebook, path, course.origins, with_solutions)
            found.origins.append(copy.origin)
            if source is None and not copy.origin.bundled:
                raise RiccatiError("it came from a lecturer's lessons. Name those with --source")
            if copy.origin.lesson not in course.lessons:
                raise RiccatiError(f"the source has no lesson {copy.origin.lesson}")
            edition = course.editions[copy.origin.lesson, copy.origin.solutions]
            if not is_current(copy, edition.notebook):
                _require_replaceable(path)
                found.stale[path] = content, copy, edition
            found.editions.append(edition)
        except RiccatiError as error:
            found.left_alone[path] = f"{error}."
    found.stale = dict(sorted(found.stale.items()))

    if found.origins and (source is not None or all(origin.bundled for origin in found.origins)):
        for lesson in sorted(course.lessons - {origin.lesson for origin in found.origins}):
            edition = course.editions[lesson, solutions or _all_have_solutions(found.origins)]
            if not os.path.lexists(path := folder / edition.source.name):
                found.absent[path] = edition
                found.editions.append(edition)
    _survey_files(folder, found)
    return found


def _survey_files(folder: Path, found: Survey) -> None:
    """A module or a data file is replaced only if it is still what a notebook's record says was given."""
    given = {(name, digest) for origin in found.origins for name, digest in origin.files.items()}
    wanted: dict[str, bytes] = {}
    for edition in sorted(found.editions, key=lambda edition: not edition.solutions):  # the student's wins
        wanted |= edition.companions.files
    for name, new in sorted(wanted.items()):
        path = folder / name
        old = content_of(path)
        try:
            if not os.path.lexists(path):
                found.files[path] = None, new
            elif old is None:
                raise RiccatiError("it cannot be read")
            elif file_digest(old) != file_digest(new):
                if (name, file_digest(old)) not in given:
                    raise RiccatiError("yours differs from the lesson's. To get that one, rename yours")
                _require_replaceable(path)
                found.files[path] = old, new
        except RiccatiError as error:
            found.left_alone[path] = f"{error}."


def _all_have_solutions(origins: list[Origin]) -> bool:
    """In a folder that mixes the editions, nobody gets a solution unasked."""
    return {origin.solutions for origin in origins if f"{origin.lesson}.ipynb" != START_PAGE} == {True}


def _require_replaceable(path: Path) -> None:
    if path.is_symlink():
        raise RiccatiError("it is a link")
    if not os.access(path, os.W_OK):
        raise RiccatiError("it is read-only")


def _read(path: Path) -> tuple[bytes, NotebookNode]:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise RiccatiError(f"it cannot be read ({error.strerror})") from None
    return content, parse_notebook(content, "it")
