"""A notebook's title and exercises, read from its file."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path

from ..checking.grade_calls import graded_names

_HEADING = re.compile(r"(?m)^#+ +(.*)")
_CODE_BLOCK = re.compile(r"(?s)```.*?```")


@dataclass
class Exercise:
    heading: str
    names: list[str] = field(default_factory=list)  # of its checks


@dataclass
class Outline:
    path: Path
    title: str = ""
    exercises: list[Exercise] = field(default_factory=list)
    code: set[str] = field(default_factory=set)  # the text of each code cell

    @property
    def names(self) -> set[str]:
        return {name for exercise in self.exercises for name in exercise.names}


def read_outline(path: Path) -> Outline:
    """A file that is missing or damaged has no exercises."""
    try:
        return _outline(path, json.loads(path.read_bytes())["cells"])
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return Outline(path)


def _outline(path: Path, cells: list[dict]) -> Outline:
    outline = Outline(path)
    current = Exercise("")
    for cell in cells:
        source = "".join(cell["source"])
        is_exercise = "exercise" in (cell["metadata"].get("tags") or [])
        if cell["cell_type"] == "code":
            outline.code.add(source.strip())
            current.names += [name for name in graded_names(source) if name not in outline.names]
        elif headings := _HEADING.findall(_CODE_BLOCK.sub("", source)):
            if not (outline.title or is_exercise or outline.exercises):
                outline.title = _plain(headings[0])
            current = Exercise(_plain(headings[-1]))
        if (is_exercise or current.names) and current not in outline.exercises:
            outline.exercises.append(current)
    outline.title = re.sub(r"^(?=\d+\. )", "Lesson ", outline.title) or path.stem
    return outline


def _plain(heading: str) -> str:
    return re.sub(r"[$`*\\]|<.*?>", "", heading).strip()
