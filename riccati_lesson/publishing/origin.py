"""What a copy was made from. Each copy carries this, so that an update can tell the student's work."""

import base64
import gzip
import hashlib
import json
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from ..errors import RiccatiError
from .editions import is_bundled, read_lesson

KEY = "riccati_lesson"  # in the notebook's metadata
FORMAT = 2


@dataclass(frozen=True)
class Origin:
    lesson: str  # the name of its source file, less ".ipynb"
    solutions: bool
    bundled: bool  # from the package's lessons, and not from a lecturer's
    given: NotebookNode  # that edition, as `snapshot` returns it
    files: dict[str, str] = field(default_factory=dict)  # the digest of each file that came with it


def fresh_copy(path: Path, solutions: bool, files: Mapping[str, bytes] | None = None) -> NotebookNode:
    """An edition of the lesson, with the record of its origin."""
    return with_record(read_lesson(path, solutions), path, solutions, files)


def with_record(
    notebook: NotebookNode, path: Path, solutions: bool, files: Mapping[str, bytes] | None
) -> NotebookNode:
    """The record holds only what this edition has."""
    packed = zlib.compress(json.dumps(snapshot(notebook), sort_keys=True).encode(), 9)
    notebook.metadata[KEY] = {
        "format": FORMAT,
        "lesson": path.stem,
        "solutions": solutions,
        "bundled": is_bundled(path),
        "given": base64.b64encode(packed).decode(),
    }
    if files:
        notebook.metadata[KEY]["files"] = {name: file_digest(content) for name, content in files.items()}
    return notebook


def file_digest(content: bytes) -> str:
    """The same for a text whose line ends git or an editor has changed."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def snapshot(notebook: NotebookNode) -> NotebookNode:
    """The notebook without outputs or a record, and with digests for its attachments."""
    cells = [
        {key: cell[key] for key in ("id", "cell_type", "source", "metadata")}
        | {"attachments": attached(cell)}
        for cell in notebook.cells
    ]
    metadata = {key: value for key, value in notebook.metadata.items() if key not in (KEY, "widgets")}
    return nbformat.from_dict({"cells": cells, "metadata": metadata})


def attached(cell: NotebookNode) -> dict[str, str]:
    """The digest of each attachment, for a cell of a notebook or of a snapshot."""

    def digest(file: Any) -> str:
        return hashlib.sha256(json.dumps(file, sort_keys=True).encode()).hexdigest()[:16]

    files = cell.get("attachments") or {}
    return {name: file if isinstance(file, str) else digest(file) for name, file in files.items()}


def recorded_origin(notebook: NotebookNode) -> Origin | None:
    """None for a copy in format 1, and for one whose record another program has dropped or spoilt."""
    try:
        record = notebook.metadata[KEY]
        if record["format"] > FORMAT:
            raise RiccatiError("a later version of the course wrote it")
        given = snapshot(nbformat.from_dict(json.loads(zlib.decompress(base64.b64decode(record["given"])))))
        files = {str(name): str(digest) for name, digest in record.get("files", {}).items()}
        return Origin(str(record["lesson"]), bool(record["solutions"]), bool(record["bundled"]), given, files)
    except RiccatiError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, zlib.error):
        return None


@cache
def format_1_origins() -> list[Origin]:
    """Copies in format 1 have no record, so the package keeps a snapshot of each. That file never changes."""
    records = json.loads(gzip.decompress(Path(__file__).with_name("format_1.json.gz").read_bytes()))
    return [
        Origin(lesson, solutions, True, nbformat.from_dict(given)) for lesson, solutions, given in records
    ]
