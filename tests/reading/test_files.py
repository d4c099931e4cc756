"""Plants in .mat and .npz files, among whatever else was saved with them."""

import contextlib
import random
import struct
import warnings
import zlib
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import riccati_lesson as rl
from riccati_lesson.reading.matlab import variables

from ..plants import shared

A, B = np.array([[0.0, 1], [-2, -3]]), np.array([[0.0], [1]])
WEIGHTS = {"Q": np.diag([1.0, 2]), "R": 0.5}
DATA = {"A": A, "B": B} | WEIGHTS
LINMOD = {
    "a": A,
    "b": B,
    "c": np.eye(2),
    "StateName": np.array(["x", "v"], object),
    "OperPoint": {"t": 0},
    "Ts": 0,
}
H = rl.Problem(**DATA).H


def element(code, data):
    return struct.pack("<II", code, len(data)) + data + bytes(-len(data) % 8)


def matlab_object(name):
    """An `ss` object as MATLAB saves it: no size, its class, and a reference that only MATLAB can follow."""
    numbers = element(6, struct.pack("<II", 13, 0)) + element(5, struct.pack("<ii", 1, 1)) + element(1, b"")
    parts = [element(6, struct.pack("<II", 17, 0)), *(element(1, word) for word in (name, b"MCOS", b"ss"))]
    packed = zlib.compress(element(14, b"".join(parts) + element(14, numbers + element(6, bytes(4)))))
    return struct.pack("<II", 15, len(packed)) + packed


class File:
    def __init__(self, path):
        self.path = path

    def save(self, stored, objects=(), **options):
        if self.path.suffix == ".npz":
            return np.savez(self.path, **stored)
        scipy.io.savemat(self.path, stored, **{"do_compression": True} | options)
        content = self.path.read_bytes()
        self.path.write_bytes(content[:128] + b"".join(map(matlab_object, objects)) + content[128:])

    def load(self, stored, objects=(), **weights):
        self.save(stored, objects)
        return rl.Problem.from_file(self.path, **weights)


@pytest.fixture(params=[".mat", ".npz"])
def file(request, tmp_path):
    return File(tmp_path / f"my plänt{request.param}")


@pytest.fixture
def mat(tmp_path):
    return File(tmp_path / "workspace.mat")


def test_other_variables_do_not_get_in_the_way(file):
    others = {
        "a": 1,
        "b": 0.1,
        "r": 0.04,
        "n": 2,
        "e": 3,
        "t": np.zeros(9999),
        "notes": np.array([1, "x"], object),
    }
    harmless = {"N": np.zeros((2, 1)), "E": np.eye(2), "Ts": 0}
    for stored in (DATA, others | DATA | harmless, {name.lower(): M for name, M in DATA.items()}):
        assert np.array_equal(file.load(stored, [b"sys", b"G"]).H, H)
    assert np.array_equal(file.load({"a": A, "b": [0, 1], "r": 9, "Q": "text"}, **WEIGHTS).H, H)


@pytest.mark.parametrize(
    "stored",
    [
        {"sys": LINMOD} | WEIGHTS,
        {"a": 0.3, "b": 0.1, "params": {"a": 1, "b": 2}, "sys": LINMOD, "empty": {}} | WEIGHTS,
        {"model": {"linear": DATA, "none": np.zeros((0, 0))}, "R": 7},
        DATA | {"other": {"A": 2 * A, "B": B}},
        DATA | {"A": scipy.sparse.csc_array(A), "B": B.astype(bool), "Q": np.diag([1, 2]).astype(np.int8)},
    ],
)
def test_structs_and_storage(mat, stored):
    assert np.array_equal(mat.load(stored, [b"G"]).H, H)


@pytest.mark.parametrize("options", [{"format": "4"}, {"do_compression": False}])
def test_older_versions(mat, options):
    mat.save(DATA | {"A": scipy.sparse.csc_array(A), "title": "crane"}, **options)
    assert np.array_equal(rl.Problem.from_file(mat.path).H, H)


@pytest.mark.parametrize(
    ("stored", "warning"),
    [
        ({"A": A, "B": B, "Q": WEIGHTS["Q"], "r": 0.5}, "r = 0.5 was taken for R"),
        (DATA | {"N": 100}, "N in .* not taken for the cross term"),
        (DATA | {"E": 2 * np.eye(2)}, "E in .* left out"),
        (DATA | {"Ts": 0.01}, "Ts in .* sample time"),
    ],
)
def test_a_doubtful_choice_is_named(file, stored, warning):
    with pytest.warns(rl.AccuracyWarning, match=warning) as caught:
        assert np.array_equal(file.load(stored).H, H)
    assert len(caught) == 1 and caught[0].filename == __file__


