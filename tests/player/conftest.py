import pytest

from riccati_lesson.course import play


@pytest.fixture
def demo_of(monkeypatch):
    """`play`, returning its Demo in place of showing it."""

    def call(*arguments, **options):
        shown = []
        monkeypatch.setattr("riccati_lesson.player.play.display", shown.append)
        play(*arguments, **options)
        return shown[0]

    return call
