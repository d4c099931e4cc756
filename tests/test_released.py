"""Programs and students' notebooks written against a release must keep working.

released.txt has a line for each name. A function's line is its signature, with `...` for each default.
"""

import dataclasses
import inspect
from inspect import Parameter

import pytest

import riccati_lesson as rl
from riccati_lesson import cli, course
from riccati_lesson.checking.grading import checks
from riccati_lesson.lessons.project import Levitator

from .plants import ROOT

RELEASED = (ROOT / "tests" / "released.txt").read_text(encoding="utf-8").splitlines()
COMMANDS = [line for line in RELEASED if line.startswith("riccati-lesson ")]
INTERNAL = {"solve_R"}


def surface():
    """Each public name, with its signature if it can be called."""
    named = {f"rl.{name}": getattr(rl, name) for name in rl.__all__}
    named |= {f"rl.examples.{name}": getattr(rl.examples, name) for name in rl.examples.__all__}
    named |= {f"course.{name}": getattr(course, name) for name in course.__all__}
    named |= {f"show.{name}": demo for name, demo in vars(course.show).items() if inspect.isfunction(demo)}
    named |= {f"rl.Problem.{name}": getattr(rl.Problem, name) for name in ("from_file", "from_system")}
    named |= {"Levitator": Levitator}
    problem, steps = rl.examples.pendulum(), []
    for method in (rl.newton, rl.sign, rl.schur):
        solution = method(problem, on_step=steps.append)
    for value in (problem, solution, rl.check(problem), rl.check(problem).detectable, Levitator(), *steps):
        fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else []
        members = [name for name in (*dir(value), *(field.name for field in fields)) if name[0] != "_"]
        named |= {
            f"{type(value).__name__}.{name}": getattr(value, name) for name in members if name not in INTERNAL
        }
    named |= {f"grade {name}": None for name in checks() if checks()[name].__module__.startswith(rl.__name__)}
    return {
        name: inspect.signature(value)
        if inspect.isroutine(value) or name in ("rl.Problem", "Levitator")
        else None
        for name, value in named.items()
    }


def line_for(name, signature):
    if signature is None:
        return name
    bare = [
        parameter.replace(
            annotation=Parameter.empty, default=... if is_optional(parameter) else Parameter.empty
        )
        for parameter in signature.parameters.values()
    ]
    return name + str(inspect.Signature(bare)).replace("Ellipsis", "...")


def is_optional(parameter):
    return parameter.default is not Parameter.empty


def accepts_every_call(new, released):
    """Whether each call that fitted the released signature fits the new one, and means the same."""
    old = inspect.signature(eval(f"lambda {released[1:-1]}: None")).parameters.values()
    if not {p.kind for p in old if "VAR" in p.kind.name} <= {p.kind for p in new.parameters.values()}:
        return False
    named = [p for p in old if "VAR" not in p.kind.name]
    by_position = [p.name for p in named if p.kind is not Parameter.KEYWORD_ONLY]
    try:
        new.bind(**{p.name: None for p in named})
        new.bind(**{p.name: None for p in named if not is_optional(p)})
        return new.bind_partial(*by_position).arguments == {name: name for name in by_position}
    except TypeError:
        return False


def test_nothing_that_was_released_is_gone_or_takes_fewer_calls():
    today = surface()
    for line in set(RELEASED) - set(COMMANDS):
        name = line.partition("(")[0]
        assert name in today
        assert name == line or accepts_every_call(today[name], line.removeprefix(name)), line


def test_all_that_is_public_is_listed():
    unlisted = {line_for(name, signature) for name, signature in surface().items()} - set(RELEASED)
    assert not unlisted, "Add to released.txt:\n" + "\n".join(sorted(unlisted))


@pytest.mark.parametrize("command", COMMANDS)
def test_released_commands_still_parse(command):
    assert cli._parser().parse_args(command.split()[1:]).command == command.split()[1]


@pytest.mark.parametrize(
    ("today", "compatible"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a, b=1, c=2, d=3: 0, True),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b, *, c=2: 0, False),
        (lambda a, b=1, *, c: 0, False),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda a, /, b=1, *, c=2: 0, False),
        (lambda a, b=1, *, d, c=2: 0, False),
        (lambda a, e=1, *, c=2: 0, False),
    ],
)
def test_the_guard_tells_a_break_from_an_extension(today, compatible):
    assert accepts_every_call(inspect.signature(today), "(a, b=..., *, c=...)") == compatible
