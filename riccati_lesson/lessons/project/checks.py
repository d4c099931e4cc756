"""The checks of lesson 12's design. They test the specification, so many designs pass."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ...arrays import Array, eigenvalues
from ...checking.attempt import NotAttempted, Wrong, attempt
from ...checking.compare import array, close, number, require_close
from ...checking.grading import exercise
from ...errors import RiccatiError
from ...solver.solve import solve
from .design import (
    SENSOR,
    Loop,
    filter_problem,
    linear_model,
    regulator_problem,
    state_feedback,
    with_integrators,
)
from .rig import TRIALS, Levitator, Run, holding_current
from .specification import Finding, findings, linear_findings

_STATES = "gap", "velocity", "current"
_NEAR_HOLDING, _STEADY = 0.05, 1e-3  # shares of the holding voltage
_LARGEST_INTEGRAL_GAIN = 1e7  # V/(m·s): an error of 1 mm would cross the supply's range in 2 ms
_ADVICE = {
    "settling time": "If the gap creeps to its target, weight the integral more. If it swings, add damping.",
    "overshoot": "Perhaps the loop is too lightly damped. Which weights resist a fast approach?",
    "drop": "The ball drops too far. Perhaps the voltage costs too much, or the filter is too slow.",
    "voltage noise": "Perhaps the filter trusts the sensor too much, or the regulator is needlessly fast.",
    "modulus margin": "Try more process noise, or let it enter elsewhere, or change the velocity's weight.",
}
_WINDUP = (
    "The voltage was at a limit for {:.0f} ms, so perhaps this is windup. What do the filter and the "
    "integrator do meanwhile? If both are protected, try more damping."
)


@exercise
def levitator_model(answer: Any) -> str:
    rig, *values = _unpack(answer, "A", "B")
    A, B = array(values[0], (3, 3), "A"), array(values[1], (3, 1), "B")
    right = np.hstack(linear_model(rig))
    for (i, j), got in np.ndenumerate(np.c_[A, B]):
        want = right[i, j]
        if abs(got - want) > (2e-3 * abs(want) or 1e-6):  # three digits, or numerical differentiation
            where = f"Entry ({i + 1}, {j + 1}) of A" if j < 3 else f"Entry {i + 1} of B"
            slips = {
                -1: "Only its sign is wrong. The gap counts downwards.",
                0.5: "It is half of what it should be. Perhaps a square was differentiated without its 2.",
                rig.mass: "It has the mass as a factor too many.",
                rig.inductance: "It has the inductance as a factor too many.",
            }
            slip = next((words for factor, words in slips.items() if close(got, factor * want, 2e-3)), "")
            raise Wrong(
                f"{where} is not right for variant {rig.variant}. It says how the rate of change of the "
                f"{_STATES[i]} depends on the {(*_STATES, 'voltage')[j]}, at hover. {slip}".strip()
            )
    return f"It is the linear model of variant {rig.variant} at hover."


@exercise
def levitator_margin(function: Any) -> str:
    designs = (0, 4, 0.03, 1e-3), (1, 10, 0.002, 1e-3), (2, 10, 0.1, 10)
    for variant, volts, seconds, intensity in designs:
        rig = Levitator(variant)
        K, L = solve(regulator_problem(rig, volts, seconds)).K, solve(filter_problem(rig, 0, intensity)).K.T
        got, loop = number(attempt(function, *linear_model(rig), K, L), "The modulus margin"), Loop(rig, K, L)
        mistakes = {
            "You get 1, as if all states were known. The sine must enter the coil only, and not the filter. "
            "Or perhaps you measure the distance from +1.": 1,
            "This is the square of the distance.": loop.margin() ** 2,
        }
        hint = (
            f"For a design with the modulus margin {loop.margin():.3f}, you return {got:.3g}. Does your "
            "controller have the integrator, and the term Bu in its filter? Are the frequencies dense enough?"
        )
        require_close(got, loop.margin(), hint, mistakes, 0.02)
    return f"It is within 2% of the modulus margin for {len(designs)} designs."


@exercise
def levitator_regulator(answer: Any) -> str:
    rig, value = _unpack(answer, "K")
    advice = {("load", "drop"): "The ball drops too far. Perhaps the voltage costs too much."}
    return _verdict(rig, _regulated(rig, stabilizing_gain(rig, value)), advice)


@exercise
def levitator_filter(answer: Any) -> str:
    rig, gain, value = _unpack(answer, "K", "L")
    L, K, A = array(value, (3, 1), "L"), stabilizing_gain(rig, gain), linear_model(rig)[0]
    if not _stable(A - L @ SENSOR):
        guess = " With −L it would be stable." if _stable(A + L @ SENSOR) else " Did the dual problem get Aᵀ?"
        raise Wrong(f"The filter's error does not decay: A − LC_y is not stable.{guess}")
    linear = linear_findings(Loop(rig, K, L))
    if not all(finding.met for found in _regulated(rig, K).values() for finding in found):
        raise Wrong(
            "The filter is stable, but K does not meet the regulator's specification. Mend K first.\n"
            f"With this K, the linear loop has: {'; '.join(finding.words for finding in linear)}"
        )
    return _verdict(rig, {"linear loop": linear})


@exercise
def levitator_controller(answer: Any) -> str:
    rig, make = _unpack(answer, "make_controller")
    runs = acceptance_runs(rig, make)
    found = {run.test: findings(run) for run in runs}
    small_moves_work = not any(run.lost for run in runs if run.test != "lift-off")
    advice = {}
    for run in runs:
        limited = 1e3 * rig.h * np.sum((run.voltage <= 0) | (run.voltage >= rig.supply))
        if run.test == "lift-off" and small_moves_work and limited:
            advice[run.test, "lost"] = advice[run.test, "overshoot"] = _WINDUP.format(limited)
        elif run.lost:
            advice[run.test, "lost"] = (
                "Perhaps a whole value is used as a deviation from hover, or the other way round. "
                "Or the filter may be too fast for the sampling period."
            )
        elif abs(run.gap[-1] - run.target) > 5e-5 and np.ptp(run.gap[-200:]) < 3e-5:
            advice[run.test, "settling time"] = (
                "The ball is almost at rest in the wrong place. Do you integrate the measured gap "
                "minus the target? If so, the integral may need a larger weight."
            )
    if slip := _slip(rig, make):  # no tuning would mend it
        advice = {(test, finding.quantity): slip for test in found for finding in found[test]}
    return _verdict(rig, found, advice)


def _slip(rig: Levitator, make: Any) -> str:
    """A slip in the controller's code that shows while the ball is held at the working gap, if any."""

    def voltages(target: float) -> Array:
        step = attempt(make, solvers=True)
        return np.array(
            [number(attempt(step, rig.gap, target, solvers=True), "The voltage") for _ in range(5)]
        )

    hold, at_rest = rig.resistance * holding_current(rig), voltages(rig.gap)
    start = "With the ball at the working gap and on its target, "
    if abs(at_rest[0]) < _NEAR_HOLDING * hold:
        return f"{start}your first voltage is {at_rest[0]:.1f} V. Perhaps the holding voltage is missing."
    if np.ptp(at_rest) > _STEADY * hold:
        return (
            f"{start}your voltage drifts from {at_rest[0]:.2f} V to {at_rest[-1]:.2f} V. Perhaps the filter "
            "or the integrator gets a whole voltage or a whole gap, where it needs the deviation from hover."
        )
    if abs(at_rest[0] - hold) > _NEAR_HOLDING * hold:
        return f"{start}you return {at_rest[0]:.1f} V, which is not the holding voltage of this variant."
    error = 1e-7  # m: too small to drive the voltage to a limit
    integral_gain = abs(np.diff(voltages(rig.gap - error) - at_rest)[1]) / (error * rig.h)
    if integral_gain > _LARGEST_INTEGRAL_GAIN:
        return (
            f"Your voltage follows a constant error as if K's last entry had the size {integral_gain:.0e}. "
            "Perhaps the integrator adds the error without the factor h."
        )
    return ""


