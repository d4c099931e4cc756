"""Update the notebooks in a folder and the files that they use, and say what was done."""

import itertools
import os
import shlex
import subprocess
import time
from pathlib import Path

from ...errors import RiccatiError
from ..copies import report_withheld
from ..editions import bundled_lessons, is_bundled, report_removed
from ..files import create, notebook_bytes, remove_drafts, replace
from .merging import merge
from .saved_players import reword_saved_players
from .survey import Survey, survey

BACKUPS = "backups"


def update_lessons(source: Path | None, folder: Path, solutions: bool) -> None:
    """With no source, the package's own lessons, which never replace those that came from a lecturer."""
    if not folder.is_dir():
        raise RiccatiError(f"There is no folder '{folder}'. To make a first copy, use the command copy.")
    found = survey(source, folder, solutions)
    if found.origins:
        remove_drafts({folder, *(path.parent for path in found.files), *folder.glob(f"{BACKUPS}/**/")})
    update = _Update(folder, found)
    try:
        update.write_files()  # first, while the notebooks' records still tell them from the student's
        update.write_notebooks()
    except OSError as error:
        raise RiccatiError(
            f"cannot write '{error.filename}': {error.strerror}. No work is lost. Update again to finish."
        ) from None
    finally:
        update.report()
    if not found.origins:
        raise RiccatiError(f"'{folder}' holds no copy of the lessons. To make one, use the command copy.")
    if not found.stale and not found.absent and not found.files:
        print(f"Nothing to update in {folder}")


def announce_update(folder: Path) -> None:
    """Say so if there is an update. This changes nothing, and nothing that it finds can stop `lab`."""
    try:
        if stale := survey(None, folder, solutions=False).stale:
            name = subprocess.list2cmdline([folder]) if os.name == "nt" else shlex.quote(str(folder))
            clone = (bundled_lessons().parent / "start.py").is_file()
            print(
                f"There is an update for {len(stale)} of your notebooks. It keeps your work. To get it, run"
            )
            print(f"    {'python start.py' if clone else 'riccati-lesson'} update {name}")
    except Exception as error:
        print(f"Could not look for an update: {error}")


class _Update:
    def __init__(self, folder: Path, found: Survey) -> None:
        self.folder, self.found = folder, found
        self.backup = _new_backup_folder(folder)
        self.replaced = self.noted = False

    def write_files(self) -> None:
        for path, (old, new) in self.found.files.items():
            if old is None:
                self._add(path, new)
            else:
                self._replace(path, old, new, notes=[])

    def write_notebooks(self) -> None:
        for path, (content, copy, edition) in self.found.stale.items():
            merged, notes = merge(copy.notebook, copy.origin.given, edition.notebook, copy.unknown)
            reword_saved_players(merged)
            self._replace(path, content, notebook_bytes(merged), notes)
        for path, edition in self.found.absent.items():
            self._add(path, notebook_bytes(edition.notebook))

    def report(self) -> None:
        for path, reason in self.found.left_alone.items():
            print(f"Left alone {self._name(path)}: {reason}")
        self._report_on_source()
        if self.replaced:
            print(f"Your files as they were are in {self.backup}")
            print("If a notebook is open in JupyterLab, choose File > Reload Notebook from Disk.")
            print("Before you go on in a notebook, choose Run > Restart Kernel and Run All Cells.")
        if self.noted:
            print("To see the lesson's own version of a cell, make a fresh copy in another folder.")

    def _report_on_source(self) -> None:
        """For a lecturer who updates the folder that students will get."""
        written = [*(edition for _, _, edition in self.found.stale.values()), *self.found.absent.values()]
        sources = {edition.source for edition in written if not edition.solutions}
        report_removed(sorted(path for path in sources if not is_bundled(path)), only_if_any=True)
        if written or self.found.files:
            used = {edition.source: edition.companions for edition in self.found.editions}
            report_withheld(used, self.folder)

    def _add(self, path: Path, content: bytes) -> None:
        if create(path, content):
            print(f"Added {self._name(path)}")
        else:
            self.found.left_alone[path] = "something of yours is in its way."

    def _replace(self, path: Path, old: bytes, new: bytes, notes: list[str]) -> None:
        try:
            replace(path, old, new, self.backup / self._name(path))
        except RiccatiError as error:
            self.found.left_alone[path] = f"{error}."
            return
        print(f"Updated {self._name(path)}", *notes, sep="\n    ")
        self.replaced = True
        self.noted = self.noted or bool(notes)

    def _name(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()


def _new_backup_folder(folder: Path) -> Path:
    stamp = time.strftime("%Y-%m-%d-%H%M%S")
    names = itertools.chain([stamp], (f"{stamp}-{number}" for number in itertools.count(2)))
    return next(folder / BACKUPS / name for name in names if not (folder / BACKUPS / name).exists())
