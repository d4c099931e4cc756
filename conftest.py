"""How the tests and the notebooks share the cores. `start.py test` asks xdist for the workers."""

import gc
import os

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers inherit this, and each has one core


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """A notebook's cells must run in order, in one kernel."""
    for item in items:
        if item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.xdist_group(item.path.stem))


def pytest_collection_finish() -> None:
    """Figures keep the garbage collector busy. Spare it all that the imports and the collection made."""
    gc.freeze()
