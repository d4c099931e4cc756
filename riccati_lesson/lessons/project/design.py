"""The levitator's linear model, the designs that the demos show, and the linear analysis of any design."""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.linalg as la

from ...arrays import Array, eigenvalues
from ...equation.problem import Problem
from ..common import nyquist
from .rig import Levitator, Run, holding_current, simulate

SENSOR = np.eye(1, 3)
FREQUENCIES = np.logspace(0, 4, 600)  # rad/s


def linear_model(rig: Levitator) -> tuple[Array, Array]:
    """A and B for the deviations of gap, velocity, current and voltage from hovering."""
    A = np.eye(3, k=1)
    A[1] = 2 * rig.g / rig.gap, 0, -2 * rig.g / holding_current(rig)
    A[2, 2] = -rig.resistance / rig.inductance
    return A, np.eye(3, 1, k=-2) / rig.inductance


def with_integrators(rig: Levitator, outputs: Array = SENSOR) -> tuple[Array, Array]:
    A, B = linear_model(rig)
    count = len(outputs)
    return np.c_[np.r_[A, outputs], np.zeros((3 + count, count))], np.r_[B, np.zeros((count, 1))]


def regulator_problem(rig: Levitator, volts: float, seconds: float, speed: float = np.inf) -> Problem:
    """Bryson's rule for 1 mm of gap, that error lasting for `seconds`, and the given speed and voltage."""
    limits = np.array([1e-3, speed, np.inf, 1e-3 * seconds])
    return Problem(*with_integrators(rig), np.diag(limits**-2), volts**-2)


def filter_problem(rig: Levitator, force: float, voltage: float) -> Problem:
    """The dual problem, for noise of these intensities on the acceleration and on the voltage."""
    A, B = linear_model(rig)
    return Problem(A.T, SENSOR.T, np.diag([0, force, 0]) + voltage * B @ B.T, rig.sigma**2 * rig.h)


def state_feedback(rig: Levitator, K: Array, test: str) -> Run:
    """A test with all the states known exactly."""
    current, integral = holding_current(rig), 0.0
    k1, k2, k3, k4 = K.ravel().tolist()

    def law(state: tuple[float, float, float], target: float) -> float:
        nonlocal integral
        u = -k1 * (state[0] - rig.gap) - k2 * state[1] - k3 * (state[2] - current) - k4 * integral
        integral += rig.h * (state[0] - target)
        return rig.resistance * current + u

    return simulate(rig, law, test)


def controller(
    rig: Levitator, K: Array, L: Array, tell_filter: bool = True, stop_integrator: bool = True
) -> Callable[[float, float], Any]:
    """Filter, integrator and gain, with or without the two protections against windup."""
    A, B = linear_model(rig)
    hold, gain, h = rig.resistance * holding_current(rig), K.ravel(), rig.h
    advance, push, correct = np.eye(3) + h * (A - L @ SENSOR), h * B[:, 0], h * L[:, 0]
    estimate, integral = np.zeros(3), 0.0

    def step(measured: float, target: float) -> Any:
        nonlocal estimate, integral
        wanted = hold - gain[:3] @ estimate - gain[3] * integral
        applied = min(max(wanted, 0), rig.supply)
        u = (applied if tell_filter else wanted) - hold
        estimate = advance @ estimate + push * u + correct * (measured - rig.gap)
        if applied == wanted or not stop_integrator:
            integral += h * (measured - target)
        return applied

    return step


class Loop:
    """The linear closed loop of plant, filter and integrator, in continuous time."""

    def __init__(self, rig: Levitator, K: Array, L: Array) -> None:
        A, B = linear_model(rig)
        own = la.block_diag(A - L @ SENSOR, 0) - np.r_[B, [[0]]] @ K
        reads = np.r_[L, [[1]]]
        F = np.block([[A, -B @ K], [reads @ SENSOR, own]])
        self.F, (units, _) = la.matrix_balance(F, permute=False, separate=True)
        self.disturbance = np.r_[B[:, 0], np.zeros(4)] / units
        self.sensor_noise = np.r_[np.zeros(3), reads[:, 0]] * rig.sigma * np.sqrt(rig.h) / units
        self.voltage = np.r_[np.zeros(3), -K[0]] * units

    def noise(self) -> float:
        """The standard deviation of the voltage that the sensor's noise causes."""
        covariance = la.solve_continuous_lyapunov(self.F, -np.outer(self.sensor_noise, self.sensor_noise))
        return float(np.sqrt(self.voltage @ covariance @ self.voltage))

    def return_difference(self, frequencies: Array = FREQUENCIES) -> Array:
        """1 + L_o(iω), for the loop cut open at the coil."""
        return nyquist.return_difference(self.F, self.disturbance, -self.voltage, frequencies)

    def margin(self) -> float:
        """The modulus margin. A sharp dip lies at the frequency of a pole."""
        poles = np.abs(eigenvalues(self.F).imag)
        return float(np.abs(self.return_difference(np.r_[FREQUENCIES, poles[poles > 0]])).min())
