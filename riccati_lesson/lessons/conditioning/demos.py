"""The demos of lesson 7."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

from ... import examples
from ...arrays import Array, norm
from ...equation.conditioning import condition_number, sep
from ...equation.lyapunov import Lyapunov
from ...equation.problem import Problem
from ...errors import RiccatiError
from ...methods.newton import newton
from ...methods.schur import schur
from ...methods.sign import sign
from ...methods.solution import Solution
from ...player.controls import Choice, Slider
from ...player.demo import Demo
from ...player.film import Film
from ...solver.solve import solve
from ..common.accuracy import answer, note_on_zero, relative_error
from ..common.blame import blame_demo
from ..common.changes import changed_solution, entrywise, factorwise, movements, normwise, with_faint_input
from ..common.running import flag_and_plant, require_demo_size, run
from ..common.sensitivity import backward_error, derivative_norm, factored_derivative_norm
from . import pictures as view

__all__ = [
    "pessimistic_bound",
    "sensitivity",
    "sep_and_poles",
    "uncertain_stopping",
    "who_is_to_blame",
]

SEEDS = Slider("random seed", [0, 1, 2, 3], 0)
_SIZES = np.logspace(-11, -1, 6)
_MAX_STEPS = 40  # of a Newton run that are shown


def sep_and_poles() -> Demo:
    """sep(F) and the free response of F = [[pole, g], [0, pole]], as the coupling g grows."""

    def build(pole: float) -> Film:
        couplings, times = np.logspace(-1, 3, 13), np.linspace(0, -12 / pole, 240)
        # The 2-norm of exp(Ft) = exp(pole·t)·[[1, gt], [0, 1]].
        half = np.outer(couplings, times) / 2
        growth = np.exp(pole * times) * (half + np.hypot(half, 1))
        seps = np.array([sep([[pole, g], [0, pole]]) for g in couplings])
        return view.separation(couplings, times, growth, seps, pole)

    return Demo(build, pole=Slider("pole", [-10, -3, -1, -0.3, -0.1], -1))


def sensitivity(problem: Problem | None = None) -> Demo:
    """The bound c_R·δ, against what random changes of relative size δ in the data really do to P.

    A normwise change moves each of A, Q and S by δ times its norm. An entrywise change moves each entry
    of A, B, Q and R by up to δ times itself. Without `problem`, a list offers some examples.
    """

    def build(plant: Problem) -> Film:
        P = solve(plant).P
        moved = {
            kind: np.array([movements(plant, P, change, size) for size in _SIZES])
            for kind, change in {"normwise": normwise, "entrywise": entrywise}.items()
        }
        c_R = condition_number(plant, P)
        film = view.sensitivity(_SIZES, c_R, moved)
        if not P.any():
            film.note = (
                f"{note_on_zero(P)} The bound does not apply. "
                "P stays 0 as long as no state has a cost and the plant stays stable."
            )
        elif any((changes > c_R * _SIZES[:, None]).any() for changes in moved.values()):
            film.note = (
                "The bound holds only to first order, and for changes of δ in A, Q and S. "
                "A change of δ in B and R can change S by more than δ."
            )
        return film

    if problem is not None:
        require_demo_size(problem)
        return Demo(partial(build, problem))
    plants = {
        "cart-pole": examples.cart_pole(),
        "double integrator": examples.double_integrator(),
        "12 integrators": examples.integrator_chain(12),
        "two oscillators": examples.oscillators(1e-3),
    }
    return Demo(build, plant=Choice("plant", plants))


def pessimistic_bound() -> Demo:
    """c_R, κ and κ_B against the measured sensitivity of a chain of integrators, to two kinds of change."""
    chains = cache(lambda: [Solved(examples.integrator_chain(n)) for n in range(3, 22, 3)])

    def build(seed: int) -> Film:
        rng, sizes = np.random.default_rng(seed), np.full(2, 1e-12)
        inputs, entries = (
            [chain.trials("", change, sizes, rng) for chain in chains()]
            for change in (with_faint_input, factorwise)
        )
        factored = [factored_derivative_norm(chain.problem, chain.P) for chain in chains()]
        return view.pessimism(inputs, entries, factored)

    return Demo(build, seed=SEEDS)


def uncertain_stopping(chain: bool | Problem = False, problem: Problem | None = None) -> Demo:
    """Newton's method on a model, judged against a plant whose entries differ by up to the fraction δ.

    The model is `problem`. Without one it is the cart-pole, or with `chain=True` a chain of integrators.
    """
    chain, problem = flag_and_plant("chain", chain, problem)

    def build(model: Problem, delta: float) -> Film:
        best = solve(model)
        K0 = 3 * best.K  # too large, so that there are steps to see
        if not Lyapunov(model.A - model.B @ K0).stable:
            K0 = best.K
        full, stopped = (run(newton, model, K0=K0, check=False, uncertainty=u) for u in (0, delta))
        steps, real = full.steps[:_MAX_STEPS], _real_solution(model, delta)
        errors = np.array([relative_error(step.P, real) for step in steps])
        film = view.stopping(steps, delta, errors, stopped.steps[-1].k if stopped.solution else None)
        film.note = note_on_zero(real) or stopped.note
        return film

    uncertainty = Slider("δ", [1e-10, 1e-8, 1e-6, 1e-4, 1e-2], 1e-6, handout=[1e-10, 1e-2])
    if problem is not None:
        require_demo_size(problem)
        return Demo(partial(build, problem), delta=uncertainty)
    models = {"cart-pole": examples.cart_pole(), "12 integrators": examples.integrator_chain(12)}
    return Demo(build, model=Choice("model", models, default=list(models)[chain]), delta=uncertainty)


def _real_solution(model: Problem, delta: float) -> Array:
    """P for the first of some random plants near the model that has one."""
    for seed in range(12):
        if (P := changed_solution(model, entrywise, delta, seed)) is not None:
            return P
    raise RiccatiError(
        f"With errors of δ = {delta:g} in its entries, no stabilizing solution was found for this plant. "
        "Choose a smaller δ."
    )


def who_is_to_blame(problem: Problem | None = None) -> Demo:
    """One method on an ill-conditioned family, beside one of two that are well-conditioned.

    With `problem`, the errors and backward errors of four solvers on that plant.
    """
    if problem is not None:
        return blame_demo(problem)
    return two_families("backward error", backward_error)


def two_families(label: str, measure: Callable[[Problem, Array], float]) -> Demo:
    """A method's error on two families, beside a `measure` of its answer that needs no reference."""
    families = {
        "two oscillators": examples.oscillators,
        "weak input": examples.weak_input,
        "near the axis": examples.near_axis,
    }
    e = np.logspace(0, -6, 7)
    solved = cache(lambda: {name: [Solved(p) for p in map(make, e)] for name, make in families.items()})

    @cache
    def sweep(name: str, method: Callable[[Problem], Solution]) -> view.Sweep:
        rows = []
        for true in solved()[name]:
            P = answer(lambda problem: method(problem).P, true.problem)
            measured = np.inf if P is None else measure(true.problem, P)
            rows.append([true.c_R, true.kappa, relative_error(P, true.P), measured])
        return view.Sweep(name.capitalize(), *np.transpose(rows))

    def build(method: Callable[[Problem], Solution], family: str) -> Film:
        return view.blame(e, [sweep("two oscillators", method), sweep(family, method)], label)

    methods = {
        "Schur": schur,
        "Schur, balanced": partial(schur, balance=True),
        "sign": sign,
        "Newton": newton,
    }
    others = {name: name for name in list(families)[1:]}
    return Demo(build, method=Choice("method", methods), family=Choice("second family", others))


