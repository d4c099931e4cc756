"""The picture of QR sweeps."""

from collections.abc import Sequence

import numpy as np

from ...arrays import EPS, Array, norm
from ...player.axes import canvas, legend, log_axis, step_axis
from ...player.film import Film
from ...player.style import GREEN, GUIDE, INK, styled
from ..common.entries import box, darkest, matrix_axes, plot_entries, shade_key

_ENTRY = styled(color=INK, linestyle="-", linewidth=1.6)
_DEFLATED = styled(color=GREEN, marker="s", markersize=9, linestyle="none")
_BLOCK = styled(color=GREEN, linestyle="-", linewidth=3)


def subdiagonals(steps: Sequence[Array], most: int, finished: bool) -> Film:
    """T after each of at most `most` sweeps, beside the history of its subdiagonal entries."""
    size, top, floor = len(steps[0]), darkest(steps), EPS * norm(steps[0])
    entries = np.abs([np.diag(T, -1) for T in steps])
    figure, left, right = canvas()
    matrix_axes(left, size, "T")
    legend(left, shade_key(top) | {"diagonal block": _BLOCK}, columns=2)
    step_axis(right, most + 1)
    log_axis(right, [floor, entries.max()])
    right.set(title="The subdiagonal entries", xlabel="sweep", ylabel="size")
    right.axhline(floor, **GUIDE)
    legend(right, {"one entry": _ENTRY, "set to zero": _DEFLATED, "rounding level": GUIDE}, columns=2)

    def draw(k: int) -> str:
        plot_entries(left, steps[k], top)
        cuts = [0, *(np.flatnonzero(entries[k] == 0) + 1), size]
        for start, stop in zip(cuts, cuts[1:], strict=False):
            box(left, range(start, stop), range(start, stop), edgecolor=GREEN, linewidth=3)
        for history in entries[: k + 1].T:
            alive = np.count_nonzero(history)
            right.plot(np.maximum(history[: alive + 1], floor), marker=".", markersize=4, **_ENTRY)
            if alive <= k:
                right.plot(alive, floor, **_DEFLATED)
        when = f"After sweep {k}" if k else "Hessenberg form"
        if k == len(steps) - 1 and finished:
            return f"{when}: this is a real Schur form"
        sizes = ", ".join(map(str, np.diff(cuts)))
        blocks = f"blocks of sizes {sizes}" if len(cuts) > 2 else f"one block of size {size}"
        return f"{when}: {blocks}" + (". Not finished" if k == most else "")

    alt = "A Hessenberg matrix that splits into diagonal blocks, beside curves of its subdiagonal entries."
    return Film(figure, draw, [str(k) for k in range(len(steps))], alt, control="sweep")
