"""`riccati-lesson summary`: how a class did on each exercise, and the hints that it got most often."""

import os
import re
import statistics
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..errors import RiccatiError
from .editions import counted
from .submissions import BLANK, CORRECT, FAULTY, NO_RESULT, WRONG, Result, saved_results
from .updates.folder import BACKUPS

MOST_HINTS = 3
LONGEST_TEXT, WIDTH = 400, 100  # in characters
_STATUSES = {CORRECT: CORRECT, WRONG: WRONG, BLANK: "not attempted"}
_NUMBER = re.compile(r"(?<![\w.])[-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?")


@dataclass(frozen=True)
class _Exercise:
    name: str
    results: list[Result]

    @property
    def lesson(self) -> str:
        return _commonest(result.lesson for result in self.results)

    @property
    def heading(self) -> str:
        return _commonest(result.heading for result in self.results)

    @property
    def title(self) -> str:
        return self.name if self.heading in ("", self.lesson) else f"{self.heading} ({self.name})"

    @property
    def order(self) -> tuple[str, str, float]:
        """Places can be compared only within one release, so an exercise's number comes first."""
        numbered = re.match(r"Exercise [\d.]+", self.heading)
        number = numbered[0] if numbered else ""
        return (
            _padded(self.lesson),
            _padded(number),
            statistics.median(result.place for result in self.results),
        )

    def messages(self, status: str) -> list[str]:
        return [result.message for result in self.results if result.status == status]


def summarize(folder: Path) -> None:
    if not folder.is_dir():
        raise RiccatiError(f"There is no folder '{folder}'. Name the one that holds the students' notebooks.")
    paths, skipped = _notebooks(folder)
    results: dict[str, list[Result]] = defaultdict(list)
    read = 0
    for path in paths:
        try:
            saved = saved_results(path)
        except RiccatiError as error:
            skipped[path] = str(error)
            continue
        if saved:
            read += 1
        else:
            skipped[path] = "it checks no exercise"
        for name, result in saved.items():
            results[name].append(result)
    if not paths and not skipped:
        raise RiccatiError(f"There are no notebooks under '{folder}'. If they came in a zip file, unpack it.")

    print(f"The results saved in {counted(read, 'notebook')} under {folder}")
    exercises = [_Exercise(name, found) for name, found in results.items()]
    _print_exercises(sorted(exercises, key=lambda exercise: exercise.order))
    if skipped:
        print()
    for path, reason in sorted(skipped.items()):
        print(_plain(f"Skipped {path.relative_to(folder).as_posix()}: {reason.rstrip('.')}."))


def _notebooks(folder: Path) -> tuple[list[Path], dict[Path, str]]:
    """Each submission once, without checkpoints and backups, and the folders that are skipped, with why."""
    paths: list[Path] = []
    skipped: dict[Path, str] = {}

    def unreadable(error: OSError) -> None:
        skipped[Path(error.filename)] = f"it cannot be read ({error.strerror})"

    for parent, folders, files in os.walk(folder, onerror=unreadable):
        if "submitted" in folders or "autograded" in folders:  # the top of a course in nbgrader
            for name in {"source", "release"}.intersection(folders):
                skipped[Path(parent, name)] = "it holds the assignments"
        folders[:] = [name for name in folders if _may_hold_work(name) and Path(parent, name) not in skipped]
        paths += [Path(parent, name) for name in files if _may_hold_work(name) and name.endswith(".ipynb")]

    superseded = {
        parent.with_name("submitted") / path.relative_to(parent)
        for path in paths
        for parent in path.parents
        if parent.name == "autograded"
    }
    return sorted(set(paths) - superseded), skipped


def _may_hold_work(name: str) -> bool:
    return not name.startswith(".") and name != BACKUPS


def _print_exercises(exercises: list[_Exercise]) -> None:
    lesson = None
    for exercise in exercises:
        if exercise.lesson != lesson:
            lesson = exercise.lesson
            title = _plain(lesson)
            print(f"\n{title}\n{'=' * len(title)}")
        counts = [f"{len(exercise.messages(status))} {words}" for status, words in _STATUSES.items()]
        stopped, faults = exercise.messages(NO_RESULT), exercise.messages(FAULTY)
        if faults:
            counts.append(f"{len(faults)} {FAULTY}")
        if stopped:
            counts.append(f"{len(stopped)} {NO_RESULT}")
        print(f"{_plain(exercise.title)}\n    {', '.join(counts)}")
        _print_commonest(exercise.messages(WRONG))
        _print_commonest(faults)
        _print_commonest([f"No result, because of {error}" for error in stopped if error])

    hardest = max(exercises, key=lambda exercise: len(exercise.messages(WRONG)), default=None)
    if hardest and hardest.messages(WRONG) and len(exercises) > 1:
        print(f"\nMost often wrong: {_plain(hardest.title)}")


def _print_commonest(messages: list[str]) -> None:
    """Hints that differ only in their numbers are one hint."""
    kinds: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for message in map(_plain, messages):
        kinds[tuple(_NUMBER.split(message))].append(message)
    ranked = sorted(kinds.values(), key=len, reverse=True)
    for alike in ranked[:MOST_HINTS]:
        count = f"{len(alike):7} × "
        print(textwrap.fill(count + _shared_text(alike), WIDTH, subsequent_indent=" " * len(count)))
    if others := sum(map(len, ranked[MOST_HINTS:])):
        print(f"{others:7} × something rarer")


def _shared_text(alike: list[str]) -> str:
    """The text of the messages, with "…" for each number in which they differ."""
    columns = zip(*map(_NUMBER.findall, alike), strict=True)
    numbers = iter([column[0] if len(set(column)) == 1 else "…" for column in columns])
    return _NUMBER.sub(lambda _: next(numbers), alike[0])


def _padded(text: str) -> str:
    """So that 9 sorts before 10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(9), text)


def _commonest(texts: Iterable[str]) -> str:
    return Counter(texts).most_common(1)[0][0]


def _plain(text: str) -> str:
    """A student's text as one short line, with no character that a terminal would obey."""
    line = " ".join(text.split())
    if len(line) > LONGEST_TEXT:
        line = line[:LONGEST_TEXT].rsplit(" ", 1)[0] + " …"
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in line)
