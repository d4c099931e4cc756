"""The demos of lesson 4."""

from collections.abc import Callable

import numpy as np

from ... import examples
from ...arrays import Array
from ...assumptions.report import require_assumptions
from ...equation.problem import Problem
from ...errors import RiccatiError
from ...methods.newton import newton
from ...player.controls import Choice, Control, Slider
from ...player.demo import Demo
from ...player.film import Film
from ...solver.solve import solve
from ..common.running import plant_choice, plant_demo, require_demo_size, run
from . import pictures as view

__all__ = ["newton_convergence", "newton_ellipses", "newton_line_search", "newton_tangents"]

_WEIGHTS = [0.01, 0.1, 1, 10, 100]
HANDOUT_PLANTS = ["cart-pole", "DC motor"]
_MAX_FRAMES = 40  # from an unstable gain, a run can wander for hundreds of steps


def newton_tangents() -> Demo:
    """Newton's method on the scalar equation, with b = q = r = 1."""

    def build(a: float, K0: float) -> Film:
        if a == K0:
            raise RiccatiError(
                "K₀ = a starts at the top of the parabola. The tangent is level and never meets the axis."
            )
        result = run(newton, Problem(a, 1, 1, 1), K0=K0, check=False)
        film = view.tangents(result.steps)
        film.note = result.note
        return film

    gains = [-2, 0, 0.5, 1, 1.1, 1.25, 1.5, 2, 3, 6, 12]
    return Demo(
        build,
        a=Slider("a", [-1, 0, 0.5, 1, 2], 1, handout=[-1, 1]),
        K0=Slider("K₀", gains, 1.25, handout=[-2, 0, 0.5, 1, 1.1, 2, 6]),
    )


def newton_convergence(problem: Problem | None = None) -> Demo:
    """The residual and the poles, from good, poor and unstable first gains."""
    starts: dict[str, Callable[[Problem], Array | None]] = {
        "100 times too large": lambda plant: 100 * solve(plant).K,
        "found automatically": lambda plant: None,
        "barely stabilizing": _barely_stabilizing,
        "wrong sign (unstable)": lambda plant: -solve(plant).K,
    }

    def build(plant: Problem, start: Callable[[Problem], Array | None], weight: float = 1) -> Film:
        plant = weighted(plant, weight)
        result = run(newton, plant, K0=start(plant), check=False)
        film = view.convergence(result.steps[:_MAX_FRAMES])
        film.note = result.note
        if len(result.steps) > _MAX_FRAMES:
            film.note = f"The first {_MAX_FRAMES} of {len(result.steps)} steps are shown. {result.note}"
        return film

    controls: dict[str, Control] = {"start": Choice("K₀", starts)}
    if problem is None:
        controls["weight"] = Slider("factor on R", _WEIGHTS, 1, handout=[0.01, 1, 100])
    return plant_demo(build, problem, plant_choice(HANDOUT_PLANTS), **controls)


def newton_ellipses() -> Demo:
    """P_k decreasing, for the double integrator."""

    def build(k1: float, k2: float) -> Film:
        if not (k1 and k2):
            raise RiccatiError(
                "A zero in K₀ leaves a pole on the imaginary axis, so the cost is infinite. Raise that gain."
            )
        return view.nested_ellipses(run(newton, examples.double_integrator(), K0=[k1, k2], tol=1e-4).steps)

    gains = [0, 0.1, 0.3, 1, 3, 10]
    return Demo(
        build,
        k1=Slider("K₀ on position", gains, 3, handout=[0, 0.3, 3, 10]),
        k2=Slider("K₀ on velocity", gains, 0.3, handout=[0, 0.3, 3]),
    )


def newton_line_search(problem: Problem | None = None) -> Demo:
    """Exact line search against plain Newton, from a gain that only just stabilizes."""

    def build(plant: Problem, decay: float) -> Film:
        plant = weighted(plant, 1)
        K0 = _barely_stabilizing(plant, decay)
        result = run(newton, plant, K0=K0, line_search=True)
        film = view.convergence(result.steps, reference=run(newton, plant, K0=K0).steps)
        film.note = result.note
        return film

    decays = Slider("decay rate, K₀ / optimal", [1e-6, 1e-4, 1e-2, 1], 1e-4)
    return plant_demo(build, problem, plant_choice(HANDOUT_PLANTS), decay=decays)


def weighted(plant: Problem, weight: float) -> Problem:
    require_demo_size(plant)
    plant = plant.replace(R=weight * plant.R)
    require_assumptions(plant)
    return plant


def _barely_stabilizing(plant: Problem, decay: float = 1e-4) -> Array:
    """A multiple of the optimal gain that leaves the rightmost pole `decay` times as far from the axis."""
    K = solve(plant).K

    def slowest(factor: float) -> float:
        return np.linalg.eigvals(plant.A - factor * plant.B @ K).real.max()

    goal, low, high = decay * slowest(1), 0.0, 1.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (low, middle) if slowest(middle) <= goal else (middle, high)
    return high * K
