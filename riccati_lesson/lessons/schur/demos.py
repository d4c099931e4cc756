"""The demos of lesson 6."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import scipy.linalg as la

from ... import examples
from ...arrays import Array, norm
from ...equation.problem import Problem
from ...errors import RiccatiError
from ...methods.schur import SchurStep, reorder_by_swaps, schur
from ...player.controls import Choice, Toggle
from ...player.demo import Demo
from ...player.film import Film
from ...player.style import power
from ...solver.solve import solve
from ..common.running import plant_choice, plant_demo, run
from ..common.subspace import graph_matrix, relative_residual
from . import pictures as view

__all__ = ["schur_accuracy", "schur_reordering", "schur_stages", "schur_vectors"]

# The name of the parameter, and for each of its values the problem with its solution.
_Family = tuple[str, Mapping[str, tuple[Problem, Array | None]]]


def schur_stages(problem: Problem | None = None) -> Demo:
    """From H to its Hessenberg form, its real Schur form and the sorted one."""
    return plant_demo(lambda plant: view.stages(_finished(plant)), problem, plant_choice())


def schur_reordering(problem: Problem | None = None) -> Demo:
    """The stable blocks rising to the top of the Schur form, one swap at a time."""

    def build(plant: Problem, balance: bool) -> Film:
        result = run(schur, plant, balance=balance)
        film = view.reordering(_from_worst_order(result.steps))
        film.note = result.note
        return film

    return plant_demo(build, problem, plant_choice(), balance=Toggle("balance"))


def schur_vectors(problem: Problem | None = None) -> Demo:
    """U₁₁, U₂₁ and the P that they give, before and after each swap."""

    def build(plant: Problem) -> Film:
        steps = _finished(plant)[2:]
        solutions = [graph_matrix(step.U[:, : plant.n]) for step in steps[:-1]]
        solutions.append(graph_matrix(steps[-1].U[:, : plant.n], tolerance=0))
        quotients = [None if P is None else (P, relative_residual(plant, P)) for P in solutions]
        return view.leading_columns(steps, quotients)

    return plant_demo(build, problem, plant_choice())


def schur_accuracy(balance: bool = False) -> Demo:
    """U₁₁ and the error as P grows. With `balance=True`, the balanced method stands beside the plain one."""

    def build(family: Callable[[], _Family]) -> Film:
        control, members = family()
        solved = [(plant, solve(plant).P if P is None else P) for plant, P in members.values()]
        plain = [_outcome(plant, P, False) for plant, P in solved]
        balanced = [_outcome(plant, P, True) for plant, P in solved if balance]
        return view.accuracy(control, list(members), [la.norm(P, 2) for _, P in solved], plain, balanced)

    families = {"weak input": _weak_inputs, "cart-pole in odd units": _odd_units, "integrator chain": _chains}
    return Demo(build, family=Choice("plant", families))


def _finished(plant: Problem) -> Sequence[SchurStep]:
    """The steps of a run that reached its end."""
    result = run(schur, plant)
    if result.solution is None:
        raise RiccatiError(result.note)
    return _from_worst_order(result.steps)


def _from_worst_order(steps: Sequence[SchurStep]) -> Sequence[SchurStep]:
    """The same run from a Schur form with its unstable eigenvalues first.

    LAPACK's own order depends on the processor. On many it is sorted already, which leaves nothing to show.
    """
    try:
        T, U, _ = la.schur(steps[0].T, sort="rhp")
        worst = [*steps[:2], SchurStep(2, "schur", T, U)]
        reorder_by_swaps(T, U, worst.append)
    except (la.LinAlgError, RiccatiError):  # eigenvalues too near the axis to be sorted twice
        return steps
    return worst


def _outcome(plant: Problem, P: Array, balance: bool) -> view.Outcome:
    result = run(schur, plant, balance=balance, check=False)
    error = norm(result.solution.P - P) / norm(P) if result.solution else np.nan
    return view.Outcome(la.svdvals(result.steps[-1].U[: plant.n, : plant.n]), error)


def _weak_inputs() -> _Family:
    strengths = [factor * 10.0**-k for k in range(8) for factor in (1, 0.3)] + [1e-8]
    plants = {f"ε = {power(e)}": examples.weak_input(e) for e in strengths}
    return "input strength", {label: (plant, plant.exact) for label, plant in plants.items()}


def _odd_units() -> _Family:
    """The cart-pole with its position counted in ever larger units."""
    plant, members = examples.cart_pole(), {}
    P = solve(plant).P
    for unit in [factor * 10.0**k for k in range(5) for factor in (1, 3)]:
        d = np.array([unit, 1, 1, 1])
        changed = plant.replace(
            A=plant.A * d / d[:, None], B=plant.B / d[:, None], Q=plant.Q * np.outer(d, d)
        )
        members[f"unit = {power(unit)} m"] = changed, P * np.outer(d, d)
    return "unit of position", members


def _chains() -> _Family:
    plants = {f"n = {n}": examples.integrator_chain(n) for n in range(3, 28, 3)}
    return "integrators", {label: (plant, plant.exact) for label, plant in plants.items()}
