"""Matrices as people bring them: arrays and systems. Text and files have tests of their own."""

import copy
import pickle

import control
import numpy as np
import pytest
import scipy.signal
import scipy.sparse

import riccati_lesson as rl

A = np.array([[0.0, 1], [-2, -3]])
DATA = {"A": A, "B": np.array([[0.0], [1]]), "Q": np.eye(2), "R": np.eye(1)}


def problem(**changes):
    return rl.Problem(**DATA | changes)


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_containers_and_dtypes():
    forms = [
        A.tolist(),
        np.matrix(A),
        scipy.sparse.csr_matrix(A),
        scipy.sparse.coo_array(A),
        np.asfortranarray(A),
    ]
    for form in forms + [
        A.astype(kind) for kind in (np.int8, np.float16, np.float32, np.longdouble, complex, object)
    ]:
        result = problem(A=form).A
        assert type(result) is np.ndarray and result.dtype == float and np.array_equal(result, A)


def test_shorthands():
    assert np.array_equal(problem(B=[0, 1], R=1, Q=np.eye(2, dtype=bool)).H, problem().H)
    assert np.array_equal(problem(B=np.eye(2), R=3).R, 3 * np.eye(2))
    Q = problem(Q=[[3, 1.1], [1.1000000000000005, 2]]).Q
    assert np.array_equal(Q, Q.T)


def test_a_problem_is_immutable_and_shares_nothing_with_the_caller():
    mine = {name: M.copy() for name, M in DATA.items()}
    plant = rl.Problem(**mine)
    for method in (rl.solve, rl.newton, rl.sign, rl.schur):
        method(plant)
    assert all(np.array_equal(mine[name], DATA[name]) and mine[name].flags.writeable for name in DATA)
    mine["A"][0, 0] = 9
    assert plant.A[0, 0] == 0
    with pytest.raises(ValueError, match="read-only"):
        plant.A[0, 0] = 1
    with pytest.raises(AttributeError, match="replace"):
        plant.A = A


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"A": "[0 1; 1e999 3]"}, "A has an infinite"),
        ({"A": ""}, "A is empty"),
        ({"A": [[0, 1]]}, "A must be square"),
        ({"A": [[0, 1], [2]]}, "rows of A differ"),
        ({"A": [[0, np.nan], [1, 1]]}, "A has NaN in row 1, column 2"),
        ({"A": A + 1j}, "A has complex"),
        ({"A": [["a", 1], [2, 3]]}, "not a number"),
        ({"B": None}, "B is missing"),
        ({"B": np.ones((3, 2))}, "B must have 2 rows.*Transpose"),
        ({"Q": [1, 2]}, "Q must be 2 × 2.*np.diag"),
        ({"Q": [[1, 1], [0, 1]]}, r"Q is not symmetric.*\(Q \+ Q.T\) / 2"),
        ({"R": 0}, "R is singular"),
        ({"R": -1}, "R is indefinite"),
        ({"B": np.eye(2), "R": np.ones((2, 2))}, "R is singular"),
        ({"cross": np.eye(2)}, "cross must be 2 × 1"),
        ({"B": [0, 1e200]}, "overflow"),
        ({"A": scipy.sparse.identity(10**6)}, "limit is 2000"),
        ({"A": np.broadcast_to(0, (10**6, 10**6))}, "limit is 2000"),
        ({"A": "1\n" * 2001}, "limit is 2000"),
    ],
)
def test_bad_input_names_its_cause(changes, cause):
    with pytest.raises(rl.RiccatiError, match=cause):
        problem(**changes)


@pytest.mark.parametrize("make", [control.ss, scipy.signal.StateSpace])
def test_systems(make):
    matrices = A, DATA["B"], np.eye(2), np.zeros((2, 1))
    assert np.array_equal(rl.Problem.from_system(make(*matrices), np.eye(2), 1).H, problem().H)
    for dt in (0.1, True):
        with pytest.raises(rl.RiccatiError, match="discrete-time"):
            rl.Problem.from_system(make(*matrices, dt=dt), np.eye(2), 1)
    with pytest.raises(rl.RiccatiError, match="from_system"):
        problem(A=make(*matrices))


def test_a_transfer_function_is_refused():
    with pytest.raises(rl.RiccatiError, match="state space"):
        rl.Problem.from_system(control.tf(1, [1, 1]), 1, 1)


@pytest.mark.parametrize(("R", "B"), [(2, np.eye(2)), (2 * np.eye(3), [0, 1])])
def test_replace_takes_another_number_of_inputs(R, B):
    problem = rl.Problem(np.eye(2), np.ones((2, len(np.atleast_2d(R)))), np.eye(2), R).replace(B=B)
    assert np.array_equal(problem.R, 2 * np.eye(problem.m)) and not problem.cross.any()


def test_a_copy_of_a_problem_is_read_only():
    problem = rl.examples.double_integrator()
    for twin in (copy.deepcopy(problem), pickle.loads(pickle.dumps(problem))):
        assert not any(getattr(twin, name).flags.writeable for name in ("A", "B", "Q", "R", "S", "H"))
        assert np.allclose(rl.solve(twin).P, twin.exact)


def test_a_nonlinear_system_is_sent_to_linearize():
    system = pytest.importorskip("control").nlsys(lambda t, x, u, _: u - np.sin(x), inputs=1, states=1)
    with pytest.raises(rl.RiccatiError, match=r"system\.linearize\(x, u\)"):
        rl.Problem.from_system(system, 1, 1)
    assert np.isclose(rl.Problem.from_system(system.linearize([0], [0]), 1, 1).A.item(), -1)


def test_a_rounded_Q_gets_a_hint_and_a_negative_one_does_not():
    def report(Q):
        return rl.check(rl.Problem(-np.eye(4), np.ones(4), Q, 1)).Q_semidefinite

    rows = np.random.default_rng(0).standard_normal((20, 4))
    refused = [found for found in (report(np.outer(c, c).round(4)) for c in rows) if not found]
    assert refused and all("rounding may be the cause" in found.message for found in refused)
    assert "rounding" not in report(np.diag([1000, 1, 1, -1])).message
