"""Choose the lessons, build all their pages, and only then replace the earlier ones."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...errors import RiccatiError
from ..editions import cell_name, lesson_files, read_lesson, report_removed
from .entries import describe, page_name, source_key
from .equations import macros, number_equations
from .execute import execute_all
from .page import page
from .sheet import has_exercises
from .site import INDEX, Site

MAILABLE_BYTES = 10_000_000


def build_handouts(
    source: Path,
    folder: Path,
    solutions: bool,
    lessons: Sequence[str] = (),
    form: str = "handout",
    title: str | None = None,
) -> None:
    """`form` is "handout", "slides" or "exercises"."""
    paths = _chosen(lesson_files(source), lessons)
    if form == "exercises":
        paths = _with_exercises(paths)
    notebooks = {path: read_lesson(path, solutions) for path in paths}
    new_files = {page_name(path) for path in paths}
    site = Site(folder, new_files, title)
    stale = _stale_pages(site, paths[0].parent, is_whole=source.is_dir() and not lessons)
    for file in stale:
        site.remove(file)
    kept = list(site.entries.values())
    if not solutions:
        report_removed(paths)

    print("Running the lessons and drawing their pictures. For the whole course this takes a few minutes.")
    for count, path in enumerate(execute_all(notebooks), 1):
        print(f"[{count}/{len(paths)}] {path.name}", flush=True)
        notebook = notebooks[path]
        for cell, label in number_equations(notebook):
            print(f"      {cell_name(path, cell)}: no equation has the label '{label}'.")
        entry = replace(describe(path, notebook), form=form, solutions=solutions, macros=macros(notebook))
        html = page(entry, notebook, path, new_files | site.entries.keys())
        if (size := len(html.encode())) > MAILABLE_BYTES:
            print(f"      This page has {size / 1e6:.1f} MB, which may be too much for e-mail.")
        site.add(entry, html)
    site.write()

    if stale:
        print(f"Removed the pages whose notebooks are gone: {', '.join(stale)}")
    if others := [entry.file for entry in kept if entry.source != source_key(paths[0].parent)]:
        print(f"Kept the pages from another source: {', '.join(others)}")
    if not solutions and (worked := [entry.file for entry in kept if entry.solutions]):
        print(f"Take care: these earlier pages in the folder have solutions: {', '.join(worked)}")
    print(f"Done. Open {folder / INDEX}")


def _chosen(paths: list[Path], lessons: Sequence[str]) -> list[Path]:
    def names(path: Path) -> set[str]:
        number, _, topic = path.stem.partition("_")
        return {path.name, path.stem, number, number.lstrip("0") or "0", topic or path.stem}

    for lesson in lessons:
        if not any(lesson in names(path) for path in paths):
            raise RiccatiError(
                f"There is no lesson '{lesson}'. Choose from: {', '.join(path.stem for path in paths)}."
            )
    chosen = [path for path in paths if not lessons or names(path).intersection(lessons)]
    if any(path.stem.lower() == "index" for path in chosen):
        raise RiccatiError(f"A lesson cannot be called index.ipynb: {INDEX} lists the lessons. Rename it.")
    return chosen


def _with_exercises(paths: list[Path]) -> list[Path]:
    chosen = [path for path in paths if has_exercises(read_lesson(path, solutions=True))]
    if others := ", ".join(path.name for path in paths if path not in chosen):
        if not chosen:
            raise RiccatiError(
                f"There is no exercise in {others}. Tag the first cell of each with 'exercise'."
            )
        print(f"No exercises, and so no sheet: {others}")
    return chosen


def _stale_pages(site: Site, source: Path, is_whole: bool) -> list[str]:
    """The pages whose notebook has left this source. One that names no source goes only in a whole build."""
    present = {page_name(path) for path in source.glob("*.ipynb")}
    keys = {source_key(source), ""} if is_whole else {source_key(source)}
    return [file for file, entry in site.entries.items() if entry.source in keys and file not in present]
