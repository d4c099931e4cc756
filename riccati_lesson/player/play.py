"""`play`: a player from the reader's own steps and Matplotlib code."""

import inspect
import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sized
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any

from IPython.display import display

from ..errors import NothingToShow, PlayError, RiccatiError
from .controls import Control, control_for
from .demo import Demo, in_notebook
from .film import Film
from .flipbook import Caption, Draw, Flipbook, blamed

MAX_STEPS = 200
MAX_COMBINATIONS = 100  # a handout holds the pictures for each


def play(
    steps: Iterable[Any] | Callable[..., Iterable[Any]],
    draw: Draw,
    *,
    panels: int = 1,
    caption: Caption = "",
    alt: str = "",
    controls: Mapping[str, Any] | None = None,
    save: str | os.PathLike[str] | None = None,
) -> None:
    """Show a player with one picture for each of up to 200 steps.

    `draw(ax, step)` plots a step on an empty Axes, or with `panels=2` on the pair `left, right = ax`. Limits
    that it does not set are wide enough for all steps. `caption` is a text, or a function that makes one
    from a step. `alt` describes the picture to those who cannot see it.

    With `controls={"rho": [1, 10, 100]}`, `steps` is a function, and `steps(rho=...)` gives the steps.
    Numbers get a slider, `[False, True]` a check box, and other values, or a dict that names them, a list.
    Each starts at its first value. There may be 100 combinations.

    `save` names a file for the first setting: a .gif, a .pdf with a page for each step, or the last step as
    .svg or .png.

    In a notebook, an error in `draw` is shown in place of the picture, and the cells below still run.
    """
    if not callable(draw):
        raise PlayError("Call play(steps, draw), where draw is a function draw(ax, step), not its result.")
    if panels not in (1, 2):
        raise PlayError(f"panels must be 1 or 2, not {panels!r}.")
    made = _controls(steps, controls) if controls else {}
    source: Any = steps

    def build(**values: Any) -> Film:
        these = _run(source, values) if made else _counted(source)
        return Flipbook(these, draw, panels, caption, alt or "The plot that draw makes")

    demo = Demo(build if made else cache(build), **made)  # a generator gives its steps only once
    if save is not None:
        demo.save(save)
    elif not in_notebook():  # then no player would show a mistake
        with suppress(NothingToShow):
            demo.film()
    display(demo)


def _controls(run: Any, controls: Any) -> dict[str, Control]:
    example = 'as in play(run, draw, controls={"rho": [1, 10, 100]})'
    if not isinstance(controls, Mapping) or not all(isinstance(name, str) for name in controls):
        raise PlayError(f"controls must be a dict of names and their values, {example}.")
    if not callable(run):
        raise PlayError(f"With controls, the first argument is a function that returns the steps, {example}.")
    try:
        inspect.signature(run).bind(**controls)
    except TypeError as error:
        raise PlayError(f"The function must take the controls, {', '.join(controls)}: {error}.") from None
    lists = {}
    for name, values in controls.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise PlayError(f"The control '{name}' needs a list of values, {example}.")
        lists[name] = values if isinstance(values, Sized) else list(islice(values, MAX_COMBINATIONS + 1))
        if not len(lists[name]):
            raise PlayError(f"The control '{name}' has no values.")
    if (count := math.prod(map(len, lists.values()))) > MAX_COMBINATIONS:
        sizes = " × ".join(f"{len(values)} of {name}" for name, values in lists.items())
        raise PlayError(
            f"The controls have {count} combinations ({sizes}), and the limit is {MAX_COMBINATIONS}. "
            "Leave some values out."
        )
    return {name: control_for(name, values) for name, values in lists.items()}


def _run(run: Callable[..., Any], values: Mapping[str, Any]) -> Iterator[Any]:
    """The steps for a setting. That a setting has no solution is no mistake of the reader's."""
    call = ", ".join(f"{name}={value!r:.40}" for name, value in values.items())
    with blamed(f"The run for {call} failed", passing=RiccatiError):
        yield from _counted(run(**values))


def _counted(steps: Any) -> Iterator[Any]:
    """One step at a time: a generator may change one array in place, or never end."""
    try:
        iterator = iter(steps)
    except TypeError:
        advice = "Collect a method's steps with on_step=steps.append."
        if callable(steps):
            advice = "Call the function, or give its arguments as controls={...}."
        raise PlayError(
            f"steps must be a list or another sequence, not {type(steps).__name__}. {advice}"
        ) from None
    known_count = len(steps) if isinstance(steps, Sized) else 0
    count = 0
    for count, step in enumerate(iterator, 1):
        if max(count, known_count) > MAX_STEPS:
            raise PlayError(f"play takes at most {MAX_STEPS} steps. Leave some out, as in steps[::10].")
        yield step
    if not count:
        raise PlayError("There are no steps to play. Collect them first, with on_step=steps.append.")
