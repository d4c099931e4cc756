"""The checks by name: the course's, and a lecturer's own from a cell or a module beside the notebook."""

import inspect
import linecache
import runpy
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..errors import RiccatiError

Check = Callable[[Any], str]


@dataclass
class _Module:
    """A file of a lecturer's checks, as it was when it last ran."""

    content: bytes
    namespace: dict[str, Any]
    checks: dict[str, Check] = field(default_factory=dict)


_CHECKS: dict[str, Check] = {}
_MODULES: dict[Path, _Module] = {}


def exercise(check: Check) -> Check:
    """Make a function the check of the exercise that has its name, for `grade(name, answer)`.

    It gets the answer. It raises `Wrong` with a hint, or returns a sentence that says what it verified.
    Defining it again replaces it, unless it is one of the course's.
    """
    if not inspect.isfunction(check):
        raise RiccatiError("Write @exercise, without brackets, on the line above the def of a check.")
    name = check.__name__
    if name in _CHECKS and is_ours(_CHECKS[name]) and _CHECKS[name].__module__ != check.__module__:
        raise RiccatiError(f"The course has an exercise called {name!r}. Give your check another name.")
    _CHECKS[name] = check
    if not is_ours(check):
        _remember_module(check)
    return check


def checks() -> dict[str, Check]:
    return _CHECKS


def is_ours(check: Check) -> bool:
    return str(check.__module__).startswith("riccati_lesson.")


def reload_edited() -> None:
    """Run each module of checks again whose file has changed, which a second `import` would not do."""
    for path, module in list(_MODULES.items()):
        if path.is_file() and (content := path.read_bytes()) != module.content:
            linecache.checkcache(str(path))
            exec(compile(content, path, "exec"), module.namespace)
            module.content = content


def use_checks_of(file: str) -> None:
    """Let the checks in this file count, whatever the notebook has imported or defined in their place.

    The test cells of assignments that `copy --nbgrader` wrote call this, so it keeps its name and its place.
    """
    path = Path(file).resolve()
    if path in _MODULES:
        _CHECKS.update(_MODULES[path].checks)
    else:
        runpy.run_path(str(path), run_name=path.stem)


def _remember_module(check: Check) -> None:
    namespace = inspect.unwrap(check).__globals__
    path = Path(namespace.get("__file__") or "").resolve()
    if check.__module__ != "__main__" and path.is_file():
        if path not in _MODULES or _MODULES[path].namespace is not namespace:
            _MODULES[path] = _Module(path.read_bytes(), namespace)
        _MODULES[path].checks[check.__name__] = check
