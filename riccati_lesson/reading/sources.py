"""Take a plant's matrices out of a file or a state-space object."""

import io
import zipfile
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import RiccatiError
from .matlab import Variable, variables
from .workspace import choose


def read_system(system: Any) -> tuple[Any, Any, list[str] | None]:
    """A, B and the names of the states, from python-control or scipy.signal."""
    if getattr(system, "dt", None):
        raise RiccatiError(
            f"The system is discrete-time (dt = {system.dt}), and this is the continuous-time equation. "
            "Give the continuous-time model, or use scipy.linalg.solve_discrete_are."
        )
    if not (hasattr(system, "A") and hasattr(system, "B")):
        if hasattr(system, "linearize"):
            raise RiccatiError("The system is nonlinear. Pass system.linearize(x, u) at an equilibrium x, u.")
        raise RiccatiError(
            f"The system is a {type(system).__name__}, with no matrices A and B. "
            "Convert it to state space first, with control.ss(system) or system.to_ss()."
        )
    return system.A, system.B, getattr(system, "state_labels", None)


def read_file(path: Path, given: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The problem's matrices, from `given` or else a .mat or .npz file, and what to warn of."""
    readers = {".mat": _read_mat, ".npz": _read_npz}
    if path.suffix.lower() not in readers:
        raise RiccatiError(
            f"'{path.name}' is not a .mat or .npz file. Save the matrices in one of those formats."
        )
    if not path.is_file():
        raise RiccatiError(
            f"There is no file '{path}'. Check its name; the current folder is '{Path.cwd()}'."
        )
    try:
        return choose(readers[path.suffix.lower()](path), given, f"'{path.name}'")
    except RiccatiError:
        raise
    except Exception as error:  # the two readers report damage through a dozen different exceptions
        raise RiccatiError(
            f"'{path.name}' cannot be read as a {path.suffix} file ({error}). Save it again, with "
            "save('plant.mat', 'A', 'B', 'Q', 'R', '-v7') or np.savez('plant.npz', A=A, B=B, Q=Q, R=R)."
        ) from error


def _read_mat(path: Path) -> dict[str, Variable]:
    import scipy.io

    file = io.BytesIO(content := path.read_bytes())
    version = scipy.io.matlab.matfile_version(file)[0]
    if version == 2:
        raise RiccatiError(f"'{path.name}' is in MATLAB's v7.3 format. Save it again with the option '-v7'.")
    if version == 1:
        return variables(content)

    def load(key: str) -> Any:  # version 4 has no structs or objects
        return scipy.io.loadmat(file, variable_names=[key])[key]

    return {
        key: Variable("text" if kind == "char" else "matrix", shape, partial(load, key))
        for key, shape, kind in scipy.io.whosmat(file)
    }


def _read_npz(path: Path) -> dict[str, Variable]:
    npy = np.lib.format

    def load(member: str) -> Any:
        with zipfile.ZipFile(path) as archive, archive.open(member) as file:
            return npy.read_array(io.BytesIO(file.read(2**27)), allow_pickle=False)

    found = {}
    with zipfile.ZipFile(path) as archive:
        for member in (name for name in archive.namelist() if name.endswith(".npy")):
            with archive.open(member) as file:
                old = npy.read_magic(file) == (1, 0)
                shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(file)
            kind = "matrix" if dtype.kind in "biufc" else "pickled object" if dtype.hasobject else "text"
            found[member.removesuffix(".npy")] = Variable(kind, shape, partial(load, member))
    return found