def stabilizing_gain(rig: Levitator, value: Any) -> Array:
    if isinstance(value, np.ndarray | list) and np.array(value, dtype=object).size == 3:
        raise Wrong("K has 3 entries. It needs a fourth, for the integral of the gap's error.")
    K, (A, B) = array(value, (1, 4), "K"), with_integrators(rig)
    if K[0, 3] == 0:
        raise Wrong("The last entry of K is 0, so there is no integral action. Does Q weight the integral?")
    if not _stable(A - B @ K):
        slips = {
            "With −K it would be stable: the control is u = −Kx.": -K,
            "With the other sign in K's last entry it would be stable: integrate gap − target.": K
            * [1, 1, 1, -1],
            "With K's first entry moved to the end it would be stable: the integral comes last.": np.roll(
                K, -1
            ),
        }
        guess = next((words for words, other in slips.items() if _stable(A - B @ other)), "")
        guess = guess or "Are the states the gap, the velocity, the current and the integral, in SI units?"
        raise Wrong(f"K does not stabilize the linear model with its integrator. {guess}")
    return K


def acceptance_runs(rig: Levitator, make: Any) -> list[Run]:
    """The four tests of a student's controller, after a look at its form."""

    def first_voltages() -> list[float]:
        if not callable(step := attempt(make, solvers=True)):
            raise Wrong("make_controller() should return a function step(measured, target), not call it.")
        return [number(attempt(step, rig.gap + 2e-5, rig.gap, solvers=True), "The voltage") for _ in range(3)]

    if not close(first_voltages(), first_voltages(), 1e-12):
        raise Wrong(
            "Two controllers from make_controller() answer the same measurements differently. Each must "
            "start afresh, so create its estimate and its integral inside make_controller."
        )
    return [attempt(partial(_run, rig, make, test), solvers=True) for test in TRIALS]


