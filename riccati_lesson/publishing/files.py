"""Write a file whole or not at all, even if the disk fills up or the process is killed."""

import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..errors import RiccatiError

_DRAFTS = f".{'[0-9a-f]' * 8}.draft"


def notebook_bytes(notebook: NotebookNode) -> bytes:
    # Half an emoji cannot be encoded, and its escape is valid JSON.
    return (nbformat.v4.writes(notebook) + "\n").encode(errors="backslashreplace")


def content_of(path: Path) -> bytes | None:
    """None if there is no such file, or it cannot be read."""
    try:
        return path.read_bytes()
    except OSError:
        return None


def create(path: Path, content: bytes) -> bool:
    """Write the file if nothing is in its way, and say whether it did."""
    if os.path.lexists(path):
        return False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):  # a file has the name of its folder
        return False
    with _draft(path, content) as draft:
        if os.path.lexists(path):
            return False
        draft.rename(path)
    return True


def replace(path: Path, old: bytes, new: bytes, backup: Path) -> None:
    """Change the file from `old` to `new`, once `old` is safe in the backup."""
    with _draft(path, new) as draft:
        with suppress(OSError):  # a network share may have no modes to set
            shutil.copymode(path, draft)
        if not create(backup, old):
            raise RiccatiError(f"'{backup}' is in the way of its backup")
        if path.read_bytes() != old:
            raise RiccatiError("it was saved during the update. Close it, and update again")
        draft.replace(path)


def new_draft(folder: Path) -> Path:
    """An unused name in the folder, of the form that `remove_drafts` looks for."""
    return folder / f".{uuid.uuid4().hex[:8]}.draft"


def remove_drafts(folders: Iterable[Path]) -> None:
    """Clear away what a killed process was writing. A draft is never the only copy of anything."""
    for folder in folders:
        with suppress(OSError):
            for draft in folder.glob(_DRAFTS):
                draft.unlink()


@contextmanager
def _draft(path: Path, content: bytes) -> Iterator[Path]:
    """A hidden file beside `path`, with the content on the disk."""
    draft = new_draft(path.parent)
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        yield draft
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
