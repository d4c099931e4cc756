"""Pictures of what the equation is for: the weights, the cost, and the one solution that stabilizes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Array
from ...equation.display import modes
from ...player.axes import canvas, legend
from ...player.film import Film
from ...player.style import (
    BLUE,
    FAINT,
    GREEN,
    GUIDE,
    RING,
    SERIES,
    STABLE,
    UNSTABLE,
    VERMILION,
    power,
    styled,
)
from ..common.response import Response
from ..common.signals import line, plot_signals, signal_legend, time_axis


@dataclass(frozen=True, eq=False)
class Bill:
    """A run with its cost over all time, and one part of that cost as it runs up and over all time."""

    run: Response
    total: float
    part: Array
    part_total: float


def weights(bills: Sequence[Bill], promises: Sequence[float], start: int) -> Film:
    """The response for each R, beside its cost. A bill's part is the input's; a promise is x₀ᵀPx₀."""
    t, states = bills[0].run.t, bills[0].run.problem.states
    shown = [bill.run.x[:, [0, 2]] for bill in bills]
    labels = [f"R = {power(bill.run.problem.R.item())}" for bill in bills]
    figure, left, right = canvas()
    time_axis(left, t[-1], shown)
    left.set_title("The optimal response")
    signal_legend(left, [states[0], states[2]])
    time_axis(right, t[-1], [0, 1.05])
    right.set(title="The cost as it runs up", ylabel="share of x₀ᵀPx₀")
    right.axhline(1, **GUIDE)
    legend(
        right, {"whole cost": line(0), "x₀ᵀPx₀": GUIDE, "states' part": line(2), "force's part": line(3)}, 2
    )

    def draw(k: int) -> str:
        bill, promise = bills[k], promises[k]
        plot_signals(left, t, shown[k])
        for cost, style in (bill.run.cost, 0), (bill.run.cost - bill.part, 2), (bill.part, 3):
            right.plot(t, cost / promise, **line(style))
        return (
            f"{labels[k]}: simulated cost {bill.total:#.5g}, x₀ᵀPx₀ = {promise:#.5g}, "
            f"peak force {np.abs(bill.run.u).max():.1f} N"
        )

    alt = "The cart's position and the pole's angle against time, beside the cost rising to the level x₀ᵀPx₀."
    return Film(figure, draw, labels, alt, control="price of force", start=start)


def detuning(factors: Sequence[float], bills: Sequence[Bill], K: Array, least: float) -> Film:
    """The force and what the optimal K would ask, beside the cost. A bill's part is the square."""
    t, totals = bills[0].run.t, [bill.total for bill in bills]
    forces = [np.hstack([bill.run.u, -bill.run.x @ K.T]) for bill in bills]
    figure, left, right = canvas()
    time_axis(left, t[-1], np.clip(forces, -5, 12))
    left.set(title="The force, and the one that K asks for", ylabel="force (N)")
    between = styled(color=GREEN, alpha=0.2)
    legend(left, {"u": line(0), "−Kx": line(1), "u + Kx": between | {"linewidth": 9, "linestyle": "-"}})
    right.set(title="The cost of each gain", xlabel="factor on the gain", ylabel="cost V", xscale="log")
    right.set(xlim=(factors[0] / 1.1, factors[-1] * 1.1), ylim=(0, 1.08 * max(totals)))
    ticks = [tick for tick in (0.25, 0.6, 1, 2, 4) if factors[0] <= tick <= factors[-1]]
    right.set_xticks(ticks, map(power, ticks))
    right.minorticks_off()
    right.axhline(least, **GUIDE)
    square = styled(color=GREEN, linewidth=5, linestyle="-", solid_capstyle="butt")
    legend(right, {"V": SERIES[0], "x₀ᵀPx₀": GUIDE, "the square": square})
    optimal = factors.index(1)

    def draw(k: int) -> str:
        left.fill_between(t, *forces[k].T, linewidth=0, **between)
        plot_signals(left, t, forces[k])
        passed = slice(min(k, optimal), max(k, optimal) + 1)
        right.plot(factors[passed], totals[passed], **styled(SERIES[0], markersize=4))
        excess = abs(bills[k].part_total)
        right.plot([factors[k]] * 2, [least, least + excess], **square)
        right.plot(factors[k], totals[k], **RING)
        return f"Factor {factors[k]:.2f}: cost {totals[k]:.4f}, x₀ᵀPx₀ + square = {least:.4f} + {excess:.4f}"

    alt = "The applied force and the optimal one against time, beside the cost for each factor on the gain."
    labels = [f"× {factor:.2f}" for factor in factors]
    return Film(figure, draw, labels, alt, control="factor", start=optimal)


def solutions(matrices: Sequence[Array], runs: Sequence[Response], roots: Array) -> Film:
    """Where the pendulum's equations cross in the plane of p₂ and p₃, beside what each solution's gain does.

    `roots` holds the two values of p₂ that the first equation allows.
    """
    points = np.array([P[1] for P in matrices])
    stable = [run.poles[-1].real < 0 for run in runs]
    figure, left, right = canvas()
    p3 = 1.3 * np.abs(points[:, 1]).max() * np.linspace(-1, 1, 101)
    left.plot((p3**2 - runs[0].problem.Q[1, 1]) / 2, p3, **line(1))
    for root in roots:
        left.axvline(root, **line(0) | {"linewidth": 1.5})
    left.set(title="Two equations, and where both hold", xlabel="p₂", ylabel="p₃", ylim=p3[[0, -1]])
    legend(
        left,
        {"entry (1, 1)": line(0), "entry (2, 2)": line(1), "stabilizes": STABLE, "does not": UNSTABLE},
        2,
    )
    time_axis(right, runs[0].t[-1], 4 * runs[0].x[0, 0] * np.array([-1, 1]))
    right.set(title="The pendulum under u = −Kx", ylabel="angle (rad)")

    def draw(k: int) -> str:
        for seen in range(k + 1):
            left.plot(*points[seen], zorder=3, **STABLE if stable[seen] else UNSTABLE)
        for run in runs[:k]:
            right.plot(run.t, run.x[:, 0], color=FAINT, linestyle="-", linewidth=1.2)
        left.plot(*points[k], **RING)
        style = styled(color=BLUE, linestyle="-") if stable[k] else styled(color=VERMILION, linestyle="--")
        right.plot(runs[k].t, runs[k].x[:, 0], linewidth=3, **style)
        rows = "; ".join("  ".join(map(power, row)) for row in matrices[k])
        poles = modes(runs[k].poles).replace(",", " and").replace("-", "−")
        return f"P = [{rows}] gives the poles {poles}: the pendulum {'stands' if stable[k] else 'falls'}"

    alt = "Two lines cross a parabola at the solutions, beside the pendulum's angle under each one's gain."
    return Film(figure, draw, [f"{k + 1} of {len(runs)}" for k in range(len(runs))], alt, control="solution")
