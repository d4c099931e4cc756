"""Keeps NumPy's and SciPy's BLAS threads from competing for the same cores.

The two wheels each bring a pool of threads, which spin for a while after each call. A method that alternates
between products (NumPy) and factorizations (SciPy) then runs slower on many threads than on one.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from threadpoolctl import ThreadpoolController

_SMALL = 32  # up to so many states, BLAS hardly starts a thread


@contextmanager
def one_thread_pool(n: int) -> Iterator[None]:
    """Hold NumPy's own BLAS to one thread during work on n states.

    The setting belongs to the whole process, so only the main thread changes it. Calls in other threads
    could end in any order, and leave it changed.
    """
    if n <= _SMALL or threading.current_thread() is not threading.main_thread():
        yield
        return
    with _numpy_pool().limit(limits=1):
        yield


@cache
def _numpy_pool() -> ThreadpoolController:
    """The BLAS inside NumPy's wheel. There is none where NumPy and SciPy share one, as with conda."""
    pools = ThreadpoolController().select(user_api="blas")
    files = [pool["filepath"] for pool in pools.info()]
    return pools.select(
        filepath=[file for file in files if {"numpy", "numpy.libs"} & set(Path(file).parts[-3:-1])]
    )
