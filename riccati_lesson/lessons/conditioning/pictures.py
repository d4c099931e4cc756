"""Pictures of how sensitive the solution is, and of what that means for an algorithm."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator

from ...arrays import EPS, Array
from ...methods.newton import NewtonStep
from ...player.axes import canvas, legend, log_axis, step_axis
from ...player.film import Film, step_labels
from ...player.style import GRAY, GUIDE, RING, SERIES, power, styled
from ..common.error_plots import (
    BOUND_LEVEL,
    DOTS,
    FADED,
    KAPPA_LEVEL,
    LEAST_ERROR,
    error_words,
    mark_failures,
    visible,
)

KAPPA = styled(SERIES[3], linestyle="-", marker="")


@dataclass(frozen=True, eq=False)
class Trials:
    """Random changes to one problem: the relative size of each in the data, and of its effect on P."""

    name: str
    P: Array
    c_R: float
    kappa: float
    sizes: Array
    changes: Array

    @property
    def amplification(self) -> float:
        return float((self.changes / self.sizes).max())


@dataclass(frozen=True, eq=False)
class Sweep:
    """One method on a family of problems. Where it gave no answer, the error is infinite."""

    title: str
    c_R: Array
    kappa: Array
    errors: Array
    measured: Array


def separation(couplings: Array, times: Array, growth: Array, seps: Array, pole: float) -> Film:
    """Row k of `growth` is ‖exp(Ft)‖ over time, for the F with a double pole and the k-th coupling."""
    figure, left, right = canvas()
    log_axis(left, [growth.max(), 0.1])
    left.set(title="How far a state can grow", xlabel="time t", ylabel="‖exp(Ft)‖₂", xlim=times[[0, -1]])
    left.plot(times, np.exp(pole * times), **GUIDE)
    response = styled(SERIES[0], marker="")
    legend(left, {"response of F": response, "what the poles suggest": GUIDE})
    log_axis(right, couplings, "x")
    log_axis(right, np.r_[seps, -4 * pole])
    right.set(title="The separation", xlabel="coupling g", ylabel="sep(F)")
    right.axhline(-2 * pole, **GUIDE)
    legend(right, {"sep(F)": SERIES[0], "what the poles suggest": GUIDE})

    def draw(k: int) -> str:
        left.plot(times, growth[k], **response)
        right.plot(couplings[: k + 1], seps[: k + 1], **SERIES[0])
        right.plot(couplings[k], seps[k], **RING)
        return f"g = {power(couplings[k])}: both poles are at {power(pole)}, and sep(F) = {power(seps[k])}"

    alt = "As the coupling grows, the response grows and sep falls, although the poles stay put."
    return Film(figure, draw, [f"g = {power(g)}" for g in couplings], alt, "coupling")


def sensitivity(sizes: Array, c_R: float, moved: Mapping[str, Array]) -> Film:
    """The bound alone, then the trials of one more size δ in each frame.

    `moved` has the changes of P for two kinds of trial: a row for each size, with NaN for no solution.
    """
    styles = dict(zip(moved, (SERIES[2] | DOTS, SERIES[1] | DOTS), strict=True))
    shifts = dict(zip(moved, (1 / 1.5, 1.5), strict=True))  # side by side, so that neither hides the other
    figure, left, right = canvas()
    log_axis(left, sizes, "x")
    left.set_xticks(sizes)
    log_axis(left, visible(np.r_[sizes, c_R * sizes, np.ravel(list(moved.values()))]))
    left.set(title="How far P moves", xlabel="relative change δ in the data", ylabel="relative change in P")
    bound = styled(GUIDE, linewidth=2.5)
    left.plot(sizes, c_R * sizes, **bound)
    labels = {"normwise": "normwise: A, Q, S", "entrywise": "entrywise: A, B, Q, R"}
    cross = styled(DOTS, color=GRAY, marker="x", markeredgewidth=2.5)
    failures = {"no solution found": cross} if np.isnan(list(moved.values())).any() else {}
    legend(left, {labels[kind]: styles[kind] for kind in moved} | {"bound $c_R$·δ": bound} | failures, 2)
    right.set(title="Digits of P that stay, in the worst trial", xlabel="digits", yticks=[])
    right.set(xlim=(0, 16), xticks=range(0, 17, 4), ylim=(2.5, -0.7))
    right.spines["left"].set_visible(False)

    def bar(row: int, words: str, change: float, color: str) -> None:
        digits = -np.log10(np.clip(change, LEAST_ERROR, 1))
        right.barh(row + 0.1, digits, 0.4, color=color)
        right.text(0, row - 0.18, f"{words}: {abs(digits):.1f}", size=16)

    def draw(k: int) -> str:
        if k == 0:
            for row, words in enumerate(["by the bound", *moved]):
                right.text(0, row - 0.18, f"{words}: ?", size=16)
            return f"The bound is {power(c_R)} times δ. How close will random changes come?"
        size, worst = sizes[k - 1], []
        bar(0, "by the bound", c_R * size, GRAY)
        for row, (kind, changes) in enumerate(moved.items(), 1):
            x, y = np.repeat(shifts[kind] * sizes[:k], changes.shape[1]), changes[:k].ravel()
            left.plot(x, visible(y), **styles[kind])
            mark_failures(left, x, np.where(np.isnan(y), np.inf, 0), styles[kind])
            latest = changes[k - 1]
            if lost := np.isnan(latest).sum():
                right.text(0, row - 0.18, f"{kind}: {lost} of {len(latest)} unsolved", size=16)
                worst.append(f"{kind} {lost} of {len(latest)} unsolved")
            else:
                bar(row, kind, latest.max(), styles[kind]["color"])
                worst.append(f"{kind} {power(latest.max())}")
        return f"δ = {power(size)}: bound {power(c_R * size)}, {', '.join(worst)}"

    alt = "The change in P under two kinds of random change in the data, beside its bound, and as digits."
    return Film(figure, draw, ["no trial yet", *(f"δ = {power(size)}" for size in sizes)], alt, "change")


def pessimism(inputs: Sequence[Trials], entries: Sequence[Trials], factored: list[float]) -> Film:
    """For chains of growing length: the diagonal of P, beside c_R, κ, κ_B and what two kinds of change do."""
    n = np.array([len(trial.P) for trial in inputs])
    curves: dict[str, tuple[dict[str, Any], list[float]]] = {
        "$c_R$": (styled(GUIDE, marker="."), [trial.c_R for trial in inputs]),
        "κ": (SERIES[3], [trial.kappa for trial in inputs]),
        "new input": (SERIES[1], [trial.amplification for trial in inputs]),
        r"$\kappa_B$": (SERIES[0], factored),
        "errors in A, B, C": (SERIES[2], [trial.amplification for trial in entries]),
    }
    figure, left, right = canvas()
    log_axis(left, np.concatenate([np.diag(trial.P) for trial in inputs]))
    left.set(
        title="The cost of each state", xlabel="state i", ylabel="diagonal entry of P", xlim=(0, n[-1] + 1)
    )
    log_axis(right, [values for _, values in curves.values()])
    right.set(title="Amplification", xlabel="integrators n", ylabel="(change in P) / δ", xlim=(0, n[-1] + 1))
    for ax in left, right:
        ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
    legend(right, {label: style for label, (style, _) in curves.items()})

    def draw(k: int) -> str:
        for trial in inputs[:k]:
            left.plot(range(1, len(trial.P) + 1), np.diag(trial.P), ".-", **FADED, linewidth=1)
        left.plot(range(1, n[k] + 1), np.diag(inputs[k].P), **SERIES[0])
        for style, values in curves.values():
            right.plot(n[: k + 1], values[: k + 1], **style)
        bound, kappa, first, _, second = (power(values[k]) for _, values in curves.values())
        return f"n = {n[k]}: bound {bound}, κ = {kappa}, new input {first}, errors in A, B, C {second}"

    alt = "The entries of P spread out, and the bound outgrows κ and the measured changes."
    return Film(figure, draw, [f"n = {size}" for size in n], alt, "integrators")


def stopping(steps: Sequence[NewtonStep], delta: float, errors: Array, stop: int | None) -> Film:
    """One Newton run on a model, with its errors against the real plant. `rl.newton` ends at step `stop`."""
    k, errors = np.arange(len(steps)), visible(errors)
    changes, floors = visible([step.change for step in steps]), delta * np.array([step.c_R for step in steps])
    first_below = next((j for j in k[1:] if changes[j] <= floors[j]), None)
    figure, left, right = canvas()
    for ax in left, right:
        step_axis(ax, len(steps))
    log_axis(left, np.r_[changes, floors])
    left.set(title="What the method sees", ylabel="relative size")
    legend(left, {"change in Pₖ": SERIES[0], "floor δ·$c_R$": GUIDE})
    log_axis(right, errors)
    right.set(title="Error against the real plant's P", ylabel="relative error of Pₖ")
    square = styled(RING, marker="s", markersize=11, color=SERIES[2]["color"])
    events = {"first step below the floor": (first_below, square), "rl.newton stops": (stop, RING)}
    legend(right, {words: style for words, (_, style) in events.items()}, columns=1)

    def draw(j: int) -> str:
        left.plot(k[: j + 1], floors[: j + 1], **GUIDE, marker="_")
        left.plot(k[1 : j + 1], changes[1 : j + 1], **SERIES[0])
        right.plot(k[: j + 1], errors[: j + 1], **SERIES[1])
        for step, style in events.values():
            if step is not None and step <= j:
                left.plot(step, changes[step], **style)
                right.plot(step, errors[step], **style)
        now = [words for words, (step, _) in events.items() if step == j]
        return ", ".join([f"k = {j}: error {power(errors[j])}", *now])

    alt = "Newton's relative change and its floor, beside its error against the real plant, step by step."
    return Film(figure, draw, step_labels(len(steps)), alt)


def blame(e: Array, sweeps: Sequence[Sweep], label: str) -> Film:
    """For two families: the error, the measure named `label`, and what κ and c_R make of rounding."""
    figure, *panels = canvas()
    for ax, sweep in zip(panels, sweeps, strict=True):
        log_axis(ax, e, "x")
        log_axis(ax, [LEAST_ERROR, 1])
        ax.invert_xaxis()
        ax.set(title=sweep.title, xlabel="parameter ε", ylabel="relative size")
        legend(ax, {"error": SERIES[0], label: SERIES[1], KAPPA_LEVEL: KAPPA, BOUND_LEVEL: GUIDE}, 2)

    def draw(k: int) -> str:
        for ax, sweep in zip(panels, sweeps, strict=True):
            ax.plot(e[: k + 1], EPS * sweep.c_R[: k + 1], **GUIDE)
            ax.plot(e[: k + 1], EPS * sweep.kappa[: k + 1], **KAPPA)
            ax.plot(e[: k + 1], visible(sweep.errors[: k + 1]), **SERIES[0], markersize=9)
            ax.plot(e[: k + 1], visible(sweep.measured[: k + 1]), **SERIES[1])
            ax.plot(e[k], visible(sweep.errors[k]), **RING)
            mark_failures(ax, e[: k + 1], sweep.errors[: k + 1], SERIES[0])
        first, second = (f"{error_words(s.errors[k])} ({s.title.lower()})" for s in sweeps)
        return f"ε = {power(e[k])}: errors {first} and {second}"

    alt = f"Error and {label} beside the level that the condition number explains, for two families."
    return Film(figure, draw, [f"ε = {power(x)}" for x in e], alt, "parameter")
