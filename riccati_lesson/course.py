"""What notebooks import: `show` and `play` for pictures, `grade` and `progress` for exercises.

A lecturer writes checks of their own with `exercise`, `attempt`, `compare` and `Wrong`.
"""

from .checking.attempt import Wrong, attempt
from .checking.compare import compare
from .checking.grading import exercise, grade
from .lessons import show
from .lessons.progress import progress
from .player.play import play

__all__ = ["Wrong", "attempt", "compare", "exercise", "grade", "play", "progress", "show"]
