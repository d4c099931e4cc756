"""Every demo that a lesson calls, with every control moved through its range."""

import ast
import inspect
import tempfile
import warnings
from functools import cache
from io import StringIO
from pathlib import Path

import pytest

import riccati_lesson as rl
from riccati_lesson.course import show
from riccati_lesson.player.demo import Demo
from riccati_lesson.player.reel import Reel
from riccati_lesson.player.svg_frames import POINTS, FrameRenderer
from riccati_lesson.publishing.editions import bundled_lessons, lesson_files, read_lesson

from ..old_copies import old_copy

NAMES = sorted(name for name, value in vars(show).items() if inspect.isfunction(value))


@cache
def lesson_calls():
    """For each demo, the first lesson that calls it: the code that leads up to the call, and the call."""
    with tempfile.TemporaryDirectory() as folder:  # a retired demo is called only by old copies
        return _calls([*lesson_files(bundled_lessons()), *old_copy(2, Path(folder), "solutions")])


def _calls(paths):
    calls = {}
    for path in paths:
        before = []
        for cell in read_lesson(path, solutions=True).cells:
            for node in ast.parse(cell.source).body if cell.cell_type == "code" else []:
                text = ast.unparse(node)
                if text.startswith("show."):
                    calls.setdefault(node.value.func.attr, ("\n".join(before), text))
                elif not text.startswith(("grade(", "play(", "progress(")):
                    before.append(text)
    return calls


def demo_named(name):
    before, call = lesson_calls().get(name, ("", f"show.{name}()"))
    namespace = {"__name__": "__main__", "show": show}
    if not call.endswith("()"):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rl.AccuracyWarning)
            exec(before, namespace)
    demo = eval(call, namespace)
    assert isinstance(demo, Demo)
    return demo


def with_lesson(name):
    return f"{getattr(show, name).__module__.split('.')[-2]}-{name}"


def pictures(film, frames):
    """The different things that the player shows at these frames."""
    reel = Reel()
    reel.add_film([], film)
    for k in frames:
        reel.add_frame(film, k)
    return {(frame["caption"], *frame["moving"]) for frame in reel.films[0]["frames"]}


def assert_readable(film, k):
    """No text leaves its half of the figure, and the caption takes two lines of a slide at most."""
    with film.frame(k) as (caption, _):
        film.figure.set_dpi(POINTS)
        assert caption.strip() and "nan" not in caption.split()
        width, height = film.figure.bbox.size
        ruler = FrameRenderer(StringIO())  # it remembers the sizes of texts
        for half, ax in enumerate(film.figure.axes):
            box = ax.get_tightbbox(ruler)
            assert half * width / 2 - 1 <= box.x0 and box.x1 <= (half + 1) * width / 2 + 1, (
                f"panel {half}, {k=}"
            )
            assert box.y0 >= 0 and box.y1 <= height * 0.875, f"panel {half}, {k=}"
        assert len(caption) <= 150, caption


@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning:matplotlib|pyparsing")
@pytest.mark.parametrize("name", NAMES, ids=with_lesson)
def test_every_control_moves_through_its_range(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    demo = demo_named(name)
    film = demo.film()
    assert len(film.alt) > 30
    limits = [ax.axis() for ax in film.figure.axes]
    assert len(pictures(film, range(len(film)))) == len(film)
    assert limits == [ax.axis() for ax in film.figure.axes]
    for k in {0, len(film) // 2, len(film) - 1}:
        assert_readable(film, k)

    for key, control in demo.controls.items():
        for option in [option for option in control.options if option != control.default]:
            try:
                film = demo.film(**{key: option})
            except rl.RiccatiError as reason:
                assert len(str(reason)) > 40
                continue
            assert control.describe(option) in film.setting
            assert pictures(film, {0, len(film) - 1})
            assert_readable(film, len(film) - 1)


@pytest.mark.parametrize("name", ["schur_reordering", "schur_vectors"])
def test_there_is_sorting_to_show_whatever_order_lapack_finds(name):
    demo = getattr(show, name)()
    assert len(demo.film()) == 1 + 3 * 3
    assert all(len(demo.film(plant=plant)) > 1 for plant in demo.controls["plant"].options)
