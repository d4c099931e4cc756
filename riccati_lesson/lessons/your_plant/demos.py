"""The demos of lesson 9. They take any plant up to the size limit of the widgets."""

import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
import scipy.linalg as la

from ...arrays import EPS, Array, norm
from ...assumptions.imaginary_axis import snapped_eigenvalues
from ...equation.lyapunov import Lyapunov
from ...equation.problem import Problem, require_problem
from ...errors import AccuracyWarning, RiccatiError
from ...examples import cart_pole
from ...methods.newton import newton
from ...methods.schur import schur
from ...methods.sign import sign
from ...methods.solution import Solution
from ...player.controls import Choice, Entry
from ...player.demo import Demo
from ...player.film import BETWEEN_SETTINGS, Film
from ...solver.solve import solve
from ..common import nyquist
from ..common.response import Response, horizon, simulate
from ..common.running import require_demo_size, run
from ..newton.pictures import convergence as newton_film
from ..schur.pictures import reordering as schur_film
from ..sign.pictures import convergence as sign_film
from . import pictures as view
from .tables import matrices

__all__ = [
    "kalman_tracking",
    "plant_nyquist",
    "plant_poles",
    "plant_response",
    "plant_workbench",
    "watch_method",
]

_NOISY_STEPS = 20_000
_SHOWN_STEPS = 300
_HANDOUT_STATES = 6  # how many of a large plant's states a handout offers


def plant_poles(problem: Problem) -> Demo:
    """The eigenvalues of A, and the optimal poles as the input goes from cheap to expensive."""

    def build() -> Film:
        designs = _designs(problem, (c * 10.0**k for k in range(-3, 3) for c in (1, 3, 10)))
        A = la.matrix_balance(problem.A)[0]
        open_loop = snapped_eigenvalues(A, 2 * EPS * norm(A))[0]
        return view.pole_paths(open_loop, list(designs), [design.poles for design in designs.values()])

    return Demo(build)


def plant_response(problem: Problem, x0: Any = None) -> Demo:
    """The optimal states and inputs from x0, by default all ones, at several prices of the input."""
    require_problem(problem)

    @cache
    def runs() -> dict[float, Response]:
        designs = _designs(problem, [0.1, 0.2, 0.5, 1, 2, 5, 10])
        start, duration = np.ones(problem.n) if x0 is None else x0, horizon(designs[1].poles)
        return {factor: simulate(d.problem, d.K, start, duration) for factor, d in designs.items()}

    def build(state: int | None) -> Film:
        return view.responses(list(runs()), list(runs().values()), state)

    states = _state_options(problem)
    return Demo(build, state=Choice("state", {"all": None} | states, handout=list(states)[:_HANDOUT_STATES]))


def plant_nyquist(problem: Problem) -> Demo:
    """The optimal loop's Nyquist curve as the weights change. It is cut at one input at a time."""
    require_problem(problem)

    def build(state: int | None, cut: int = 0) -> Film:
        Q = np.array(problem.Q)
        if state is not None:
            Q[state, state] += 10 * (norm(Q) or 1)
        designs = _designs(problem.replace(Q=Q), (c * 10.0**k for k in range(-3, 2) for c in (1, 3, 10)))
        omegas, differences = [], []
        for design in designs.values():
            F = problem.A - problem.B @ design.K
            omegas.append(nyquist.frequencies(F))
            differences.append(nyquist.return_difference(F, problem.B[:, cut], design.K[cut], omegas[-1]))
        return view.nyquist(list(designs), omegas, differences)

    states = _state_options(problem)
    offered = list(states)[:_HANDOUT_STATES]
    controls = {"state": Choice("more weight on", {"no state": None} | states, handout=offered)}
    if problem.m > 1:
        inputs = {f"input {j + 1}": j for j in range(problem.m)}
        controls["cut"] = Choice("cut at", inputs, handout=list(inputs)[:2])
    return Demo(build, **controls)


def watch_method(problem: Problem | None = None, method: str = "newton") -> Demo:
    """Any of the three methods, step by step, on `problem` or else on the cart-pole.

    It starts with `method`: "newton", "sign" or "schur".
    """
    if method not in (names := {"newton": "Newton", "sign": "sign", "schur": "Schur"}):
        raise RiccatiError(f'method must be "newton", "sign" or "schur", not {method!r}.')
    plant = cart_pole() if problem is None else problem
    return Demo(lambda film: film(plant), film=Choice("method", _METHODS, names[method]))


def plant_workbench() -> Demo:
    """Type or paste A, B, Q and R, and see the design or a method at work."""

    def overview(plant: Problem) -> Film:
        film = view.overview(simulate(plant, solve(plant).K, np.ones(plant.n)))
        film.setting = "every state starts at 1"
        return film

    def build(A: str, B: str, Q: str, R: str, film: Callable[[Problem], Film]) -> Film:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", AccuracyWarning)
            try:
                plant = Problem(A, B, Q, R)  # together, so that one matrix can settle how another is read
                require_demo_size(plant)
                result = film(plant)
            except RiccatiError as refusal:  # a text that was read in the wrong way may be its cause
                raise RiccatiError(_after_warnings(caught, str(refusal))) from None
        result.note = _after_warnings(caught, result.note)
        if result.note:
            result.setting = BETWEEN_SETTINGS.join(filter(None, ["READ THE WARNING BELOW", result.setting]))
        return result

    results = {"poles and response": overview, "P and K": lambda plant: matrices(solve(plant))}
    return Demo(
        build,
        A=Entry("A", "[0 1; -4 0]"),
        B=Entry("B", "[0; 1]"),
        Q=Entry("Q", "[9 0; 0 2]"),
        R=Entry("R", "1"),
        film=Choice("show", results | _METHODS),
    )


