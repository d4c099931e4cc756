"""The two editions of a lesson, both made from the one notebook that holds the solutions."""

import hashlib
import re
import warnings
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..errors import RiccatiError
from .private import (
    ANSWER_CODE,
    ANSWER_TEXT,
    KINDS,
    MARKER,
    has_solution_tag,
    is_nbgrader_answer,
    is_solution,
    is_speakers_note,
    remove_private,
)

START_PAGE = "00_start.ipynb"
SLIDE_STYLE_KEY = "@deathbeds/jupyterlab-fonts"  # the notebook metadata that styles lecture mode
LONGEST_OPENING = 72
POSITION_ID = re.compile(r"cell-\d+")


def bundled_lessons() -> Path:
    """The folder of the lessons: inside the package when installed from a wheel, beside it in a clone."""
    package = Path(__file__).resolve().parents[1]
    return package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"


def lesson_files(source: Path) -> list[Path]:
    """The notebooks in a folder, in order, or the one notebook that `source` names."""
    if source.is_file():
        return [source]
    if not (files := sorted(path for path in source.glob("*.ipynb") if not path.name.startswith("."))):
        raise RiccatiError(f"There are no notebooks in '{source}'. Name the folder that holds the lessons.")
    return files


def is_bundled(path: Path) -> bool:
    return path.resolve().parent == bundled_lessons()


def read_lesson(path: Path, solutions: bool) -> NotebookNode:
    """The full edition, or the student's: nothing private, and no output or metadata that could hold any."""
    notebook = parse_notebook(path.read_bytes(), path.name)
    for cell in notebook.cells:
        cell.id = lasting_id(path.stem, cell.id)
    make_ids_unique(notebook.cells)
    if not solutions:
        _make_student_edition(notebook, path)
    return notebook


def report_removed(paths: Iterable[Path], only_if_any: bool = False) -> None:
    """Print what the student edition of these notebooks lacks. The course's own lessons share one line."""
    removed: dict[str, list[str]] = {}
    for path in paths:
        name = "the lessons" if is_bundled(path) else path.name
        removed.setdefault(name, []).extend(_make_student_edition(read_lesson(path, solutions=True), path))
    for name, kinds in removed.items():
        if kinds:
            print(f"Removed from {name}: {tally(kinds)}.")
        elif not only_if_any:
            print(f"Removed nothing from {name}: no solution, hidden test or speaker's note is marked.")


def tally(kinds: Iterable[str]) -> str:
    counts = Counter(kinds)
    return ", ".join(counted(counts[kind], kind) for kind in KINDS if counts[kind])


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def parse_notebook(content: bytes, name: str) -> NotebookNode:
    """A notebook as any tool may have saved it. A cell that has no valid id gets one from its text."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about the ids that a conversion adds
            notebook = nbformat.convert(nbformat.reader.reads(content.decode("utf-8-sig")), 4)
        notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
        for cell in notebook.cells:
            if not isinstance(cell.source, str) or not isinstance(cell.cell_type, str):
                raise ValueError("a cell has no text or no type")
            if not isinstance(cell.metadata.get("tags") or [], list):
                raise ValueError("a cell's tags are not a list")
            if not isinstance(cell.get("id"), str) or not re.fullmatch(r"[\w-]{1,64}", cell.id, re.ASCII):
                cell.id = _digest(cell.source)
    except (
        ValueError,
        AttributeError,
        LookupError,
        TypeError,
        RecursionError,
        nbformat.ValidationError,
    ) as error:
        raise RiccatiError(f"{name} is not a readable notebook: {error}") from None
    return notebook


def lasting_id(lesson: str, cell_id: str) -> str:
    """Format 1 numbered its cells. This is the id that such a cell has had since."""
    return _digest(f"{lesson}/{cell_id}") if POSITION_ID.fullmatch(cell_id) else cell_id


def make_ids_unique(cells: Iterable[NotebookNode]) -> None:
    """The first cell with an id keeps it. The others get ids that are the same on every run."""
    taken = set()
    for cell in cells:
        while cell.id in taken:
            cell.id = _digest(cell.id + cell.source)
        taken.add(cell.id)


def cell_name(path: Path, cell: NotebookNode) -> str:
    """Where to find a cell of a lesson, for a message: its place in the source, whatever the edition."""
    places = {other.id: f" {n}" for n, other in enumerate(read_lesson(path, solutions=True).cells, 1)}
    return f"{path.name}, cell{places.get(cell.id, '')} (it begins: {opening(cell)})"


def opening(cell: NotebookNode) -> str:
    """The cell's first line, cut between two words if it is long."""
    line = cell.source.strip().partition("\n")[0].strip()
    if len(line) <= LONGEST_OPENING:
        return line
    return line[:LONGEST_OPENING].rsplit(" ", 1)[0] + " …"


def has_tag(cell: NotebookNode, tag: str) -> bool:
    return tag in (cell.metadata.get("tags") or [])


def statements(cells: Iterable[NotebookNode]) -> list[int | None]:
    """For each cell, the place of the cell that states its exercise. An exercise runs to the next heading."""
    found: list[int | None] = []
    current = None
    for index, cell in enumerate(cells):
        if has_tag(cell, "exercise"):
            current = index
        elif has_heading(cell):
            current = None
        found.append(current)
    return found


def has_heading(cell: NotebookNode) -> bool:
    return bool(headings(cell)) and not is_solution(cell)


def headings(cell: NotebookNode, deepest: int = 3) -> list[str]:
    if cell.cell_type != "markdown":
        return []
    prose = re.sub(r"(?s)```.*?```", "", cell.source)
    return [text.strip() for text in re.findall(f"(?m)^#{{1,{deepest}}} (.*)", prose)]


def without_markers(source: str) -> str:
    return "\n".join(line for line in source.splitlines() if not MARKER.fullmatch(line))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]


def _make_student_edition(notebook: NotebookNode, path: Path) -> list[str]:
    """Returns the kind of each thing that it removed."""
    cells: list[NotebookNode] = []
    removed: list[str] = []
    for index, cell in enumerate(notebook.cells):
        needs_answer = _needs_written_answer(cell, cells[-1:], notebook.cells[index + 1 :])
        try:
            removed += remove_private(cell)
        except RiccatiError as error:
            raise RiccatiError(f"{cell_name(path, cell)}: {error}") from None
        if needs_answer and cell.source.strip() in ("", ANSWER_TEXT):
            cell.source, cell.metadata["tags"] = ANSWER_TEXT, ["answer"]
        if cell.source.strip():
            cells.append(cell)
    notebook.cells = cells
    kept = ("kernelspec", "language_info", SLIDE_STYLE_KEY)
    notebook.metadata = {key: notebook.metadata[key] for key in kept if key in notebook.metadata}
    return removed


def _needs_written_answer(cell: NotebookNode, before: list[NotebookNode], after: list[NotebookNode]) -> bool:
    """Whether this is the solution to a proof or a question, and not a remark on the answer above it."""
    if cell.cell_type != "markdown" or not is_solution(cell) or is_speakers_note(cell):
        return False
    if is_nbgrader_answer(cell) or (before and has_tag(before[-1], "exercise")):
        return True
    if after and has_tag(after[0], "self-check"):
        return True
    follows_answer = bool(before) and before[-1].source in (ANSWER_TEXT, ANSWER_CODE)
    return has_solution_tag(cell) and not follows_answer
