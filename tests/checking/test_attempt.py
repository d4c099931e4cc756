"""How an answer is run and read, whatever the exercise."""

import linecache
import sys
import weakref
from textwrap import indent

import numpy as np
import pytest
import scipy.linalg as la

import riccati_lesson as rl
from riccati_lesson.checking import attempt as running
from riccati_lesson.checking import time_limit
from riccati_lesson.checking.attempt import STAR, NotAttempted, Wrong, attempt, fitted
from riccati_lesson.checking.compare import array, truth
from riccati_lesson.course import grade

M = np.array([[1.0, 2], [3, -4]])


def written(body, before=""):
    """The function f(M) with this body, as if from a notebook's cell."""
    code = f"{before}\ndef f(M):\n{indent(body, '    ')}\n"
    namespace = {"__name__": "__main__", "np": np, "la": la, "rl": rl}
    linecache.cache["<cell>"] = len(code), None, code.splitlines(keepends=True), "<cell>"
    exec(compile(code, "<cell>", "exec"), namespace)
    return namespace["f"]


def swallowing(body):
    return f"while True:\n    try:\n{indent(body, ' ' * 8)}\n    except:\n        pass"


@pytest.mark.parametrize(
    "body",
    [
        "while True: M = -M",
        swallowing("M = -M"),
        swallowing("la.inv(M)"),
        swallowing(swallowing(swallowing("M = -M"))),
        swallowing("spin()"),
        swallowing("yield M"),
        swallowing("if M is None: yield M"),
        "while True:\n    try:\n        spin()\n    finally:\n        continue",
        "kept = []\nwhile True:\n    try: spin()\n    except BaseException as e: kept.append(e)",
        "import contextlib\nwhile True:\n    with contextlib.suppress(BaseException): spin()",
        "try: spin()\nexcept: return M",
        "import itertools\nreturn itertools.repeat(M)",
    ],
)
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_an_endless_loop_is_stopped(body, monkeypatch):
    monkeypatch.setattr(running, "TIME_LIMIT", 0.03)
    tracer = sys.gettrace()
    with pytest.raises(Wrong, match="every loop end"):
        attempt(written(body, "def spin():\n" + indent(swallowing("x = 1"), "    ")), M)
    assert sys.gettrace() is tracer


@pytest.mark.parametrize(
    "look",
    [
        "la.eigvals(M)",
        "np.linalg.eigvals(M)",
        "la.eig(M, right=False)",
        "assert np.linalg.eig(M)[0].real.min() < 0",
        "z, _ = la.eig(M); assert z.real.min() < 0",
        "la.solve_continuous_lyapunov(M, M)",
        "rl.condition_number(rl.examples.pendulum(), np.eye(2))",
    ],
)
def test_the_ban_spares_eigenvalues_and_what_libraries_call(look):
    assert np.array_equal(attempt(written(f"{look}\nreturn M"), M, banned={"eig", "schur"}), M)


@pytest.mark.parametrize(
    ("body", "name"),
    [
        ("return la.schur(M)", "schur"),
        ("yield la.schur(M)", "schur"),
        ("return map(la.schur, [M])", "schur"),
        ("return np.apply_along_axis(lambda _: la.schur(M)[0], 0, M)", "schur"),
        ("try: return la.schur(M)\nexcept: return M", "schur"),
        ("return la.solve_continuous_are(M, M, M.T @ M, np.eye(2))", "solve_continuous_are"),
        ("return rl.solve(rl.examples.pendulum()).P", "solve"),
        ("return np.linalg.eig(M)[1]", "eig"),
        ("return la.inv(la.eig(M)[1])", "eig"),
    ],
)
def test_the_ban_holds_for_the_students_own_calls(body, name):
    with pytest.raises(Wrong, match=rf"^Your function calls {name}\b"):
        attempt(written(body), M, banned={"eig", "schur"})


def test_a_banned_function_is_no_answer_itself():
    with pytest.raises(Wrong, match="calls signm"):
        attempt(la.signm, M)
    with pytest.raises(Wrong, match="calls eig,"):
        attempt(written("return la.eig(M)[0]"), M, banned={"eig", "eigvals"})


def test_a_look_at_the_eigenvalues_is_not_blamed_for_another_fault():
    with pytest.raises(Wrong, match="^Your code raised NameError"):
        attempt(written("la.eig(M)\nreturn missing"), M, banned={"eig"})


