"""`play`, as a reader calls it. tests/browser/test_saved.py shows it live and in a handout."""

import itertools

import matplotlib.pyplot as plt
import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.course import play
from riccati_lesson.player.play import MAX_STEPS


@pytest.fixture
def played(monkeypatch):
    """`play`, returning the live player in place of showing it."""

    def call(*arguments, **options):
        shown = []
        monkeypatch.setattr("riccati_lesson.player.play.display", shown.append)
        play(*arguments, **options)
        return shown[0].player()

    return call


def limits(player, panel=0):
    return {page.axes[panel].axis() for page in player.film.pages}


def dot(ax, step):
    ax.plot(step, step**2, "o")


@pytest.mark.parametrize("steps", [[1, 2, 3], range(1, 4), np.arange(1, 4), iter((1, 2, 3))], ids=type)
def test_each_step_gets_its_own_picture_on_axes_that_hold_still(played, steps):
    player = played(steps, dot)
    pictures = set()
    for k in range(3):
        player.slider.value = k
        pictures.add(bytes(player.image.value))
    ((left, right, low, high),) = limits(player)
    assert len(pictures) == 3 and 0.5 < left < 1 and 3 < right < 3.5 and 0 < low < 1 and 9 < high < 10


def test_limits_that_draw_sets_are_kept(played):
    player = played([1, 2], lambda ax, step: (dot(ax, step), ax.set_xlim(0, 5 * step)))
    assert {box[:2] for box in limits(player)} == {(0, 5), (0, 10)}
    assert len({box[2:] for box in limits(player)}) == 1


def test_a_log_scale_holds_all_steps_and_bears_a_zero(played):
    residuals = [1e3, 1e-2, 1e-14, 0.0]
    player = played(range(4), lambda ax, k: ax.semilogy(residuals[: k + 1], "o-"))
    ((_, _, low, high),) = limits(player)
    assert 1e-17 < low < 1e-14 and 1e3 < high < 1e5


def test_images_share_a_color_scale_unless_draw_sets_one(played):
    steps = [np.diag([1.0, 2]), np.diag([-3.0, 1])]
    for options, scale in ({}, (-3, 2)), ({"vmin": -5, "vmax": 5}, (-5, 5)):
        player = played(steps, lambda ax, W, options=options: ax.imshow(W, **options))
        assert {page.axes[0].images[0].get_clim() for page in player.film.pages} == {scale}


def test_two_panels_a_caption_and_alt_text(played):
    def draw(ax, step):
        left, right = ax
        dot(left, step)
        dot(right, 100 * step)

    player = played([1, 2], draw, panels=2, caption=lambda step: f"costs ${step}", alt="Two dots")
    assert len(limits(player, 0)) == len(limits(player, 1)) == 1 and limits(player, 0) != limits(player, 1)
    assert player.film.render(1)[1] == "costs $2" and "Two dots" in player.alt.value


def test_a_generator_may_change_one_array_in_place(played):
    def doubling(x):
        for _ in range(3):
            x *= 2
            yield x

    player = played(doubling(np.ones(2)), lambda ax, x: ax.plot(x))
    assert [page.axes[0].lines[0].get_ydata()[0] for page in player.film.pages] == [2, 4, 8]


def test_an_error_in_draw_names_the_step_and_the_readers_line(played):
    def draw(ax, step):
        ax.plot([0, 1], [1] * (2 + (step == "c")))

    with pytest.raises(rl.RiccatiError, match="(?s)step 2. ValueError: x and y.*" + r'step == "c"'):
        played("abc", draw)


def test_a_faulty_formula_is_reported_at_its_step(played):
    player = played(["$x$", r"$\nosuch$"], lambda ax, words: ax.text(0, 0, words))
    player.slider.value = 1
    assert "Step 1 cannot be drawn" in player.note.value


@pytest.mark.parametrize(
    ("steps", "draw", "cause"),
    [
        ([], dot, "no steps"),
        (range(MAX_STEPS + 1), dot, f"at most {MAX_STEPS}"),
        (itertools.count(), lambda ax, step: None, f"at most {MAX_STEPS}"),
        (rl.solve(rl.examples.cart_pole()), dot, "not Solution"),
        ([1], None, "function"),
        ([1], lambda ax, step: plt.plot(step), r"not plt\.plot"),
    ],
    ids=["none", "too many", "endless", "a result", "no function", "pyplot"],
)
def test_a_wrong_call_gets_its_cause(played, steps, draw, cause):
    plt.switch_backend("agg")
    with pytest.raises(rl.RiccatiError, match=cause):
        played(steps, draw)
    plt.close("all")


def test_an_unfinished_exercise_is_no_error(played):
    def draw(ax, step):
        raise NotImplementedError

    assert "Not attempted yet" in played([1], draw).note.value
