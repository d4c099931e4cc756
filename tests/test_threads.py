"""The caller's BLAS thread settings survive every way out of a method."""

import threading

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import riccati_lesson as rl
from riccati_lesson.threads import one_thread_pool


def counts():
    return {pool["filepath"]: pool["num_threads"] for pool in threadpool_info()}


@pytest.fixture(params=[2, 3])
def found(request):
    with threadpool_limits(request.param):
        yield counts()


@pytest.mark.parametrize("method", [rl.solve, rl.sign, rl.schur, rl.newton, rl.check])
def test_a_result_leaves_the_threads_as_found(method, found):
    method(rl.examples.random_plant(33))
    assert counts() == found


def test_a_refusal_or_an_interruption_leaves_the_threads_as_found(found):
    def interrupt(step):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rl.sign(rl.examples.random_plant(33), on_step=interrupt)
    with pytest.raises(rl.RiccatiError, match="imaginary axis"):
        rl.solve(rl.Problem(-np.eye(33), np.eye(33), -2 * np.eye(33), 1))
    assert counts() == found


def test_only_numpys_pool_is_held(found):
    with one_thread_pool(100):
        for file, count in counts().items():
            assert count == (1 if "numpy.libs" in file or "numpy/.dylibs" in file else found[file])


@pytest.mark.parametrize("main_ends_first", [True, False])
def test_solves_that_overlap_in_threads_leave_the_threads_as_found(found, main_ends_first):
    began, may_end = threading.Event(), threading.Event()

    def wait(step):
        began.set()
        may_end.wait()

    other = threading.Thread(target=rl.schur, args=[rl.examples.random_plant(33), False, wait])
    with one_thread_pool(100):
        other.start()
        began.wait()
        if not main_ends_first:
            may_end.set()
            other.join()
    may_end.set()
    other.join()
    assert counts() == found