def test_a_generator_may_change_its_matrix_in_place():
    assert np.array_equal(attempt(written("for _ in range(2):\n    yield M\n    M *= 2"), M), [M, 2 * M])
    assert grade("blind_spots", (-z for z in (2, 1)))


@pytest.mark.parametrize(
    ("body", "kind", "words"),
    [
        ('"""Return P."""\n# Your code here\nraise NotImplementedError', NotAttempted, "^$"),
        ("# Your code here\nraise NotImplementedError\nreturn M @ M", NotAttempted, "Line 5, in f, still"),
        ("# Your code here\nP = M @ M\nraise NotImplementedError", Wrong, "Line 6, in f, still"),
        ("raise NotImplementedError\nreturn M @ M", Wrong, "Line 4, in f, still"),
        ("return helper()", Wrong, "f calls helper, which still"),
        ("import scipy.sparse\nreturn scipy.sparse.csr_array(M) + 1", Wrong, "raised NotImplementedError"),
    ],
)
def test_what_a_leftover_raise_is_told(body, kind, words):
    with pytest.raises(kind, match=words):
        attempt(written(body, "def helper():\n    raise NotImplementedError"), M)


@pytest.mark.parametrize(
    ("body", "star"),
    [
        ("return M * M", True),
        ("M *= M.T", True),
        ("return square(M)", True),
        ('"""M * M"""\nreturn -2 * M @ M**2 + np.eye(*M.shape) * (1 / 2)  # not M * M', False),
    ],
)
def test_the_hint_about_a_star_needs_a_star(body, star):
    function = written(body, "def square(X):\n    return X * X")
    assert fitted(f"K is wrong. {STAR}", function) == "K is wrong." + star * f" {STAR}"
    assert ("*" in fitted(STAR, function)) == star and fitted(STAR, function)


def test_grade_fits_the_hint_to_the_code():
    assert "*" not in grade("residual_and_gain", lambda A, B, Q, R, P: (A @ P, B.T)).message
    assert STAR in grade("residual_and_gain", lambda A, B, Q, R, P: (A * P, B.T)).message


def test_a_vector_may_lie_either_way_and_a_matrix_may_not():
    assert array([[1], [2]], (1, 2), "C").tolist() == [[1, 2]]
    with pytest.raises(Wrong, match="should be 2 × 3, but yours is 3 × 2"):
        array(np.ones((3, 2)), (2, 3), "K")


def test_truth_values():
    assert all(truth(value, "It") is True for value in (True, 1, 1.0, np.True_, np.array([1])))
    assert all(truth(value, "It") is False for value in (False, 0, np.int64(0), [False]))
    for value in (2, 0.5, "True", None, [], [True, True], [[1], [1, 0]], np.nan):
        with pytest.raises(Wrong, match="True or False"):
            truth(value, "It")


def test_an_error_inside_a_library_is_blamed_on_the_students_line():
    with pytest.raises(Wrong, match=r"StatisticsError.*\nin f, line 3:  return statistics.mean\(\[\]\)$"):
        attempt(written("return statistics.mean([])", "import statistics"), M)


def test_a_library_that_never_returns_is_stopped_too(monkeypatch):
    monkeypatch.setattr(running, "TIME_LIMIT", 0.03)
    monkeypatch.setattr(time_limit, "_GRACE", 0.03)
    with pytest.raises(Wrong, match="every loop end"):
        attempt(written("return statistics.mean(itertools.repeat(1))", "import itertools, statistics"), M)


def test_a_stopped_answer_frees_its_memory(monkeypatch):
    monkeypatch.setattr(running, "TIME_LIMIT", 0.03)
    kept = []

    def hoards(*_):
        big = np.ones(3)
        kept.append(weakref.ref(big))
        while True:
            pass

    assert "every loop end" in grade("gain_cost", hoards).message
    assert kept[0]() is None


@pytest.mark.parametrize("name", ["solve", "newton", "sign", "schur"])
def test_each_of_our_solvers_is_banned(name):
    function = written(f"return rl.{name}(rl.examples.pendulum()).P")
    with pytest.raises(Wrong, match=f"calls {name},"):
        attempt(function, M)
    assert attempt(function, M, solvers=True).shape == (2, 2)
