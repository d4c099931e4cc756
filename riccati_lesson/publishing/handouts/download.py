"""The student's notebook, held in a link so that its page stays one file."""

import base64
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from nbformat import NotebookNode

from ..companions import companions
from ..files import notebook_bytes
from ..origin import with_record


@dataclass(frozen=True)
class Download:
    name: str
    url: str


def student_download(edition: NotebookNode, path: Path) -> Download:
    """The notebook alone, or in a ZIP file with the modules, data and pictures that it uses."""
    files = companions(path, solutions=False, edition=edition).files
    notebook = notebook_bytes(with_record(edition, path, solutions=False, files=files))
    if not files:
        return Download(path.name, _url("application/x-ipynb+json", notebook))
    archive = BytesIO()
    with ZipFile(archive, "w") as packed:
        for name, content in {path.name: notebook, **files}.items():
            packed.writestr(ZipInfo(name), content, ZIP_DEFLATED)  # undated, so that a build is repeatable
    return Download(f"{path.stem}.zip", _url("application/zip", archive.getvalue()))


def _url(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode('ascii')}"
