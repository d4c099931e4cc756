"""Pictures of the Schur method."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.spatial.distance import pdist

from ...arrays import EPS, Array
from ...methods.schur import SchurStep
from ...player.axes import canvas, legend, log_axis
from ...player.film import Film
from ...player.style import (
    FAINT,
    GRAY,
    GREEN,
    GUIDE,
    INK,
    ON_AXIS,
    RING,
    SERIES,
    STABLE,
    UNSTABLE,
    power,
    styled,
)
from ..common.entries import box, darkest, matrix_axes, plot_entries, shade_key
from ..common.plane import plot_eigenvalues
from ..common.wide_plane import wide_plane

_SWAPPED: dict[str, Any] = {"color": GREEN, "linestyle": "-", "linewidth": 3.5}
_MAX_NUMBERED = 12  # more eigenvalues than this leave no room for their row numbers
_NUMBER_WIDTH = 0.2  # inches: eigenvalues that stand closer than this leave none either


def stages(steps: Sequence[SchurStep]) -> Film:
    """T and U in H = U T Uᵀ: at the start, in Hessenberg form, in real Schur form, and sorted."""
    shown = [*steps[:3], steps[-1]]
    captions = {
        "H": "The start: T = H and U = I",
        "Hessenberg": "Hessenberg form: zeros below the first subdiagonal",
        "Schur": "Real Schur form: the eigenvalues stand in blocks on the diagonal",
        "sorted": "Sorted: the stable eigenvalues come first",
    }
    top = darkest(step.T for step in shown)
    figure, left, right = canvas()
    matrix_axes(left, len(steps[0].T), "T = UᵀHU")
    matrix_axes(right, len(steps[0].T), "U")
    legend(left, shade_key(top) | {"stable": STABLE, "unstable": UNSTABLE})
    legend(right, shade_key(1))

    def draw(k: int) -> str:
        _plot_T(left, shown[k], top)
        plot_entries(right, shown[k].U, 1)
        return list(captions.values())[k]

    alt = "The matrices T and U as grids of shaded squares. The lower triangle of T empties, stage by stage."
    return Film(figure, draw, list(captions), alt, control="stage")


def reordering(steps: Sequence[SchurStep]) -> Film:
    """Each swap of two diagonal blocks of T, beside the spectrum. It takes all the steps of a run."""
    steps = steps[2:] or steps[-1:]
    size, top = len(steps[0].T), darkest(step.T for step in steps)
    n = size // 2
    figure, left, right = canvas()
    matrix_axes(left, size, "T = UᵀHU")
    legend(left, shade_key(top) | {"just swapped": _SWAPPED}, columns=2)
    spectrum = steps[0].eigenvalues
    wide_plane(right, spectrum)
    right.set_ylim(*np.multiply(right.get_ylim(), 1.25))
    places = right.transData.transform(np.c_[spectrum.real, spectrum.imag]) / figure.dpi
    numbered = size <= _MAX_NUMBERED and pdist(places).min() > _NUMBER_WIDTH
    right.set_title("Eigenvalues, with their rows in T" if numbered else "Eigenvalues of H")
    legend(right, {"stable": STABLE, "unstable": UNSTABLE, "in T₁₁": RING})

    def draw(k: int) -> str:
        step, z = steps[k], steps[k].eigenvalues
        moved = range(step.swapped[0].start, step.swapped[1].stop) if step.swapped else range(0)
        _plot_T(left, step, top)
        left.axhline(n + 0.5, **styled(GUIDE, color=INK, zorder=3))
        left.axvline(n + 0.5, **styled(GUIDE, color=INK, zorder=3))
        if moved:
            box(left, moved, moved, edgecolor=GREEN, linewidth=_SWAPPED["linewidth"])
        plot_eigenvalues(right, z)
        right.plot(z[:n].real, z[:n].imag, **RING)
        for row in range(size if numbered else 0):
            look: dict[str, Any] = {"color": GREEN, "weight": "bold"} if row in moved else {"color": INK}
            offset = (0, -19 if z[row].imag < 0 else 17)
            look |= {"textcoords": "offset points", "ha": "center", "va": "center"}
            right.annotate(str(row + 1), (z[row].real, z[row].imag), offset, **look)
        tally = f"Stable in T₁₁: {np.sum(z[:n].real < 0)} of {n}"
        if not step.swapped:
            return f"Before sorting. {tally}" if len(steps) > 1 else f"No swap is made. {tally}"
        up, down = (_block_value(z[rows.start]) for rows in step.swapped)
        return f"Swap {k}: {up} moves up past {down}. {tally}"

    alt = (
        "The Schur form as a grid whose stable diagonal blocks move to the top, beside the eigenvalues of H."
    )
    return Film(figure, draw, _swap_labels(len(steps)), alt)


def leading_columns(steps: Sequence[SchurStep], quotients: Sequence[tuple[Array, float] | None]) -> Film:
    """U₁₁ and U₂₁ after each swap. `quotients` holds U₂₁U₁₁⁻¹ with its residual, where it exists."""
    n = len(steps[0].U) // 2
    top = darkest(quotient[0] for quotient in quotients[-1:] if quotient)
    figure, left, right = canvas()
    matrix_axes(left, 2 * n, "The Schur vectors U")
    matrix_axes(right, n, "P = U₂₁U₁₁⁻¹")
    legend(left, shade_key(1))
    legend(right, shade_key(top))
    centered: dict[str, Any] = {"ha": "center", "va": "center", "zorder": 5}
    tag = {"facecolor": "white", "edgecolor": GREEN, "boxstyle": "round,pad=0.25"}

    def draw(k: int) -> str:
        step, quotient = steps[k], quotients[k]
        plot_entries(left, step.U, 1)
        for name, rows in ("U₁₁", range(n)), ("U₂₁", range(n, 2 * n)):
            box(left, rows, range(n), edgecolor=GREEN, linewidth=3.5)
            left.text((n + 1) / 2, rows.start + (n + 1) / 2, name, size=16, bbox=tag, **centered)
        when = f"After {_count(k, 'swap')}"
        if quotient is None:
            right.text((n + 1) / 2, (n + 1) / 2, "does not exist", color=GRAY, **centered)
            return f"{when}: U₁₁ is singular"
        P, residual = quotient
        plot_entries(right, P, top)
        for (i, j), entry in np.ndenumerate(P if n <= 4 else np.empty((0, 0))):
            right.text(j + 1, i + 1, _short(entry), size=13, **centered)
        if step.T[n, n - 1]:
            return f"{when}: the cut runs through a 2×2 block. Relative residual {power(residual)}"
        unstable = int(np.sum(step.eigenvalues[:n].real >= 0))
        verdict = f"but {_count(unstable, 'unstable pole')}" if unstable else "and every pole is stable"
        return f"{when}: relative residual {power(residual)}, {verdict}"

    alt = "The orthogonal matrix U with its two left blocks outlined, beside the matrix P that they give."
    return Film(figure, draw, _swap_labels(len(steps)), alt, start=len(steps) - 1)


@dataclass(frozen=True, eq=False)
class Outcome:
    """How one run of the method went. The error is relative, and NaN if the method refused."""

    cosines: Array  # the singular values of U₁₁
    error: float


def accuracy(
    control: str,
    labels: Sequence[str],
    sizes: Sequence[float],
    plain: Sequence[Outcome],
    balanced: Sequence[Outcome] = (),
) -> Film:
    """The tilt of the stable subspace beside the error, over a family of problems with ‖P‖₂ = `sizes`."""
    runs = {"plain": (plain, SERIES[0])} | ({"balanced": (balanced, SERIES[1])} if balanced else {})
    errors = {name: np.maximum([run.error for run in runs[name][0]], EPS / 2) for name in runs}
    figure, left, right = canvas()
    arc = np.linspace(0, np.pi / 2, 60)
    left.plot(np.cos(arc), np.sin(arc), color=FAINT, linestyle="-", linewidth=1.2)
    left.set(
        title="Directions in the stable subspace", xlim=(-0.08, 1.42), ylim=(-0.04, 1.08), aspect="equal"
    )
    left.set(xlabel="singular value of U₁₁", ylabel="singular value of U₂₁", xticks=[0, 0.5, 1])
    log_axis(right, sizes, "x")
    log_axis(right, [EPS / 2, 1])
    right.set(title="Error of the Schur method", xlabel="‖P‖₂", ylabel="relative error")
    styles = {name: style for name, (_, style) in runs.items()}
    legend(left, styles)
    legend(right, styles | {r"$\varepsilon_\mathrm{mach}$‖P‖₂": GUIDE})

    def draw(k: int) -> str:
        right.plot(sizes[: k + 1], EPS * np.array(sizes[: k + 1]), **GUIDE)
        for name, (outcomes, style) in runs.items():
            for cosine in outcomes[k].cosines.clip(0, 1):
                left.plot([0, cosine], [0, np.sqrt(1 - cosine**2)], markevery=[1], **style)
            right.plot(sizes[: k + 1], errors[name][: k + 1], **style)
            right.plot(sizes[k], errors[name][k], **RING)
        name = list(runs)[-1]
        least, error = runs[name][0][k].cosines.min(), errors[name][k]
        result = "no answer" if np.isnan(error) else f"error {power(error)}"
        if error < EPS:
            result = "full accuracy"
        return f"{labels[k]}, {name}: the least singular value of U₁₁ is {power(least)}, {result}"

    alt = "Unit vectors of the stable subspace, which turn upright as P grows, beside the error of P."
    return Film(figure, draw, labels, alt, control=control)


def _plot_T(ax: Axes, step: SchurStep, top: float) -> None:
    """The entries, and from the Schur form on, each diagonal block marked as stable or unstable."""
    plot_entries(ax, step.T, top)
    if step.stage not in ("schur", "swap"):
        return
    z, size = step.eigenvalues, len(step.T)
    pairs = np.r_[np.diag(step.T, -1) != 0, False]
    starts = np.flatnonzero(~np.roll(pairs, 1))
    for style, sign in (STABLE, -1), (UNSTABLE, 1), (ON_AXIS, 0):
        for start in starts[np.sign(z[starts].real) == sign]:
            rows = range(start, start + 1 + pairs[start])
            box(ax, rows, rows, facecolor=style["color"], edgecolor="white", linewidth=12 / size, zorder=2)
        places = 1 + np.flatnonzero(np.sign(z.real) == sign)
        ax.plot(places, places, zorder=3, **styled(style, color="white", markersize=min(10, 80 / size)))


def _block_value(z: complex) -> str:
    return power(z.real) + (f" ± {power(abs(z.imag))}i" if z.imag else "")


def _short(x: float) -> str:
    """At most six characters for all but huge numbers, so that it fits into a square."""
    return f"{round(x, 2) + 0.0:.{3 if abs(x) < 999 else 1}g}".replace("-", "−").replace("e+0", "e")


def _count(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def _swap_labels(count: int) -> list[str]:
    return ["unsorted", *(f"swap {k}" for k in range(1, count))]
