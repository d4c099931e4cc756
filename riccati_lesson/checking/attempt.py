"""Call a student's function: on copies of the data, for a limited time, and without ready-made solvers."""

import linecache
import threading
import traceback
import warnings
from collections.abc import Callable, Collection, Generator, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ..tracebacks import in_library, own_line
from .ban import Ban
from .console import AskedForInput, guarded_console
from .source import has_star, is_stub
from .time_limit import Stopped, TimeLimit

TIME_LIMIT = 5.0  # seconds for one call; the problems are tiny, so only an endless loop reaches it
MAX_ITEMS = 1000  # that a generator may yield
STAR = "Perhaps you wrote * where you meant @. In NumPy, * multiplies entry by entry."
_EIG = "Your function calls eig. You may look at the eigenvalues, but do without the eigenvectors."
_INPUT = "Your function calls input(), but nobody types during a check. All the data come as arguments."
_ONE_AT_A_TIME = threading.RLock()  # the streams and the warning filters belong to all threads


class NotAttempted(Exception):
    """The stub is untouched."""


class Wrong(Exception):
    """The answer is not right yet. The message says what is wrong, without giving the answer away."""


def attempt(function: Any, *arguments: Any, solvers: bool = False, banned: Collection[str] = ()) -> Any:
    """What the student's `function` returns for the arguments. Anything else ends the check with a hint.

    The function gets copies of the arrays, and five seconds.
    A generator is run to its end, and becomes a list. Calling a Riccati solver is wrong unless `solvers` is
    set. So is calling a function or class named in `banned`. A ban on "eig" is one on its eigenvectors:
    ban "eigvals" too where the eigenvalues are the answer.
    """
    if not callable(function):
        raise Wrong("Pass the function itself to the check, without calling it.")
    ban = Ban(solvers, banned)
    try:
        result = _run(function, arguments, ban)
        if not (ban.withheld and _has_nan(result)):
            return result
    except Wrong:
        if not ban.withheld:
            raise
    try:  # It failed without eigenvectors. Was that the reason?
        result = _run(function, arguments, Ban(solvers, set(banned) - {"eig"}))
    except Wrong as fault:
        raise Wrong(f"{fault}\n{_EIG}") from None
    if _has_nan(result):
        return result
    raise Wrong(_EIG)


def fitted(hint: str, answer: Any) -> str:
    """The hint, without STAR if the answer has no * that could be meant."""
    if STAR not in hint or has_star(answer):
        return hint
    entrywise = "Your result is what a product entry by entry gives. The matrix product is @."
    return hint.replace(f" {STAR}", "").replace(STAR, entrywise if hint == STAR else "").strip()


def contained(call: Callable[[], Any], limit: TimeLimit) -> Any:
    """Make the call within the limit, without warnings, a flood of output or a wait for the keyboard."""
    with _ONE_AT_A_TIME, guarded_console(), warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        return limit.run(call)


def _run(function: Any, arguments: tuple[Any, ...], ban: Ban) -> Any:
    def call() -> Any:
        with ban:
            result = function(*map(_copy, arguments))
            return _items(result) if isinstance(result, Iterator) else result

    limit = TimeLimit(TIME_LIMIT)
    try:
        result = contained(call, limit)
    except (Exception, SystemExit, Stopped) as error:
        _require_fair_run(ban, limit)
        if isinstance(error, Wrong | Stopped):  # the latter from a limit on the whole check
            raise
        raise verdict_on(error, function, len(arguments)) from None
    _require_fair_run(ban, limit)
    if result is None:
        raise Wrong("Your function returned None. Is a return statement missing?")
    return result


def _require_fair_run(ban: Ban, limit: TimeLimit) -> None:
    if ban.broken:
        raise Wrong(
            f"Your function calls {ban.broken}, which does the work for you. Write the steps yourself."
        )
    if limit.reason:
        raise Wrong(f"Your function {limit.reason}")


def verdict_on(error: BaseException, function: Any, count: int) -> Exception:
    """What to tell a student whose function raised `error` when it was given `count` arguments."""
    if isinstance(error, AskedForInput):
        return Wrong(_INPUT)
    return _unfinished(error) or Wrong(fitted(_describe(error, count), function))


def _copy(value: Any) -> Any:
    return np.array(value) if isinstance(value, np.ndarray) else value


def _items(iterator: Iterator[Any]) -> list[Any]:
    """Each item as it was when it was yielded, since a generator may go on to change it in place."""
    items = [_copy(item) for _, item in zip(range(MAX_ITEMS + 1), iterator, strict=False)]
    if len(items) > MAX_ITEMS:
        if isinstance(iterator, Generator):
            with suppress(RuntimeError):  # a bare `except:` around the yield
                iterator.close()
        raise Wrong(f"Your generator was still yielding after {MAX_ITEMS} items. Does every loop end?")
    return items


def _has_nan(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_has_nan, value))
    with suppress(TypeError, ValueError):
        return bool(np.isnan(value).any())
    return False


def _unfinished(error: BaseException) -> Exception | None:
    """What to say if the student's own code raised NotImplementedError."""
    passed = list(traceback.walk_tb(error.__traceback__))
    frame, line = passed[-1]
    if not isinstance(error, NotImplementedError) or in_library(frame):
        return None
    code = frame.f_code
    own = [f.f_code for f, _ in passed if not in_library(f) and f.f_code.co_name != "<lambda>"]
    if own and own[0] is not code:
        return Wrong(
            f"{own[0].co_name} calls {code.co_name}, which still raises NotImplementedError. "
            f"Finish {code.co_name}, delete that line, and run its cell again."
        )
    if is_stub(code):
        return NotAttempted()
    where = f"Line {line}, in {code.co_name}, still raises NotImplementedError."
    if linecache.getline(code.co_filename, line - 1).strip() == "# Your code here":
        return NotAttempted(f"{where} Delete it once your code is written.")  # the rest may have been given
    return Wrong(f"{where} Delete it, see that the function returns its result, and run the cell again.")


def _describe(error: BaseException, count: int) -> str:
    """The exception, with the last line of the student's own code that it passed through."""
    line = own_line(error)
    where = line or f"The check passes {count} arguments. Keep the first line of the stub as it was."
    message = f"Your code raised {type(error).__name__}: {error}\n{where}"
    if "could not be broadcast" in str(error) and "*" in line.replace("**", ""):
        message += f"\n{STAR}"
    return message
