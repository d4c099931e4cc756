"""Run a lesson in a fresh kernel, in which every demo saves its frames."""

import os
import subprocess
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from threading import Event

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from ...errors import RiccatiError
from ...player.reel import HANDOUT_VARIABLE
from ..editions import cell_name, has_tag, read_lesson
from .outputs import OMITTED, without_colors
from .widgets import without_widgets

CELL_SECONDS = 600
MAX_KERNELS = 4
MAX_STARTS = 3
_NEEDS_ANSWER = "This code runs in the notebook, once the answers above it are filled in."


def execute_all(notebooks: Mapping[Path, NotebookNode]) -> Iterator[Path]:
    """Run the lessons side by side, and yield them in order as they are done. A failure stops them all."""
    stop = Event()
    with ThreadPoolExecutor(min(os.cpu_count() or 1, MAX_KERNELS)) as pool:
        runs = {path: pool.submit(execute, notebook, path, stop) for path, notebook in notebooks.items()}
        try:
            for path, run in runs.items():
                run.result()
                yield path
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)


def execute(notebook: NotebookNode, path: Path, stop: Event) -> None:
    """Fill in the outputs. A cell that fails stops the build, unless all that it lacks is an answer."""
    full = read_lesson(path, solutions=True)
    is_blanked = _code(notebook) != _code(full)
    if _run(notebook, path, stop, may_fail=is_blanked) and is_blanked:
        _run(full, path, stop, may_fail=False)  # a cell that fails here too has a fault of its own


def _run(notebook: NotebookNode, path: Path, stop: Event, may_fail: bool) -> bool:
    """Returns whether any cell got a note in place of its failure."""
    if not _code(notebook):
        return False
    has_stub = has_failed = False
    loop = ensure_event_loop(prefer_selector_loop=True)  # ZeroMQ cannot use Windows's default loop
    with closing(loop), ExitStack() as stack:
        client = _start_kernel(notebook, path, stack)
        for index, cell in enumerate(notebook.cells):
            if stop.is_set():
                return False
            if cell.cell_type != "code":
                continue
            has_stub = has_stub or "raise NotImplementedError" in cell.source
            if failure := _failure(client, cell, index, path):
                if not may_fail and not (has_stub and failure.startswith("NotImplementedError")):
                    raise RiccatiError(f"{cell_name(path, cell)} failed: {failure}")
                cell.outputs, has_failed = [{"data": {OMITTED: _NEEDS_ANSWER}}], True
        for cell in notebook.cells:
            if cell.cell_type == "code":
                cell.outputs = without_widgets(cell.outputs, client)
    return has_failed


def _code(notebook: NotebookNode) -> list[str]:
    return [cell.source for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]


def _start_kernel(notebook: NotebookNode, path: Path, stack: ExitStack) -> NotebookClient:
    """A kernel is told its ports before it opens them, and dies if another program is quicker. So retry."""
    environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, HANDOUT_VARIABLE: "1"}
    environment.pop("MPLBACKEND", None)  # so that a lecturer's own plots reach the page
    options = {"cwd": str(path.resolve().parent), "env": environment, "stderr": subprocess.DEVNULL}
    # With no folders to search, "python3" is this very Python, whatever kernels the user has installed.
    kinds = KernelSpecManager(kernel_dirs=[])
    for _ in range(MAX_STARTS):
        kernel = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=kinds)
        client = NotebookClient(notebook, km=kernel, timeout=CELL_SECONDS, allow_errors=True)
        with suppress(RuntimeError):
            stack.enter_context(client.setup_kernel(cleanup_kc=True, **options))
            return client
    raise RiccatiError(
        f"{path.name}: Python's kernel did not start, in {MAX_STARTS} tries. "
        f"To see why, run 'python -m ipykernel_launcher' in '{options['cwd']}'."
    )


def _failure(client: NotebookClient, cell: NotebookNode, index: int, path: Path) -> str:
    """Run the cell, and return its error, if it has one that was not meant."""
    earlier = set(client.widget_state)
    try:
        client.execute_cell(cell, index)
    except (CellTimeoutError, DeadKernelError):
        cause = f"it ended the kernel, or ran for more than {CELL_SECONDS} s"
        raise RiccatiError(f"{cell_name(path, cell)} failed: {cause}") from None
    # What a lecturer's own widget raised is in its state, not in the cell's outputs.
    widgets = [state for key, state in client.widget_state.items() if key not in earlier]
    outputs = [output for holder in (cell, *widgets) for output in holder.get("outputs", [])]
    errors = [f"{output['ename']}: {output['evalue']}" for output in outputs if "ename" in output]
    return without_colors(errors[0]) if errors and not has_tag(cell, "raises-exception") else ""
