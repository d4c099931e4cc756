"""A Film with the controls that set it up: a player in a notebook, saved frames in a handout."""

import os
import warnings
from collections.abc import Callable
from typing import Any

from IPython.display import display

from ..errors import AccuracyWarning, NothingToShow
from .controls import Control
from .film import Film
from .live import Player
from .style import house_style
from .svg_frames import HANDOUT_VARIABLE, MIME_TYPE, reel


class Demo:
    """`build` gets one keyword argument for each control and returns the Film for that setting."""

    def __init__(self, build: Callable[..., Film], **controls: Control) -> None:
        self.build, self.controls = build, controls

    def film(self, **shown: Any) -> Film:
        """The Film with the controls at their defaults, or at the options named. Warnings become its note."""
        shown = {key: control.default for key, control in self.controls.items()} | shown
        with house_style(), warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", AccuracyWarning)
            film = self.build(**{key: self.controls[key].value(option) for key, option in shown.items()})
        doubts = [str(warning.message) for warning in caught if warning.category is AccuracyWarning]
        film.note = film.note or " ".join(list(dict.fromkeys(doubts))[:2])
        parts = [film.setting, *(self.controls[key].describe(option) for key, option in shown.items())]
        film.setting = "  ·  ".join(filter(None, parts))
        return film

    def player(self) -> Player:
        return Player(self.film, self.controls)

    def _ipython_display_(self) -> None:
        if not os.environ.get(HANDOUT_VARIABLE):
            display(self.player())
            return
        try:
            saved = reel(self.film, self.controls)
        except NothingToShow as reason:
            saved = {"note": str(reason)}
        display({MIME_TYPE: saved}, raw=True)
