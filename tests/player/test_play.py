"""`play`, as a reader calls it. tests/browser/test_saved.py shows it live and in a handout."""

import itertools
from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.ticker import Locator
from PIL import Image

import riccati_lesson as rl
from riccati_lesson.player.play import MAX_COMBINATIONS, MAX_STEPS
from riccati_lesson.player.reel import page_reel
from riccati_lesson.player.saving import content

from ..lessons.test_demos import pictures

plt.switch_backend("agg")


@pytest.fixture
def played(demo_of):
    return lambda *arguments, **options: demo_of(*arguments, **options).player()


def limits(player, panel=0):
    return {page.axes[panel].axis() for page in player.film.pages}


def dot(ax, step):
    ax.plot(step, step**2, "o")


@pytest.mark.parametrize("steps", [[1, 2, 3], range(1, 4), np.arange(1, 4), iter((1, 2, 3))], ids=type)
def test_each_step_gets_its_own_picture_on_axes_that_hold_still(played, steps):
    player = played(steps, dot)
    ((left, right, low, high),) = limits(player)
    assert len(pictures(player.film, range(3))) == 3
    assert 0.5 < left < 1 and 3 < right < 3.5 and 0 < low < 1 and 9 < high < 10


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
    assert player.film.draw(1) == "costs $2" and player.film.alt == "Two dots"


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
    with pytest.raises(rl.RiccatiError, match="Step 1 cannot be drawn"):
        played(["$x$", r"$\nosuch$"], lambda ax, words: ax.text(0, 0, words))


@pytest.mark.parametrize(
    ("steps", "draw", "cause"),
    [
        ([], dot, "no steps"),
        (range(MAX_STEPS + 1), dot, f"at most {MAX_STEPS}"),
        (itertools.count(), lambda ax, step: None, f"at most {MAX_STEPS}"),
        (rl.solve(rl.examples.cart_pole()), dot, "not Solution"),
        ([1], None, "function"),
        ([1], lambda ax, step: None, "drew nothing"),
        ([1], lambda ax, step: plt.subplots()[1].plot(step), "a figure of its own"),
        (lambda: [1], dot, "Call the function"),
    ],
    ids=["none", "too many", "endless", "a result", "no function", "nothing", "own figure", "no controls"],
)
def test_a_wrong_call_gets_its_cause(played, steps, draw, cause):
    with pytest.raises(rl.RiccatiError, match=cause):
        played(steps, draw)
    assert not plt.get_fignums()


def test_an_unfinished_exercise_is_no_error(played):
    def draw(ax, step):
        raise NotImplementedError

    assert "Not attempted yet" in played([1], draw).note


def test_a_librarys_not_implemented_error_is_a_mistake(played):
    with pytest.raises(rl.RiccatiError, match="step 0. NotImplementedError"):
        played([1], lambda ax, step: ax.xaxis.set_major_locator(Locator()) or ax.get_xticks())


def test_in_a_notebook_a_mistake_takes_the_pictures_place_and_fails_a_handout(demo_of, monkeypatch):
    monkeypatch.setattr("riccati_lesson.player.play.in_notebook", lambda: True)
    demo = demo_of([0], lambda ax, step: 1 / step)
    assert demo.player().film is None and "ZeroDivisionError" in demo.player().note
    with pytest.raises(rl.RiccatiError, match="ZeroDivisionError"):
        page_reel(demo.film, demo.controls)


def test_pyplot_acts_on_the_picture_and_leaves_the_readers_figures_alone(played):
    def draw(ax, step):
        plt.colorbar(ax.imshow(np.eye(2) * step), ax=ax)
        plt.plot([0, 1])
        plt.xlabel("column")
        plt.show()

    own = plt.figure()
    player = played([1, 2], draw)
    assert plt.get_fignums() == [own.number] and plt.gcf() is own and not own.axes
    plt.close(own)
    for page in player.film.pages:
        assert len(page.axes) == 2 and page.axes[0].lines and page.axes[0].get_xlabel() == "column"
    assert not player.note


def test_a_warning_becomes_a_note_without_a_path(played):
    assert played([1], lambda ax, step: (dot(ax, step), ax.legend())).note.startswith(
        "No artists with labels"
    )


@pytest.mark.parametrize(
    "limit",
    [
        lambda ax: ax.set_xlim(right=7),
        lambda ax: ax.set_ylim(bottom=0),
        lambda ax: ax.set(ylim=(None, 20)),
        lambda ax: (ax.invert_xaxis(), ax.set_xlim(left=7)),
    ],
)
def test_the_open_end_of_a_limit_holds_all_steps(played, limit):
    ((left, right, low, high),) = limits(played([1, 2, 3], lambda ax, step: (dot(ax, step), limit(ax))))
    assert min(left, right) < 1 and max(left, right) > 3 and low < 1 and high > 9


