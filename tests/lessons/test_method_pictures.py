"""The pictures of the three methods: they keep the run for later frames, and suit any spectrum."""

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.course import show
from riccati_lesson.lessons.common.wide_plane import wide_plane
from riccati_lesson.player.axes import canvas

STIFF = rl.Problem(np.diag([-1e-3, 2e-2, -5e3]), [[1e-3, 0], [0, 1e-2], [1, 1]], np.eye(3), np.eye(2))


@pytest.mark.parametrize(
    ("demo", "panel"),
    [
        (show.newton_tangents, 1),
        (show.newton_ellipses, 1),
        (show.newton_convergence, 0),
        (show.sign_convergence, 1),
        (show.sign_scaling, 1),
        (show.sign_near_axis, 1),
        (show.schur_accuracy, 1),
    ],
)
def test_a_curve_starts_as_one_point(demo, panel):
    film = demo().film()
    with film.frame(film.start):
        assert {len(line.get_xydata()) for line in film.figure.axes[panel].lines} == {1}


@pytest.mark.parametrize("mirror", [True, False])
@pytest.mark.parametrize(
    "poles", [[-1], [-1e4, -30 + 1j], [-1e-3, -0.02, -5], [-1e-6 + 1j, -1 + 1e3j], [-3e8, -2e5 + 1e5j]]
)
def test_every_pole_is_in_view_and_clear_of_the_imaginary_axis(poles, mirror):
    z, ax = np.array(poles, dtype=complex), canvas()[1]
    wide_plane(ax, z, mirror)
    to_axes = ax.transData + ax.transAxes.inverted()
    places, origin = to_axes.transform(np.c_[z.real, z.imag]), to_axes.transform([0, 0])
    assert (places > 0).all() and (places < 1).all()
    assert (origin[0] - places[:, 0]).min() > 0.015


@pytest.mark.parametrize(
    ("problem", "numbered"),
    [(rl.examples.cart_pole(), True), (STIFF, True), (rl.examples.double_integrator(), False)],
)
def test_rows_are_numbered_only_where_the_eigenvalues_stand_apart(problem, numbered):
    film = show.schur_reordering(problem).film()
    with film.frame(0):
        assert bool(film.figure.axes[1].texts) == numbered


@pytest.mark.parametrize(
    ("demo", "controls"),
    [
        (show.newton_convergence, ["start"]),
        (show.newton_line_search, ["decay"]),
        (show.sign_convergence, ["scaling"]),
        (show.sign_scaling, ["factor"]),
        (show.schur_stages, []),
        (show.schur_reordering, ["balance"]),
        (show.schur_vectors, []),
    ],
)
def test_a_given_problem_is_shown_alone(demo, controls):
    own = demo(rl.examples.dc_motor())
    assert list(own.controls) == controls
    film, from_the_list = own.film(), demo().film(plant="DC motor")
    assert film.setting.startswith("DC motor")
    with film.frame(0) as (caption, _), from_the_list.frame(0) as (expected, _):
        assert caption == expected