def test_N_is_the_cross_term(file):
    with pytest.warns(rl.AccuracyWarning, match="was taken for the cross term"):
        assert file.load(DATA | {"N": [0.1, 0.2]}).cross.tolist() == [[0.1], [0.2]]
    assert file.load(DATA | {"N": B, "cross": B}).cross.tolist() == B.tolist()


@pytest.mark.parametrize(
    ("stored", "objects", "cause"),
    [
        (WEIGHTS, [b"plant"], r"ssdata\(plant\)"),
        (WEIGHTS | {"a": 1, "b": 2}, [b"plant"], "ssdata"),
        ({"A": A, "B": B, "Q": A, "r": 1}, [b"R"], r"R in .* not a matrix of numbers \(object\)"),
        (WEIGHTS | {"up": LINMOD, "down": LINMOD}, [], "each of up, down"),
        (WEIGHTS | {"sys": LINMOD | {"Ts": 0.1}}, [], "sys.Ts.*sample time"),
        (WEIGHTS | {"sys": LINMOD | {"e": 2 * np.eye(2)}}, [], "sys.e.*Eẋ"),
    ],
)
def test_a_workspace_without_a_usable_plant(mat, stored, objects, cause):
    with pytest.raises(rl.RiccatiError, match=cause):
        mat.load(stored, objects)


def test_refusals(file):
    for stored, cause in [
        ({"A": A, "B": [0, 1]}, "no matrix Q or R"),
        ({"F": A}, "no matrix A or B; it holds: F"),
        (DATA | {"A": np.zeros((2001, 1))}, "limit is 2000"),
        (DATA | {"A": A.astype(object)}, "pickled|cell array"),
    ]:
        with pytest.raises(rl.RiccatiError, match=cause):
            file.load(stored)
    file.path.write_bytes(b"not a file of matrices" * 20)
    with pytest.raises(rl.RiccatiError, match="cannot be read"):
        rl.Problem.from_file(file.path)
    with pytest.raises(rl.RiccatiError, match="no file"):
        rl.Problem.from_file(file.path.with_stem("absent"))


def test_the_collected_workspace():
    assert np.array_equal(rl.Problem.from_file(shared("cases/workspace.mat")).H, H)


def test_matlabs_own_files_are_read_as_scipy_reads_them():
    folder = Path(scipy.io.matlab.__file__).parent / "tests" / "data"
    paths = [path for path in folder.glob("test*_[67].*.mat") if "hdf5" not in path.name]
    if not paths:
        pytest.skip("this SciPy comes without its test data")

    def compare(variable, expected):
        if variable.kind == "matrix":
            dense = expected.toarray() if scipy.sparse.issparse(expected) else expected
            return [np.array_equal(variable.load(), dense)]
        fields = variable.load() if variable.kind == "struct" and variable.shape == (1, 1) else {}
        return [same for key, field in fields.items() for same in compare(field, expected[key][0, 0])]

    results = []
    for path in paths:
        expected = scipy.io.loadmat(path)
        for key, variable in variables(path.read_bytes()).items():
            results += compare(variable, expected[key])
    assert len(results) > 40 and all(results)


@pytest.mark.parametrize("options", [{}, {"do_compression": False}, {"format": "4"}])
def test_a_damaged_file_gives_a_problem_or_a_riccati_error(file, options):
    plant = {"A": scipy.sparse.csc_array(A) if file.path.suffix == ".mat" else A, "B": B, "N": B / 9}
    file.save(WEIGHTS | ({"sys": plant} if "do_compression" in options else plant), **options)
    rng, whole, read = random.Random(0), file.path.read_bytes(), 0
    for _ in range(400):
        content = bytearray(whole[: rng.randrange(len(whole)) + 1] if rng.random() < 0.1 else whole)
        for _ in range(rng.randint(1, 3)):
            content[rng.randrange(len(content))] = rng.choice([0, 1, 11, 127, 255, rng.randrange(256)])
        file.path.write_bytes(content)
        with contextlib.suppress(rl.RiccatiError), warnings.catch_warnings(action="ignore"):
            assert np.isfinite(rl.Problem.from_file(file.path).H).all()
            read += 1
    assert read or "do_compression" in options


def test_a_sample_time_called_dt_gets_a_warning(tmp_path):
    np.savez(tmp_path / "plant.npz", A=np.eye(2), B=np.eye(2), Q=np.eye(2), R=1, dt=0.1)
    with pytest.warns(rl.AccuracyWarning, match="dt .* sample time"):
        rl.Problem.from_file(tmp_path / "plant.npz")


def test_matlabs_sparse_logical_matrix():
    path = Path(scipy.io.matlab.__file__).parent / "tests" / "data" / "logical_sparse.mat"
    if not path.exists():
        pytest.skip("this SciPy comes without the files that MATLAB wrote for its tests")
    ((name, variable),) = variables(path.read_bytes()).items()
    assert np.array_equal(variable.load(), scipy.io.loadmat(path)[name].toarray())
