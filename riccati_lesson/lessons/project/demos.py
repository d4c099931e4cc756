"""The demos of lesson 12. Those that teach use variant 0, and designs chosen to make one point."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np

from ...arrays import Array
from ...checking.attempt import NotAttempted, Wrong
from ...equation.problem import Problem
from ...errors import NothingToShow, RiccatiError
from ...player.controls import Choice, Toggle
from ...player.demo import Demo
from ...player.film import Film
from ...solver.solve import solve
from . import pictures as view
from .checks import acceptance_runs, stabilizing_gain
from .design import Loop, controller, filter_problem, regulator_problem, state_feedback
from .rig import Levitator, Run, holding_current, simulate
from .specification import findings

__all__ = [
    "levitator_filter",
    "levitator_motion",
    "levitator_regulator",
    "levitator_tests",
    "levitator_weights",
    "levitator_windup",
]

_RIG = Levitator()


def levitator_motion() -> Demo:
    """The ball takes on a load, at the holding voltage or under feedback."""

    def build(feedback: bool) -> Film:
        hold = _RIG.resistance * holding_current(_RIG)
        run = (
            state_feedback(_RIG, _gain(1, 0.1), "load")
            if feedback
            else simulate(_RIG, lambda *_: hold, "load")
        )
        return view.motion(_RIG, run)

    return Demo(build, feedback=Choice("voltage", {"constant": False, "by feedback": True}))


def levitator_weights() -> Demo:
    """The load test with all states known, as the voltage gets cheaper, without and with an integrator."""

    def build(integral: bool) -> Film:
        volts = [1, 1.5, 2, 3, 5, 10, 20]
        runs = [state_feedback(_RIG, _gain(v, 0.1 if integral else None), "load") for v in volts]
        captions = [
            f"R = 1/({v} V)²: the ball drops {1e3 * (run.gap.max() - run.target):.2f} mm, "
            f"and ends {1e3 * abs(run.gap[-1] - run.target):.2f} mm low"
            for v, run in zip(volts, runs, strict=True)
        ]
        labels = [f"{v} V" for v in volts]
        return view.records(_RIG, runs, labels, captions, "voltage that costs 1", 2, (9.7, 13))

    return Demo(build, integral=Toggle("integral action"))


def levitator_filter() -> Demo:
    """Modulus margin against voltage noise, as the filter assumes more process noise."""

    def build(shares: tuple[float, float]) -> Film:
        intensities = [10.0**k for k in range(-5, 2)]
        gains = [solve(filter_problem(_RIG, q * shares[0], q * shares[1])).K.T for q in intensities]
        loops = [Loop(_RIG, _gain(3, 0.1), L) for L in gains]
        curves = [loop.return_difference() for loop in loops]
        return view.robustness(
            intensities, curves, list(map(Loop.margin, loops)), list(map(Loop.noise, loops))
        )

    return Demo(build, shares=Choice("process noise on", {"the acceleration": (1, 0), "the voltage": (0, 1)}))


def levitator_windup() -> Demo:
    """Lift-off with the same gains, and with both, one or none of the protections against windup."""

    def build() -> Film:
        K, L = _gain(4, 0.03), solve(filter_problem(_RIG, 0, 2e-3)).K.T
        cases = {
            "both protections": (True, True),
            "only the integrator protected": (False, True),
            "only the filter protected": (True, False),
            "no protection": (False, False),
        }
        runs = [_RIG.run(partial(controller, _RIG, K, L, *case), "lift-off") for case in cases.values()]
        captions = [
            f"{name.capitalize()}: {findings(run)[-1].words}" for name, run in zip(cases, runs, strict=True)
        ]
        return view.records(_RIG, runs, list(cases), captions, "protection", span=(1.5, 14.5))

    return Demo(build)


def levitator_regulator(rig: Levitator, K: Any) -> Demo:
    """The step and load tests for a student's gain, with all states known."""
    return _own(
        rig, lambda: [state_feedback(rig, stabilizing_gain(rig, K), test) for test in ("step", "load")]
    )


def levitator_tests(rig: Levitator, make_controller: Any) -> Demo:
    """The four tests of a student's controller."""
    return _own(rig, lambda: acceptance_runs(rig, make_controller))


def _own(rig: Levitator, make_runs: Callable[[], list[Run]]) -> Demo:
    if not isinstance(rig, Levitator):
        raise RiccatiError("The first argument must be your levitator, as made by Levitator(variant).")

    def build() -> Film:
        try:
            runs = make_runs()
        except NotAttempted:
            raise NothingToShow(
                "Not attempted yet. Do the exercise, then run this cell again to watch it."
            ) from None
        except Wrong as hint:
            raise RiccatiError(str(hint)) from None
        captions = [f"{run.test.capitalize()}: {'; '.join(f.words for f in findings(run))}" for run in runs]
        film = view.records(rig, runs, [run.test for run in runs], captions, "test")
        film.setting = f"variant {rig.variant}"
        return film

    return Demo(build)


@cache
def _gain(volts: float, seconds: float | None) -> Array:
    """A regulator by Bryson's rule. Without `seconds` it has no integrator, and its last entry is 0."""
    whole = regulator_problem(_RIG, volts, seconds or 1)
    if seconds:
        return solve(whole).K
    return np.c_[solve(Problem(whole.A[:3, :3], whole.B[:3], whole.Q[:3, :3], whole.R)).K, 0]
