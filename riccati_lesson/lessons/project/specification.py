"""The written specification, and how a run measures up to it. The lesson's table states the same limits."""

from typing import NamedTuple

import numpy as np

from .design import Loop
from .rig import Run

BAND = 0.05e-3  # m: a ball that stays this near to its target has settled
LIMITS = {
    "hover": {"voltage noise": 0.8},
    "step": {"settling time": 0.2, "overshoot": 0.1},
    "load": {"settling time": 0.2, "drop": 0.75},
    "lift-off": {"settling time": 0.35, "overshoot": 1.6},
}
LINEAR_NOISE, MARGIN = 0.6, 0.4
_UNITS = {"voltage noise": " V", "settling time": " s", "overshoot": " mm", "drop": " mm"}


class Finding(NamedTuple):
    """A measured quantity, whether it is within its limit, and both in words."""

    quantity: str
    value: float
    met: bool
    words: str


def findings(run: Run) -> list[Finding]:
    if run.lost:
        return [Finding("lost", np.inf, False, f"the ball {run.lost} after {run.t[-1]:.2f} s")]
    error = run.gap - run.target
    outside = np.flatnonzero(np.abs(error) > BAND)
    values = {
        "voltage noise": run.voltage.std(),
        "settling time": np.r_[run.t, np.inf][outside[-1] + 1] if outside.size else 0.0,
        "overshoot": 1e3 * max(0, -error.min()),
        "drop": 1e3 * error.max(),
    }
    return [
        Finding(name, np.inf, False, f"it has not settled, and ends {1e3 * abs(error[-1]):.2f} mm off")
        if values[name] == np.inf
        else _finding(name, float(values[name]), limit)
        for name, limit in LIMITS[run.test].items()
    ]


def linear_findings(loop: Loop) -> list[Finding]:
    return [
        _finding("voltage noise", loop.noise(), LINEAR_NOISE),
        _finding("modulus margin", loop.margin(), MARGIN, at_least=True),
    ]


def _finding(name: str, value: float, limit: float, at_least: bool = False) -> Finding:
    met = value >= limit if at_least else value <= limit
    digits = next((d for d in range(2, 9) if met or round(value, d) != limit), 9)  # a near miss shows as one
    bound = f"{'at least' if at_least else 'at most'} {limit:g}"
    return Finding(name, value, met, f"{name} {value:.{digits}f}{_UNITS.get(name, '')} ({bound})")