def _run(rig: Levitator, make: Callable[[], Any], test: str) -> Run:
    try:
        return rig.run(make, test)
    except RiccatiError as error:
        raise Wrong(
            f"In the {test} test: {error} Perhaps the filter is too fast for the sampling period."
        ) from None


def _unpack(answer: Any, *names: str) -> list[Any]:
    if not (
        isinstance(answer, tuple | list)
        and len(answer) == 1 + len(names)
        and isinstance(answer[0], Levitator)
    ):
        raise Wrong(f"Give the check your levitator along with the answer, as (rig, {', '.join(names)}).")
    if any(value is ... or value is None for value in answer):
        raise NotAttempted
    return list(answer)


def _stable(F: Array) -> bool:
    poles = eigenvalues(F)
    return bool(poles.real.max() < -1e-10 * np.abs(poles).max())


def _regulated(rig: Levitator, K: Array) -> dict[str, list[Finding]]:
    return {test: findings(state_feedback(rig, K, test)) for test in ("step", "load")}


def _verdict(
    rig: Levitator, found: dict[str, list[Finding]], advice: dict[tuple[str, str], str] | None = None
) -> str:
    """All the figures. Where one misses its limit they are raised, with advice."""
    lines = [
        f"{'✓' if all(f.met for f in group) else '✗'} {test}: {'; '.join(f.words for f in group)}"
        for test, group in found.items()
    ]
    missed = [(test, f.quantity) for test, group in found.items() for f in group if not f.met]
    if not missed:
        return "\n".join([f"Variant {rig.variant} is within these limits.", *lines])
    lost = "The linear loop is stable. Perhaps K is too large for the supply, or too small for the load."
    hints = [(advice or {}).get(miss) or _ADVICE.get(miss[1], lost) for miss in missed]
    raise Wrong(
        "\n".join([f"Variant {rig.variant} misses the specification.", *lines, *dict.fromkeys(hints)])
    )
