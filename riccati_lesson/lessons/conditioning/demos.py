"""The demos of lesson 7."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import Array, norm
from ...equation.conditioning import condition_number, sep
from ...equation.lyapunov import Lyapunov
from ...equation.problem import Problem
from ...equation.residual import residual
from ...methods.newton import newton
from ...methods.schur import schur
from ...methods.sign import sign
from ...methods.solution import Solution
from ...player.controls import Choice, Slider
from ...player.demo import Demo
from ...player.film import Film
from ...solver.solve import solve
from ..common.accuracy import answer, relative_error
from ..common.running import require_demo_size, run
from ..common.sensitivity import derivative_norm
from . import pictures as view
from .changes import entrywise, movements, normwise, with_faint_input

__all__ = [
    "pessimistic_bound",
    "problem_or_algorithm",
    "random_perturbations",
    "sensitivity",
    "sep_and_poles",
    "uncertain_stopping",
]

_SEEDS = Slider("random seed", [0, 1, 2, 3], 0)
_SIZES = np.logspace(-11, -1, 6)
_TRIALS = 5  # of each kind of change, at each size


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
            kind: np.array([movements(plant, P, change, size, _TRIALS) for size in _SIZES])
            for kind, change in {"normwise": normwise, "entrywise": entrywise}.items()
        }
        c_R = condition_number(plant, P)
        film = view.sensitivity(_SIZES, c_R, moved)
        if not P.any():
            film.note = (
                "Here P = 0, so a relative change of P is either zero or infinite, and the bound says "
                "nothing. P stays 0 as long as no state has a cost and the plant stays stable."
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


def random_perturbations() -> Demo:
    """Disturb the data of six problems at random, and compare the change in P with δ·κ and δ·c_R."""
    problems = {
        "double integrator": examples.double_integrator(),
        "vehicle string": examples.vehicle_string(3),
        "cart-pole": examples.cart_pole(),
        "DC motor": examples.dc_motor(),
        "oscillators, ε = 0.01": examples.oscillators(1e-2),
        "oscillators, ε = 0.001": examples.oscillators(1e-3),
    }

    solved = cache(lambda: {name: _Solved(problem) for name, problem in problems.items()})

    def build(seed: int) -> Film:
        rng, sizes = np.random.default_rng(seed), np.logspace(-14, -9, 8)
        return view.perturbations([s.trials(name, _perturbed, sizes, rng) for name, s in solved().items()])

    return Demo(build, seed=_SEEDS)


def pessimistic_bound() -> Demo:
    """c_R and κ against the measured sensitivity of a chain of integrators, to two kinds of change."""
    chains = cache(lambda: [_Solved(examples.integrator_chain(n)) for n in range(3, 22, 3)])

    def build(seed: int) -> Film:
        rng, sizes = np.random.default_rng(seed), np.full(2, 1e-12)
        inputs, entries = (
            [chain.trials("", change, sizes, rng) for chain in chains()]
            for change in (with_faint_input, _perturbed)
        )
        return view.pessimism(inputs, entries)

    return Demo(build, seed=_SEEDS)


def uncertain_stopping(chain: bool = False) -> Demo:
    """Newton's method on a model, judged against a plant that differs from it at random."""
    cart_pole, integrators = examples.cart_pole(), examples.integrator_chain(12)
    starts = {
        "cart-pole": (cart_pole, 3 * solve(cart_pole).K),
        "12 integrators": (integrators, np.poly(-np.ones(integrators.n))[:0:-1]),  # every pole at −1
    }

    def build(start: tuple[Problem, Array]) -> Film:
        (model, K0), levels = start, np.logspace(-10, -2, 5)
        steps = run(newton, model, K0=K0).steps
        stops = [run(newton, model, K0=K0, uncertainty=level).steps[-1].k for level in levels]
        plants = [_perturbed(model, level, np.random.default_rng(0)) for level in levels]
        errors = [[relative_error(step.P, P) for step in steps] for P in (solve(p).P for p in plants)]
        return view.stopping(steps, levels, np.array(errors), stops)

    return Demo(build, start=Choice("model", starts, default=list(starts)[bool(chain)]))


def problem_or_algorithm() -> Demo:
    """One method on an ill-conditioned family, beside one of two that are well-conditioned."""
    families = {
        "two oscillators": examples.oscillators,
        "weak input": examples.weak_input,
        "near the axis": examples.near_axis,
    }
    e = np.logspace(0, -6, 7)
    solved = cache(lambda: {name: [_Solved(p) for p in map(make, e)] for name, make in families.items()})

    @cache
    def sweep(name: str, method: Callable[[Problem], Solution]) -> view.Sweep:
        rows = []
        for true in solved()[name]:
            P = answer(lambda problem: method(problem).P, true.problem)
            left_over = np.inf if P is None else residual(true.problem, P)[1]
            rows.append([true.c_R, true.kappa, relative_error(P, true.P), left_over])
        return view.Sweep(name.capitalize(), *np.transpose(rows))

    def build(method: Callable[[Problem], Solution], family: str) -> Film:
        return view.blame(e, [sweep("two oscillators", method), sweep(family, method)])

    methods = {
        "Schur": schur,
        "Schur, balanced": partial(schur, balance=True),
        "sign": sign,
        "Newton": newton,
    }
    others = {name: name for name in list(families)[1:]}
    return Demo(build, method=Choice("method", methods), family=Choice("on the right", others))


class _Solved:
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


def _perturbed(problem: Problem, size: float, rng: np.random.Generator) -> Problem:
    """A, Q and S changed by about `size`. Changing their factors C and B keeps Q and S semidefinite."""

    def nudged(M: Array, size: float) -> Array:
        noise = rng.standard_normal(M.shape)
        return M + size * norm(M) / norm(noise) * noise

    weights, directions = la.eigh(problem.Q)
    C = nudged(directions * np.sqrt(weights.clip(0)) @ directions.T, size / 2)
    return problem.replace(A=nudged(problem.A, size), B=nudged(problem.B, size / 2), Q=C.T @ C)
