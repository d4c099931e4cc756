"""Pictures of the solutions that the eigenvectors of H give, and of how they fail."""

from collections.abc import Sequence

import numpy as np

from ...arrays import EPS, Array, norm
from ...player.axes import canvas, legend, log_axis
from ...player.film import Film
from ...player.style import FAINT, GRAY, GREEN, INK, RING, SERIES, STABLE, UNSTABLE, power, styled
from ..common.plane import complex_plane, plot_eigenvalues
from .choices import ALL_UP_TO, Pick

_WRITTEN_UP_TO = 2  # states; a larger P, with complex entries, would not fit


def picks(spectrum: Array, choices: Sequence[Pick]) -> Film:
    """The chosen eigenvalues, beside their P and what kind of solution it is."""
    figure, left, right = canvas()
    complex_plane(left, [spectrum])
    left.set_title("Eigenvalues of H")
    plot_eigenvalues(left, spectrum)
    legend(left, {"stable": STABLE, "unstable": UNSTABLE, "chosen": RING})
    right.set(title="P = YX⁻¹", xlim=(0, 1), ylim=(0, 1))
    right.set_axis_off()
    for x, inward in (0.03, 0.025), (0.97, -0.025):
        right.plot(
            [x + inward, x, x, x + inward], [0.95, 0.95, 0.58, 0.58], linewidth=1.6, color=INK, linestyle="-"
        )
    labels = [_label(pick.chosen) for pick in choices]

    def draw(k: int) -> str:
        chosen, P, facts = choices[k].chosen, choices[k].P, choices[k].facts
        left.plot(chosen.real, chosen.imag, **styled(RING, markersize=21))
        centered = styled(ha="center", va="center", size=16)
        if P is None:
            right.text(0.5, 0.765, "cannot be formed", color=GRAY, **centered)
            return f"{labels[k]}: X is singular to working precision, so there is no P"
        if (n := len(P)) > _WRITTEN_UP_TO:
            right.text(0.5, 0.765, f"{n} × {n}, with ‖P‖ = {power(norm(P))}", **centered)
        else:
            for (i, j), entry in np.ndenumerate(P):
                right.text(
                    0.04 + 0.92 * (j + 0.5) / n, 0.955 - 0.38 * (i + 0.5) / n, _number(entry), **centered
                )
        for row, (words, true) in enumerate(facts.items()):
            mark, color = ("✓", GREEN) if true else ("✗", GRAY)
            right.text(0.06, 0.42 - 0.125 * row, mark, color=color, size=18, weight="bold")
            right.text(
                0.15,
                0.42 - 0.125 * row,
                words if true else f"not {words}",
                color=INK if true else GRAY,
                size=15,
            )
        return f"{labels[k]}: {'the stabilizing solution' if facts['stabilizing'] else 'another solution'}"

    alt = "The eigenvalues of H with half of them circled, beside the P that they give and its properties."
    return Film(figure, draw, labels, alt, control="eigenvalues")


def collapse(offsets: Array, angles: Array, eigenvector_errors: Array, orthonormal_errors: Array) -> Film:
    """Two eigenvectors closing in, beside the errors of P from them and from an orthonormal basis."""
    errors = np.maximum([eigenvector_errors, orthonormal_errors], EPS / 2)
    styles = {"eigenvectors": SERIES[0], "orthonormal basis": SERIES[1]}
    figure, left, right = canvas()
    left.set(title="Inside the stable subspace", xlim=(-0.2, 1.45), ylim=(-0.12, 1.12), aspect="equal")
    left.set(xlabel="first coordinate", ylabel="second coordinate", xticks=[0, 0.5, 1], yticks=[0, 0.5, 1])
    for x, y in np.eye(2):
        left.plot([0, x], [0, y], markevery=[1], **styled(SERIES[1], markersize=13, linewidth=4))
    legend(left, styles)
    log_axis(right, offsets, "x")
    right.invert_xaxis()
    log_axis(right, errors)
    right.set(title="Error of P", xlabel="ε", ylabel="relative error")
    legend(right, styles)

    def draw(k: int) -> str:
        arc = np.linspace(0, angles[k], 30)
        left.fill(
            np.r_[0, np.cos(arc)], np.r_[0, np.sin(arc)], color=FAINT, alpha=0.4, linewidth=0, linestyle="-"
        )
        for angle in 0, angles[k]:
            left.plot([0, np.cos(angle)], [0, np.sin(angle)], markevery=[1], **SERIES[0])
        for curve, style in zip(errors, styles.values(), strict=True):
            right.plot(offsets[: k + 1], curve[: k + 1], **style)
        right.plot(offsets[k], errors[0, k], **RING)
        offset, apart, error = map(power, (offsets[k], angles[k], errors[0, k]))
        return f"ε = {offset}: the eigenvectors are {apart} rad apart, and their P is off by up to {error}"

    alt = "Two eigenvectors and an orthonormal basis of their plane, beside the error of P from each."
    return Film(figure, draw, [f"ε = {power(offset)}" for offset in offsets], alt, control="offset")


def _label(chosen: Array) -> str:
    if len(chosen) > ALL_UP_TO:
        return f"{np.sum(chosen.real < 0)} stable and {np.sum(chosen.real > 0)} unstable"
    return " and ".join(map(_number, chosen))


def _number(z: complex) -> str:
    real, imaginary = z.real, z.imag
    if not imaginary:
        return power(real)
    size = power(abs(imaginary))
    term = "i" if size == "1" else f"{size}i"
    if not real:
        return term if imaginary > 0 else f"−{term}"
    return f"{power(real)} {'+' if imaginary > 0 else '−'} {term}"
