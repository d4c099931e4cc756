import pytest

from .classroom import Classroom


@pytest.fixture
def room(tmp_path):
    """A student with a copy, and a lecturer who has since corrected a word."""
    room = Classroom(tmp_path)
    room.lesson["idea"].source = room.lesson["idea"].source.replace("sqared", "squared")
    return room
