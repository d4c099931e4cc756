"""The look that all pictures share. The colors are Okabe and Ito's, chosen for color-blind readers."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib.style
from cycler import cycler

# Blue and vermilion are kept for stable and unstable. Other things take their style from SERIES.
BLUE, VERMILION, GREEN, PURPLE, ORANGE = "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"
INK, GRAY, FAINT = "#1A1A1A", "#707070", "#C4C4C4"
STABLE_TINT, UNSTABLE_TINT = "#EDF5FA", "#FDF3EC"

STABLE: dict[str, Any] = {"color": BLUE, "marker": "o", "markersize": 9, "linestyle": "none"}
UNSTABLE: dict[str, Any] = {"color": VERMILION, "marker": "^", "markersize": 10, "linestyle": "none"}
ON_AXIS: dict[str, Any] = {"color": INK, "marker": "X", "markersize": 10, "linestyle": "none"}
RING: dict[str, Any] = {  # around the current or the chosen point
    "color": INK,
    "marker": "o",
    "markersize": 17,
    "markerfacecolor": "none",
    "markeredgewidth": 2,
    "linestyle": "none",
    "zorder": 5,
}
TRAIL: dict[str, Any] = {"color": FAINT, "marker": ".", "markersize": 6, "linestyle": "none", "zorder": 1.5}
GUIDE: dict[str, Any] = {"color": GRAY, "linestyle": "--", "linewidth": 1.5}
SERIES: tuple[dict[str, Any], ...] = (
    {"color": INK, "marker": "o", "linestyle": "-"},
    {"color": GREEN, "marker": "s", "linestyle": "--"},
    {"color": PURPLE, "marker": "D", "linestyle": "-."},
    {"color": ORANGE, "marker": "v", "linestyle": ":"},
    {"color": GRAY, "marker": "P", "linestyle": (0, (5, 1, 1, 1, 1, 1))},
)

_SETTINGS: dict[Any, Any] = {
    "font.size": 13,
    "axes.titlesize": 14,
    "axes.titley": 1.0,  # a fixed place spares measuring all the labels
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GRAY,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=[s["color"] for s in SERIES], linestyle=[s["linestyle"] for s in SERIES]),
    "xtick.labelsize": 12,
    "ytick.labelsize": 12,
    "legend.fontsize": 12,
    "legend.frameon": False,
    "lines.linewidth": 2.2,
    "lines.markersize": 6,
    "agg.path.chunksize": 10_000,  # a noisy line of many more points overflows the renderer
    "svg.hashsalt": "riccati",  # repeatable identifiers
    "pdf.fonttype": 42,
}
_SESSION = {
    "backend",
    "backend_fallback",
    "interactive",
}  # these are no part of a look


def styled(*base: dict[str, Any], **changes: Any) -> dict[str, Any]:
    """Keyword arguments for Matplotlib: those of the `base` styles, with some changed."""
    return {key: value for style in (*base, changes) for key, value in style.items()}


@contextmanager
def house_style() -> Iterator[None]:
    """Our settings for the length of a `with` block, whatever the reader's own are.

    Every frame passes here, so this skips the validation that `matplotlib.style.context` repeats each time.
    """
    settings: Any = matplotlib.rcParams
    before = {key: settings._get(key) for key in _all_settings()}
    try:
        for key, value in _all_settings().items():
            settings._set(key, value)  # in spite of its name, Matplotlib guarantees this method
        yield
    finally:
        for key, value in before.items():
            settings._set(key, value)


@cache
def _all_settings() -> dict[str, Any]:
    settings: Any = matplotlib.rcParams
    with matplotlib.style.context(["default", _SETTINGS]):
        return {key: settings[key] for key in settings if key not in _SESSION}


def plain(text: str) -> str:
    """A user's text, kept from being read as mathematics."""
    return text.replace("$", r"\$")


def power(x: float) -> str:
    """A number for a label: 0.25, 10⁻⁸ or 3.2·10⁵."""
    if x == 0 or 1e-2 <= abs(x) < 999.5 or not abs(x) < float("inf"):
        return f"{x + 0.0:.3g}".replace("-", "−").replace("inf", "∞")
    mantissa, exponent = f"{x:.1e}".split("e")
    front = {"1.0": "", "-1.0": "−"}.get(mantissa, f"{mantissa.removesuffix('.0')}·".replace("-", "−"))
    return f"{front}10{superscript(int(exponent))}"


def superscript(k: int) -> str:
    return str(k).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def subscript(k: int) -> str:
    return str(k).translate(str.maketrans("-0123456789", "₋₀₁₂₃₄₅₆₇₈₉"))