class Solved:
    """A problem with its solution and its sensitivity, which no control changes."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.P = problem, solve(problem).P
        self.c_R, self.kappa = condition_number(problem, self.P), derivative_norm(problem, self.P)

    def trials(
        self, name: str, change: Callable[..., Problem], sizes: Array, rng: np.random.Generator
    ) -> view.Trials:
        """δ is measured, from the relative changes that A, Q and S have really undergone."""
        others = [change(self.problem, size, rng) for size in sizes]
        parts = [
            [relative_error(getattr(p, key), getattr(self.problem, key)) for key in "AQS"] for p in others
        ]
        changes = np.array([norm(self.movement(other)) for other in others]) / norm(self.P)
        return view.Trials(name, self.P, self.c_R, self.kappa, np.linalg.norm(parts, axis=1), changes)

    def movement(self, other: Problem) -> Array:
        """ΔP for a nearby problem, from the exact difference of the two equations, where nothing cancels."""
        P, dA, dS = self.P, other.A - self.problem.A, other.S - self.problem.S
        G = dA.T @ P + P @ dA + (other.Q - self.problem.Q) - P @ dS @ P
        loop, X = Lyapunov(other.A - other.S @ P), np.zeros(P.shape)
        for _ in range(3):
            X = loop.solve(G - X @ other.S @ X)
        return X
