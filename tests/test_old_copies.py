"""Notebooks from earlier releases run on today's package, and their worked solutions still pass."""

import nbformat
import pytest

from riccati_lesson.checking.grading import Feedback
from riccati_lesson.player.demo import Demo

from .old_copies import EVERY_OLD_NOTEBOOK, old_copy
from .publishing.updates.classroom import run

pytestmark = [
    pytest.mark.filterwarnings("ignore::riccati_lesson.AccuracyWarning"),
    pytest.mark.parametrize(("format", "number"), EVERY_OLD_NOTEBOOK),
]


@pytest.fixture
def values(format, number, tmp_path, monkeypatch):
    """What the notebook's cells show, in the edition that is asked for."""
    monkeypatch.chdir(tmp_path)
    return lambda edition: run(nbformat.read(old_copy(format, tmp_path, edition)[number], 4).cells)[1]


def test_a_worked_copy_runs_and_its_answers_pass(values, format, number):
    shown = values("solutions")
    grades = [value for value in shown if isinstance(value, Feedback)]
    films = [value.film() for value in shown if isinstance(value, Demo)]
    assert all(grades) and all(map(len, films))
    least_films = 4 if format == 1 else 2  # `play` displays its player, and leaves no value
    assert (len(grades) >= 4 and len(films) >= least_films) or number == 0


def test_a_blank_copy_runs_and_nothing_counts_as_attempted(values, number):
    statuses = {value.status for value in values("student") if isinstance(value, Feedback)}
    assert statuses == {"not attempted yet"} or number == 0
