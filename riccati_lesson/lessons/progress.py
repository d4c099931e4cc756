"""`progress`: the results of `grade`, under the titles and in the order of the lesson's exercises."""

import json
import os
import re
from pathlib import Path

from ..checking.grading import checks, latest
from ..checking.progress_table import NO_CHECK, NOT_RUN, Standing


def progress() -> Standing:
    """The exercises of this lesson, and how each stood when its check was last run.

    The checks that were run tell which lesson this is, so the notebook may have any name. Before the first
    check there is only the file's name to go by, which JupyterLab gives to the kernel.
    """
    statuses: dict[str, str] = {name: feedback.status for name, feedback in latest().items()}
    opened = "" if statuses else Path(os.environ.get("JPY_SESSION_NAME", "")).name
    outlines = {path.stem: _outline(path) for path in _notebooks()}
    homes = {name: stem for stem in outlines for name in statuses if _folder(name) == stem.partition("_")[2]}
    homes |= {
        name: stem
        for stem, (_, exercises) in outlines.items()
        for names in exercises.values()
        for name in names
        if name in statuses
    }
    lessons = {}
    for stem, (title, exercises) in outlines.items():
        if exercises and (stem in homes.values() or stem in opened):
            rows = []
            for heading, names in exercises.items():
                rows += [
                    (heading + f" ({name})" * (len(names) > 1), statuses.pop(name, NOT_RUN)) for name in names
                ] or [(heading, NO_CHECK)]
            retired = [name for name in statuses if homes.get(name) == stem]
            lessons[title] = rows + [
                (f"{name} (from an earlier edition)", statuses.pop(name)) for name in retired
            ]
    return Standing(lessons | ({"Other exercises": list(statuses.items())} if statuses else {}))


def _folder(exercise: str) -> str:
    return checks()[exercise].__module__.rpartition(".")[0].rpartition(".")[2]


def _notebooks() -> list[Path]:
    """The course's own, which lie inside an installed package and beside it in a clone."""
    package = Path(__file__).resolve().parents[1]
    return sorted(package.glob("notebooks/*.ipynb")) or sorted(package.parent.glob("notebooks/*.ipynb"))


def _outline(path: Path) -> tuple[str, dict[str, list[str]]]:
    """A lesson's title, and for the heading of each exercise the names of its checks."""
    headings: list[str] = []
    exercises: dict[str, list[str]] = {}
    for cell in json.loads(path.read_bytes())["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code":
            for name in re.findall(r'^grade\(\s*"(\w+)"', source, re.MULTILINE):
                exercises.setdefault(headings[-1], []).append(name)
        else:
            headings += [_plain(line) for line in re.findall(r"^#+ (.*)", source, re.MULTILINE)]
            if "exercise" in cell["metadata"].get("tags", []):
                exercises.setdefault(headings[-1], [])
    return f"Lesson {headings[0]}", exercises


def _plain(heading: str) -> str:
    return re.sub(r"[$`*\\]|<.*?>", "", heading).strip()