@pytest.mark.parametrize("panels", [1, 2])
@pytest.mark.parametrize(
    "extra",
    [
        lambda ax: ax.twinx().set(ylabel="twin", ylim=(0, 1e-4)),
        lambda ax: ax.legend(["a label that is long, and outside"], loc="upper left", bbox_to_anchor=(1, 1)),
        lambda ax: ax.legend(["below"], loc="upper center", bbox_to_anchor=(0.5, -0.4)),
        lambda ax: ax.set(ylabel="y", yticks=[1], yticklabels=["a very long tick label"]),
        lambda ax: ax.set_title("three\nlines\nhigh"),
    ],
    ids=["twin", "legend beside", "legend below", "long ticks", "title"],
)
def test_nothing_is_cropped(played, extra, panels):
    def draw(ax, step):
        for panel in np.ravel(ax):
            dot(panel, step)
            if step == 2:
                extra(panel)

    film = played([1, 2, 3], draw, panels=panels).film
    whole = film.pages[1].get_tightbbox()
    assert film.box.contains(whole.x0, whole.y0) and film.box.contains(whole.x1, whole.y1)
    pixels = np.asarray(Image.open(BytesIO(content(film, "png", 1))).convert("L"))
    assert all(edge.min() == 255 for edge in (pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]))


def test_many_points_are_sent_as_pixels(played):
    points = np.random.default_rng(0).normal(size=(2, 30_000))
    svg = content(played([1], lambda ax, step: ax.plot(*points, ".")).film, "svg")
    assert svg.count(b"<image") == 1 and len(svg) < 500_000


def test_each_kind_of_value_gets_its_control(demo_of):
    got = []

    def run(**values):
        got.append(values)
        return [1, 2]

    controls = {"rho": np.logspace(0, 2, 3), "n": [1000, 1001], "exact": [True, False]}
    controls |= {"method": [rl.newton, rl.sign], "build": {"mine": np.eye(2), "yours": np.ones(2)}}
    demo = demo_of(run, dot, controls=controls)
    assert [
        (saved["kind"], saved["options"]) for saved in (c.saved(True) for c in demo.controls.values())
    ] == [
        ("slider", ["1", "10", "100"]),
        ("slider", ["1000", "1001"]),
        ("toggle", ["False", "True"]),
        ("choice", ["newton", "sign"]),
        ("choice", ["mine", "yours"]),
    ]
    assert demo.film(rho="10").setting.startswith("rho = 10  ·  n = 1000  ·  exact: on")
    assert got[-1]["rho"] == 10 and got[-1]["method"] is rl.newton and got[-1]["build"].shape == (2, 2)


@pytest.mark.parametrize(
    ("run", "controls", "cause"),
    [
        (
            lambda a, b: [1],
            {"a": range(11), "b": range(10)},
            f"110 combinations.*limit is {MAX_COMBINATIONS}",
        ),
        (lambda a: [1], {"a": itertools.count()}, f"limit is {MAX_COMBINATIONS}"),
        ([1], {"a": [1]}, "is a function"),
        (lambda rho: [1], {"r": [1]}, "must take the controls"),
        (lambda a: [1], {"a": 3}, "a list of values"),
        (lambda a: [1], {"a": []}, "no values"),
        (lambda a: [1], [1, 2], "must be a dict"),
        (lambda a: None, {"a": [1]}, "not NoneType"),
        (lambda a: [1 / a], {"a": [0]}, "a=0 failed. ZeroDivisionError"),
    ],
)
def test_wrong_controls_get_their_cause(demo_of, run, controls, cause):
    with pytest.raises(rl.RiccatiError, match=cause):
        demo_of(run, dot, controls=controls)


def test_a_setting_without_a_solution_is_part_of_a_handout_and_a_mistake_is_not(demo_of):
    demo = demo_of(lambda b: [rl.solve(rl.Problem(1, b, 1, 1)).P.item()], dot, controls={"b": [1, 0]})
    assert page_reel(demo.film, demo.controls)["controls"][0]["options"] == ["1", "0"]
    demo = demo_of(lambda b: [1 / b], dot, controls={"b": [1, 0]})
    with pytest.raises(rl.RiccatiError, match="b=0 failed"):
        page_reel(demo.film, demo.controls)
