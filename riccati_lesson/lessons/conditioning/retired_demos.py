"""Demos that only older copies of lesson 7 call."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from ... import examples
from ...equation.problem import Problem
from ...equation.residual import residual
from ...player.axes import canvas, legend, log_axis
from ...player.demo import Demo
from ...player.film import Film
from ...player.style import GUIDE, RING, SERIES, power
from ..common.changes import factorwise
from ..common.error_plots import DOTS, visible
from .demos import SEEDS, Solved, sensitivity, two_families, who_is_to_blame
from .pictures import KAPPA, Trials

__all__ = ["problem_or_algorithm", "random_perturbations"]


def problem_or_algorithm(problem: Problem | None = None) -> Demo:
    """One method's error and residual on an ill-conditioned family, and on a well-conditioned one.

    For a plant of your own, this is `who_is_to_blame(problem)`.
    """
    if problem is not None:
        return who_is_to_blame(problem)
    return two_families("residual", lambda plant, P: residual(plant, P)[1])


def random_perturbations(problem: Problem | None = None) -> Demo:
    """Disturb the data of six problems at random, and compare the change in P with δ·κ and δ·c_R.

    For a plant of your own, this is `sensitivity(problem)`.
    """
    if problem is not None:
        return sensitivity(problem)
    problems = {
        "double integrator": examples.double_integrator(),
        "vehicle string": examples.vehicle_string(3),
        "cart-pole": examples.cart_pole(),
        "DC motor": examples.dc_motor(),
        "oscillators, ε = 0.01": examples.oscillators(1e-2),
        "oscillators, ε = 0.001": examples.oscillators(1e-3),
    }

    solved = cache(lambda: {name: Solved(problem) for name, problem in problems.items()})

    def build(seed: int) -> Film:
        rng, sizes = np.random.default_rng(seed), np.logspace(-14, -9, 8)
        return _picture([s.trials(name, factorwise, sizes, rng) for name, s in solved().items()])

    return Demo(build, seed=SEEDS)


def _picture(trials: Sequence[Trials]) -> Film:
    """The changes in P under δ·κ and δ·c_R, one problem a frame, beside the amplification of them all."""
    c_R, kappa, measured = np.array([[t.c_R, t.kappa, t.amplification] for t in trials]).T
    span = np.array([min(t.sizes.min() for t in trials) / 2, 2 * max(t.sizes.max() for t in trials)])
    figure, left, right = canvas()
    log_axis(left, span, "x")
    log_axis(left, np.r_[span[1] * c_R.max(), *(visible(trial.changes) for trial in trials)])
    left.set(title="Random changes to the data", xlabel="relative change δ in A, Q and S")
    left.set_ylabel("relative change in P")
    legend(left, {"one trial": SERIES[1] | DOTS, "δ·κ": KAPPA, "δ·$c_R$": GUIDE})
    log_axis(right, np.r_[1, c_R], "x")
    log_axis(right, np.r_[1, c_R, measured])
    right.set(title="Measured against predicted", xlabel="the bound $c_R$")
    right.set_ylabel("(change in P) / δ")
    right.plot([1, 2 * c_R.max()], [1, 2 * c_R.max()], **GUIDE)
    right.plot(c_R, measured, **SERIES[0] | DOTS)
    right.plot(c_R, kappa, **SERIES[3] | DOTS)
    legend(right, {"worst trial": SERIES[0] | DOTS, "κ": SERIES[3] | DOTS, "$c_R$": GUIDE})

    def draw(k: int) -> str:
        left.plot(span, span * c_R[k], **GUIDE)
        left.plot(span, span * kappa[k], **KAPPA)
        left.plot(trials[k].sizes, visible(trials[k].changes), **SERIES[1] | DOTS)
        right.plot(c_R[k], measured[k], **RING)
        levels = f"bound {power(c_R[k])}, κ = {power(kappa[k])}"
        return f"{trials[k].name}: {levels}, worst trial {power(measured[k])}"

    alt = "Changes in P on a band of slope one below the bound, beside the amplification of six problems."
    return Film(figure, draw, [trial.name for trial in trials], alt, "problem")
