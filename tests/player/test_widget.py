"""The kernel's side of the player. tests/browser/test_player.py has the browser's."""

from riccati_lesson.player.axes import canvas
from riccati_lesson.player.controls import Slider
from riccati_lesson.player.demo import Demo
from riccati_lesson.player.film import Film, step_labels


def counting(built):
    def build(count):
        built.append(count)
        return Film(canvas()[0], lambda k: f"{k} of {count}, {1 / (count - 9):.1f}", step_labels(count), "")

    return Demo(build, count=Slider("count", [2, 5, 9], 2)).player()


def ask(player, option, take=None, have=(), step=3):
    (film,) = player.answer({"values": [option], "steps": {"step": step}, "take": take, "have": list(have)})[
        "films"
    ]
    return film, [frame["k"] for frame in film["frames"]]


def test_the_readers_frame_comes_first_and_the_film_is_built_once():
    player = counting(built := [])
    film, have = ask(player, 1)
    assert have == [3] and film["still"]
    while len(have) < 5:
        have += ask(player, 1, film["take"], have)[1]
    assert have == [3, 4, 2, 1, 0] and built == [2, 5]


def test_frames_of_an_earlier_drawing_are_not_mixed_with_new_ones():
    player = counting([])
    first, have = ask(player, 1)
    assert ask(player, 0)[1] == [1]
    again, frames = ask(player, 1, first["take"], have)
    assert again["take"] != first["take"] and frames == [3] and again["still"]


def test_an_unforeseen_error_is_answered_and_the_player_recovers():
    player = counting([])
    film, frames = ask(player, 2)
    assert not frames and "ZeroDivisionError" in film["note"]
    assert ask(player, 1)[1] == [3]
