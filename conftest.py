"""How the tests and the notebooks share the cores. `-n0` runs them in one process."""

import gc
import os
from collections.abc import Generator

import pytest

from tests.browser.driver import find_chromium

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers inherit this, and each has one core


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> Generator[None]:
    """Each lesson runs once: in JupyterLab if that test is chosen and can run, and else under nbval."""
    for item in items:
        if item.path.suffix == ".ipynb":  # its cells must run in order, in one kernel
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
    yield  # -k, -m and --deselect make their choice here
    in_lab = {mark.args[0] for item in items for mark in item.iter_markers("runs_notebook")}
    if find_chromium() and (twice := [item for item in items if item.path in in_lab]):
        items[:] = [item for item in items if item.path not in in_lab]
        config.hook.pytest_deselected(items=twice)


def pytest_collection_finish() -> None:
    """Figures keep the garbage collector busy. Spare it all that the imports and the collection made."""
    gc.freeze()
