"""The errors and the warning that the package raises."""


class RiccatiError(ValueError):
    """The input is unusable, the problem has no stabilizing solution, or a method broke down."""


class AccuracyWarning(UserWarning):
    """A P is returned, but there is reason to doubt it."""


class NothingToShow(RiccatiError):
    """The demo waits for the reader's own work. Unlike other errors, this does not fail a handout."""

    def __init__(
        self, words: str = "Not attempted yet. Write the function, then run this cell again to watch it."
    ) -> None:
        super().__init__(words)


class PlayError(RiccatiError):
    """A mistake in a call of `play`, or in the code given to it. It fails a handout at any setting."""

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback through our code."""
        return [str(self)]