def kalman_tracking(dual: Problem, state: int = 0) -> Demo:
    """The filter for `dual = Problem(A.T, C_y.T, Q_w, R_v)`, and mistuned ones, on a noisy run.

    `state` counts from 0, and chooses the state that is shown first.
    """
    require_problem(dual)
    if state not in range(dual.n):
        raise RiccatiError(f"state must be a whole number from 0 to {dual.n - 1}, not {state!r}.")

    @cache
    def simulation() -> tuple[list[float], list[view.Tracking], float]:
        if dual.cross.any():
            raise RiccatiError("This widget simulates independent noises. Leave out the cross term.")
        designs = _designs(dual, (c * 10.0**k for k in range(-2, 2) for c in (1, 3, 10)))
        return list(designs), *_track(dual, [design.K.T for design in designs.values()])

    def build(index: int) -> Film:
        factors, trackings, lifetimes = simulation()
        film = view.tracking(dual.states[index], factors, trackings[index])
        if lifetimes < 30:
            film.note = "The simulation is short beside the slowest pole, so its errors are rough estimates."
        return film

    options = _state_options(dual)
    names = list(options)
    return Demo(build, index=Choice("state", options, names[int(state)], handout=names[:_HANDOUT_STATES]))


def _after_warnings(caught: list[warnings.WarningMessage], words: str) -> str:
    doubts = [str(warning.message) for warning in caught if issubclass(warning.category, AccuracyWarning)]
    return " ".join(dict.fromkeys([*doubts, words])).strip()


def _state_options(problem: Problem) -> dict[str, int]:
    return {f"{name[:40]}, no. {i + 1}": i for i, name in enumerate(problem.states)}


def _stepping(
    method: Callable[..., Solution], draw: Callable[..., Film], **options: Any
) -> Callable[[Problem], Film]:
    def make(plant: Problem) -> Film:
        result = run(method, plant, **options)
        film = draw(result.steps)
        film.note = result.note
        return film

    return make


_METHODS = {
    "Newton": _stepping(newton, newton_film),
    "Newton with line search": _stepping(newton, newton_film, line_search=True),
    "sign": _stepping(sign, sign_film),
    "sign with scaling": _stepping(sign, sign_film, scaling="determinant"),
    "Schur": _stepping(schur, schur_film),
    "Schur with balancing": _stepping(schur, schur_film, balance=True),
}


def _designs(problem: Problem, factors: Iterable[float]) -> dict[float, Solution]:
    """The solution for each factor on R that has one. The problem as it was given must have one."""
    require_demo_size(problem)
    designs = {1.0: solve(problem)}
    for factor in {float(f"{factor:.1e}") for factor in factors} - {1}:
        with suppress(RiccatiError):  # the root on the cross term keeps a semidefinite cost semidefinite
            designs[factor] = solve(problem.replace(R=factor * problem.R, cross=factor**0.5 * problem.cross))
    return dict(sorted(designs.items()))


def _track(dual: Problem, gains: list[Array]) -> tuple[list[view.Tracking], float]:
    """All filters on one noise, state by state, and the run's length in the slowest time constant."""
    A, C_y = dual.A.T, dual.B.T
    loops = np.array([A - L @ C_y for L in gains])
    poles, free = np.linalg.eigvals(loops), la.eigvals(A)
    dt = 0.3 / max(np.abs(poles).max(), np.abs(free).max())
    rng = np.random.default_rng(0)
    w, v = (
        rng.multivariate_normal(np.zeros(len(M)), M * dt, _NOISY_STEPS, method="eigh", check_valid="ignore")
        for M in (dual.Q, dual.R)
    )
    error = _driven(loops, w[:, None] - np.tensordot(v, gains, (1, 2)), dt)
    shown = _SHOWN_STEPS if free.real.max() * dt * _SHOWN_STEPS < 4 else int(4 / free.real.max() / dt)
    truth = _driven(A[None], w[:shown, None], dt)[:, 0]
    variances = [
        np.diag(Lyapunov(loop.T).solve(dual.Q + L @ dual.R @ L.T))
        for loop, L in zip(loops, gains, strict=True)
    ]
    predicted, measured = np.sqrt(np.abs(variances)), np.sqrt(np.mean(error**2, axis=0))
    t, estimates = dt * np.arange(shown), truth[:, None] - error[:shown]
    trackings = [
        view.Tracking(t, truth[:, i], estimates[..., i], predicted[:, i], measured[:, i])
        for i in range(dual.n)
    ]
    return trackings, -poles.real.max() * dt * _NOISY_STEPS


def _driven(matrices: Array, kicks: Array, dt: float) -> Array:
    """For each F, the solution of ẋ = Fx + noise from rest. A step's noise acts as one kick in its middle."""
    half = np.array([la.expm(F * dt / 2) for F in matrices])
    advance, x = half @ half, half @ kicks[..., None]
    for k in range(1, len(x)):
        x[k] += advance @ x[k - 1]
    return x[..., 0]
