"""The demos of lessons 1 to 3 give no prediction away, show no rounding error and ignore no plant."""

import itertools
import re

import pytest
from matplotlib.text import Text

import riccati_lesson as rl
from riccati_lesson.course import show


@pytest.mark.parametrize(
    "name",
    [
        "cart_pole_motion",
        "detuned_gain",
        "input_direction",
        "two_sticks",
        "fading_weight",
        "cheap_input",
        "eigenvector_collapse",
    ],
)
def test_a_curve_grows_only_as_the_reader_steps(name):
    film = getattr(show, name)().film()

    def points(k):
        with film.frame(k):
            return max(len(line.get_xdata()) for line in film.figure.axes[1].lines)

    assert points(film.start) <= 2 < points(len(film) - 1)  # a guide line has two


def test_the_cart_keeps_its_first_push_and_its_cost_to_itself():
    assert "optimal" not in show.cart_pole_motion().controls["K"].options, "It gives away a Predict."
    film = show.cart_pole_motion(optimal=True).film()
    with film.frame(film.start) as (first, _):
        words = [first, film.alt, *(text.get_text() for text in film.figure.findobj(Text))]
    with film.frame(len(film) - 1) as (last, _):
        assert "4.45" in last
    assert not re.search(r"4\.45|\d N", " ".join(words))


@pytest.mark.parametrize(
    "name", ["cart_pole_motion", "two_sticks", "fading_weight", "negative_weight", "cheap_input"]
)
def test_a_plant_in_the_place_of_a_flag_is_refused(name):
    with pytest.raises(rl.RiccatiError, match="True or False, not Example"):
        getattr(show, name)(rl.examples.cart_pole())


@pytest.mark.parametrize("name", ["costate_guess", "eigenvalue_choice", "four_solutions", "negative_weight"])
def test_no_label_shows_a_rounding_error(name):
    demo = getattr(show, name)()
    for options in itertools.product(*(control.options for control in demo.controls.values())):
        film = demo.film(**dict(zip(demo.controls, options, strict=True)))
        for k, label in enumerate(film.labels):
            with film.frame(k) as (caption, artists):
                texts = [artist.get_text() for artist in artists if isinstance(artist, Text)]
            assert not re.search(r"\de-\d|10⁻|[-−]0(?![.\d])", " ".join([label, caption, *texts])), caption
