"""Pictures that set the solvers side by side, and of refinement."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from textwrap import fill

import numpy as np

from ...arrays import EPS, Array
from ...player.axes import canvas, legend, log_axis, step_axis
from ...player.film import Film, step_labels
from ...player.style import GRAY, INK, RING, SERIES, styled
from ..common.error_plots import (
    BOUND_LEVEL,
    DATA_BAND,
    DOTS,
    KAPPA_LEVEL,
    LAST_BITS,
    LEAST_ERROR,
    data_band,
    error_places,
    error_rows,
    error_words,
    visible,
)

STYLES = dict(zip(("Newton", "sign", "Schur", "SciPy", "solve"), SERIES, strict=True))


@dataclass(frozen=True, eq=False)
class Scores:
    """One problem's sensitivity, and each solver's relative error, which is infinite if it gave no answer."""

    name: str
    c_R: float
    kappa: float
    last_bits: float
    errors: Mapping[str, float]


def accuracy(groups: Mapping[str, Sequence[Scores]]) -> Film:
    """Two groups of problems, one row each. The first frame has no solver yet, and each other adds one."""
    figure, *panels = canvas()
    everything = [scores for group in groups.values() for scores in group]
    solvers = list(everything[0].errors)
    bar = styled(marker="|", markersize=27, linestyle="none", zorder=1.5)
    kappa, bound = styled(bar, color=INK, markeredgewidth=3.5), styled(bar, color=GRAY, markeredgewidth=1.2)
    for ax, (title, group) in zip(panels, groups.items(), strict=True):
        error_rows(ax, [fill(scores.name, 10, break_long_words=False) for scores in group])
        ax.set(title=title, xlabel="relative error of P")
        data_band(ax, [scores.last_bits for scores in group])
        ax.plot([min(EPS * scores.c_R, 1) for scores in group], range(len(group)), **bound)
        ax.plot([EPS * scores.kappa for scores in group], range(len(group)), **kappa)
    legend(panels[0], {solver: STYLES[solver] | DOTS for solver in solvers}, columns=4)
    levels = {KAPPA_LEVEL: kappa, f"{BOUND_LEVEL} (at most 1)": bound}
    bars = {label: style | {"markersize": 14} for label, style in levels.items()}
    legend(panels[1], bars | {LAST_BITS: DATA_BAND}, columns=2)
    lanes = np.linspace(-0.27, 0.27, len(solvers))

    def draw(k: int) -> str:
        if k == 0:
            return f"{len(everything)} problems, and the errors that their data can explain"
        for ax, group in zip(panels, groups.values(), strict=True):
            for lane, solver in zip(lanes[:k], solvers[:k], strict=True):
                places = error_places([scores.errors[solver] for scores in group])
                ax.plot(places, np.arange(len(group)) + lane, **STYLES[solver] | DOTS)
        return f"The errors on {len(everything)} problems: {', '.join(solvers[:k])}"

    alt = "The error of each solver on Laub's examples and on harder ones, beside what the data explains."
    return Film(figure, draw, ["none yet", *(f"with {solver}" for solver in solvers)], alt, "solvers")


def refinement(errors: Array, residuals: Array) -> Film:
    """Newton corrections. Each array has two rows: from a plain residual, and from an accurate one."""
    styles = {"plain corrections": SERIES[0], "accurate ones": SERIES[1]}
    count = errors.shape[1]
    figure, left, right = canvas()
    panels = {left: visible(errors), right: visible(residuals)}
    for ax in panels:
        step_axis(ax, count)
        log_axis(ax, np.r_[LEAST_ERROR, errors.ravel(), residuals.ravel()].clip(LEAST_ERROR))
        legend(ax, styles)
    left.set(title="The error of P", xlabel="corrections k", ylabel="relative error")
    right.set(title="Its residual, in plain doubles", xlabel="corrections k", ylabel="relative residual")

    def draw(k: int) -> str:
        for ax, values in panels.items():
            for row, style in zip(values, styles.values(), strict=True):
                ax.plot(row[: k + 1], **style)
                ax.plot(k, row[k], **RING)
        plain, accurate = map(error_words, errors[:, k])
        return f"k = {k}: error {plain} with a plain residual, {accurate} with an accurate one"

    alt = "The error and the residual after each correction, from a plain residual and from an accurate one."
    return Film(figure, draw, step_labels(count), alt, "corrections")
