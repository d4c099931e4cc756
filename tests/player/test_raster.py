"""Stamped text must look like the text that Matplotlib sets."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure

from riccati_lesson.player.raster import Raster


@pytest.mark.parametrize("words", ["‖Wₖ² − I‖ = 10⁻⁸, gjpq", r"$\frac{a}{b^2}$"])
@pytest.mark.parametrize("angle", [0, 90, 30])
def test_the_same_ink_lands_within_a_pixel(words, angle):
    inks = []
    for kind in RendererAgg, Raster, Raster:
        figure, renderer = Figure(dpi=100), kind(640, 480, 100)
        figure.text(0.3, 0.3, words, rotation=angle, size=15, alpha=0.6)
        figure.draw(renderer)
        ink = 255.0 - np.asarray(renderer.buffer_rgba())[..., 0]
        inks.append([ink.sum(), *(np.average(place, weights=ink) for place in np.indices(ink.shape))])
    assert inks[1] == inks[2]
    assert inks[1][0] == pytest.approx(inks[0][0], rel=0.02)
    assert inks[1][1:] == pytest.approx(inks[0][1:], abs=1)
