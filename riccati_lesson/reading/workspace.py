"""Find the plant and its weights among everything else that was saved with them."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ..errors import RiccatiError
from .limits import MAX_STATES, require_size
from .matlab import Variable

Scope = dict[str, Variable]


def choose(top: Scope, given: dict[str, Any], file: str) -> tuple[dict[str, Any], list[str]]:
    """The arguments of Problem, and a sentence on each choice that may not be what was meant."""
    prefix, plant = _plant(top, file)
    scope = top | plant  # the weights may be in the plant's struct or beside it
    keys = {"A": _key(plant, "A"), "B": _key(plant, "B")}
    for name in ("Q", "R", "cross"):
        if name not in given and _key(scope, name):
            keys[name] = _key(scope, name)
    if missing := [name for name in "QR" if name not in keys and name not in given]:
        raise RiccatiError(
            f"{file} has no matrix {' or '.join(missing)}. Add the weights to the file, "
            "or pass them: Problem.from_file(path, Q=..., R=...)."
        )
    data = {name: _matrix(scope[key], f"{key} in {file}") for name, key in keys.items()}
    doubts = [*_lone_numbers(keys, data, plant, file), *_take_N(scope, data, file)]
    for key, shape, meaning in _other_models(scope, keys["A"], math.isqrt(data["A"].size)):
        if prefix and key in plant and scope[key].shape == shape:  # in the plant's struct there is no doubt
            raise RiccatiError(f"{file} has {prefix}{key}, and this equation is for ẋ = Ax + Bu. {meaning}")
        doubts.append(f"{key} in {file} was left out: the plant was read as ẋ = Ax + Bu. {meaning}")
    return data | given, doubts


def _lone_numbers(keys: dict[str, str], data: dict[str, Any], plant: Scope, file: str) -> Iterator[str]:
    """Among capitals, or outside the plant's struct, a number r may be a radius and not R."""
    capitals = any(key.isupper() for key in keys.values())
    for name, key in keys.items():
        if key == name.lower() != name and data[name].size == 1 and (capitals or key not in plant):
            or_pass = f", or pass {name}=..." if name in "QR" else ""
            yield (
                f"{file} has no {name}, so its number {key} = {data[name].item():g} was taken for {name}. "
                f"If that is something else, save {name} too{or_pass}."
            )


def _take_N(scope: Scope, data: dict[str, Any], file: str) -> Iterator[str]:
    """MATLAB calls the cross term N. Put it into `data` if it can be that, and say what was done."""
    if "N" not in scope or _equals(scope["N"], 0) or _equals(scope["N"], data.get("cross", 0)):
        return
    if "cross" in data:
        yield f"N in {file} was not taken for the cross term, since the file also has 'cross'."
    elif _squeezed(scope["N"].shape) != _squeezed(data["B"].shape):
        yield f"N in {file} was not taken for the cross term, since it does not have the shape of B."
    else:
        data["cross"] = _matrix(scope["N"], f"N in {file}")
        yield f"N in {file} was taken for the cross term. To drop it: problem.replace(cross=None)."


def _other_models(scope: Scope, key_of_A: str, n: int) -> Iterator[tuple[str, tuple[int, int], str]]:
    """The variables that point to a descriptor or a sampled model, with the shape that they would have."""
    for key, variable in scope.items():
        if (key == "E" or (key, key_of_A) == ("e", "a")) and not _equals(variable, np.eye(n)):
            yield key, (n, n), "If the plant is Eẋ = Ax + Bu, save E\\A and E\\B as A and B."
        elif key.lower() in ("ts", "dt") and not _equals(variable, 0):
            yield key, (1, 1), "If it is the plant's sample time, save the continuous-time model."


def _plant(top: Scope, file: str) -> tuple[str, Scope]:
    """Where A and B are. Two numbers called a and b are a plant only if the file has nothing better."""
    if _has_plant(top) and _has_states(top):
        return "", top
    places = {prefix: scope for prefix, scope in _scopes(top, "") if _has_plant(scope)}
    objects = [key for key, variable in top.items() if variable.kind == "object"]
    if better := {prefix: scope for prefix, scope in places.items() if _has_states(scope)}:
        places = better
    elif "" in places and ("A" in top or not objects):
        return "", top
    elif objects:
        raise RiccatiError(
            f"{file} has no matrices A and B, and only MATLAB can read its objects ({', '.join(objects)}). "
            f"There, run [A, B] = ssdata({objects[0] if len(objects) == 1 else 'sys'}); "
            "save('plant.mat', 'A', 'B', '-v7')."
        )
    if len(places) > 1:
        raise RiccatiError(
            f"{file} has a plant in each of {', '.join(prefix[:-1] for prefix in places)}. "
            "Save the matrices of the one you want as A and B."
        )
    if not places:
        raise RiccatiError(
            f"{file} has no matrix {' or '.join(name for name in 'AB' if not _key(top, name))}; it holds: "
            f"{', '.join(top) or 'nothing'}. Save the matrices themselves under the names A, B, Q and R."
        )
    return places.popitem()


def _scopes(scope: Scope, prefix: str) -> Iterator[tuple[str, Scope]]:
    yield prefix, scope
    for key, variable in scope.items():
        if variable.kind == "struct" and variable.shape == (1, 1) and prefix.count(".") < 3:
            with suppress(ValueError):  # a struct too large to unpack, such as a simulation's log
                yield from _scopes(variable.load(), f"{prefix}{key}.")


def _key(scope: Scope, name: str) -> str:
    """The name itself, or else its twin in another case."""
    return name if name in scope else next((key for key in scope if key.lower() == name.lower()), "")


def _has_plant(scope: Scope) -> bool:
    return bool(_key(scope, "A") and _key(scope, "B"))


def _has_states(scope: Scope) -> bool:
    shape = scope[_key(scope, "A")].shape
    return len(shape) == 2 and shape[0] == shape[1] > 1


def _matrix(variable: Variable, name: str) -> Any:
    if variable.kind != "matrix" or len(variable.shape) > 2:
        kind = "array of more dimensions" if variable.kind == "matrix" else variable.kind
        raise RiccatiError(f"{name} is not a matrix of numbers ({kind}). Save it as an array of doubles.")
    require_size(variable.shape, name)
    value = variable.load()
    return value.toarray() if hasattr(value, "toarray") else value


def _equals(variable: Variable, value: Any) -> bool:
    """Whether the variable is this matrix, or this number throughout. An empty one stands for the default."""
    if variable.kind != "matrix" or len(variable.shape) > 2 or max(variable.shape, default=0) > MAX_STATES:
        return False
    M = _matrix(variable, "")
    return not M.size or (np.shape(value) in ((), M.shape) and bool(np.equal(M, value).all()))


def _squeezed(shape: tuple[int, ...]) -> list[int]:
    return [length for length in shape if length != 1]
