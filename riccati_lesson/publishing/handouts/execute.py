"""Run a lesson in a fresh kernel, in which every demo saves its frames."""

import os
import re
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
from ..editions import cell_name

CELL_SECONDS = 600
MAX_KERNELS = 4
MAX_STARTS = 3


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
    """Fill in the outputs. The first cell or widget that fails stops the run."""
    if not any(cell.cell_type == "code" for cell in notebook.cells):
        return
    loop = ensure_event_loop(prefer_selector_loop=True)  # ZeroMQ cannot use Windows's default loop
    with closing(loop), ExitStack() as stack:
        client = _start_kernel(notebook, path, stack)
        for index, cell in enumerate(notebook.cells):
            if stop.is_set():
                return
            earlier = set(client.widget_state)
            try:
                client.execute_cell(cell, index)
            except (CellTimeoutError, DeadKernelError):
                failure = f"it ended the kernel, or ran for more than {CELL_SECONDS} s"
            else:
                # What a lecturer's own widget drew, or raised, is in its state, not in the cell's outputs.
                for key, state in client.widget_state.items():
                    if key not in earlier:
                        cell.outputs.extend(state.get("outputs", []))
                failure = _failure(cell)
            if failure:
                raise RiccatiError(f"{cell_name(path, cell)} failed: {failure}")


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


def _failure(cell: NotebookNode) -> str:
    if "raises-exception" in cell.metadata.get("tags", []):
        return ""
    for output in cell.get("outputs", []):
        if output["output_type"] == "error":
            return without_colors(f"{output['ename']}: {output['evalue']}")
    return ""


def without_colors(text: str) -> str:
    return re.sub(r"\x1b\[[0-9;]*[A-Za-z]", "", text)
