"""Write a copy of the lessons, without ever touching a file that is there."""

from collections.abc import Iterator, Mapping
from pathlib import Path, PurePosixPath

from .companions import Companions, companions
from .editions import bundled_lessons, counted, is_bundled, lesson_files, report_removed, tally
from .files import content_of, create, notebook_bytes, remove_drafts
from .marking import nbgrader_source
from .origin import fresh_copy

MOST_NAMES = 30


def default_folder(solutions: bool) -> Path:
    """In a clone the copy lives at its top, where git ignores it. Otherwise it is in the current folder."""
    clone = bundled_lessons().parent
    parent = clone if (clone / "pyproject.toml").is_file() else Path.cwd()
    return parent / ("my-lessons-with-solutions" if solutions else "my-lessons")


def copy_lessons(source: Path, folder: Path, solutions: bool, nbgrader: bool = False) -> None:
    paths = lesson_files(source)
    # nbgrader releases every file that lies beside its source notebooks.
    used = {path: companions(path, solutions and not nbgrader) for path in paths}
    notebooks = {
        path: nbgrader_source(path) if nbgrader else fresh_copy(path, solutions, used[path].files)
        for path in paths
    }
    files = {name: content for found in used.values() for name, content in found.files.items()}

    folder.mkdir(parents=True, exist_ok=True)
    remove_drafts({folder, *((folder / name).parent for name in files)})
    carried = [name for name in sorted(files) if create(folder / name, files[name])]
    written = [path for path in paths if create(folder / path.name, notebook_bytes(notebooks[path]))]

    if written:
        edition = "with solutions" if solutions else "student edition"
        edition = "nbgrader's source, with solutions" if nbgrader else edition
        print(f"Wrote {counted(len(written), 'notebook')} ({edition}) to {folder}")
    if carried:
        print(f"Copied the files that the notebooks use: {', '.join(carried)}")
    if not solutions and not nbgrader:
        report_removed(written)
    report_withheld(used, folder)
    kept = [path.name for path in paths if path not in written]
    kept += [name for name in sorted(files) if content_of(folder / name) != files[name]]
    if kept:
        print(f"Kept as they were in {folder}: {', '.join(kept)}")
        print("For a fresh copy of a lesson, rename yours and run this again.")


def report_withheld(used: Mapping[Path, Companions], destination: Path) -> None:
    """Say what of a lecturer's folder does not go with the notebooks."""
    if any(map(is_bundled, used)):
        return
    taken = {path.name for path in used} | {name for found in used.values() for name in found.files}
    removed = {name: kinds for found in used.values() for name, kinds in found.removed.items()}
    refused = {name: reason for found in used.values() for name, reason in found.refused.items()}
    for name, kinds in sorted(removed.items()):
        print(f"Removed from {name}: {tally(kinds)}.")
    for name in sorted(refused.keys() - taken):
        print(f"Left out {name}: {refused[name]}.")
    others = [name for name in _others(next(iter(used)).parent, taken, destination) if name not in refused]
    if len(others) > MOST_NAMES:
        others[MOST_NAMES:] = [f"and {len(others) - MOST_NAMES} more"]
    if others:
        print(f"Left out, since no notebook names them: {', '.join(others)}")


def _others(folder: Path, taken: set[str], destination: Path) -> Iterator[str]:
    """What else the folder holds. A subfolder from which nothing is taken is named as a whole."""
    entered = {parent for name in taken for parent in PurePosixPath(name).parents}
    for parent in sorted(entered):
        for path in sorted((folder / parent).iterdir()):
            name = parent / path.name
            if path.name.startswith((".", "__pycache__")) or path.resolve() == destination.resolve():
                continue
            if str(name) not in taken and name not in entered:
                yield f"{name}/" if path.is_dir() else str(name)
