"""The player in a notebook. The browser steps and plays, and asks the kernel only for films that it lacks."""

import threading
import time
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import traitlets
from IPython import get_ipython
from IPython.display import display
from jinja2 import Environment, Template

from ..errors import RiccatiError
from .controls import Control
from .film import Film
from .reel import Reel
from .still import hide_still, still

OPENING_SECONDS = 2.0  # of drawing while the cell runs. Only a heavy film leaves frames for later
ANSWER_SECONDS = 0.04  # of drawing for one request, after which the reader may want something else


def _assets(*names: str) -> str:
    return "\n".join((Path(__file__).parent / "assets" / name).read_text(encoding="utf-8") for name in names)


@cache
def _template() -> Template:
    return Environment(autoescape=True, trim_blocks=True).from_string(_assets("player.html"))


class Player(anywidget.AnyWidget):
    """`film` is the one that was asked for last, or None if there is none. `note` is what it says, or why."""

    _esm = _assets("player.js", "widget.js")
    _css = _assets("player.css", "widget.css")
    html = traitlets.Unicode().tag(sync=True)

    def __init__(self, make_film: Callable[..., Film], controls: Mapping[str, Control]) -> None:
        self._make_film, self._controls, self._take = make_film, controls, 0
        saved = [control.saved(live=True) for control in controls.values()]
        self._values = [control["start"] for control in saved]
        self.choose()
        opening = {"controls": saved, "packed": self._draw({}, [], OPENING_SECONDS).packed()}
        self._name = f"{id(self):x}-{time.time_ns():x}"
        super().__init__(html=_template().render(reel=opening) + hide_still(self._name))
        self.on_msg(self._receive)

    def choose(self, /, **shown: Any) -> None:
        """Make the film for these options, with the other controls at their defaults."""
        self._take += 1
        self.film: Film | None = None
        try:
            self.film = self._make_film(**shown)
        except RiccatiError as reason:
            self.note = str(reason)
        else:
            self.note = self.film.note

    def answer(self, request: Mapping[str, Any]) -> dict[str, Any]:
        """The next frames for a request of player.js. A new film's first frame goes out alone, at once."""
        try:
            if request["values"] != self._values or self.film is None:
                self._values = request["values"]
                self.choose(**self._shown())
            have = request["have"] if request["take"] == self._take else []
            return self._draw(request["steps"], have, ANSWER_SECONDS if have else 0).data()
        except Exception as error:  # no cell would show it, and the browser would wait for ever
            self._fail(f"This setting has no picture. {type(error).__name__}: {error}")
            return self._draw({}, [], 0).data()

    def show(self) -> None:
        display(still(self.film, self.note, self._name), raw=True)
        data, metadata = self._repr_mimebundle_() or ({}, {})
        display(data | {"text/plain": ""}, metadata=metadata, raw=True)

    def _receive(self, _widget: Any, request: Mapping[str, Any], _buffers: Any) -> None:
        def reply() -> None:
            self.send(self.answer(request) | {"request": request["id"]})

        if threading.current_thread() is threading.main_thread():
            reply()
        else:  # Matplotlib's settings and the warning filters are global, so wait for a cell that is running
            get_ipython().kernel.io_loop.add_callback(reply)

    def _shown(self) -> dict[str, Any]:
        pairs = zip(self._controls.items(), self._values, strict=True)
        return {
            key: v if control.kind == "entry" else control.keys(live=True)[v] for (key, control), v in pairs
        }

    def _fail(self, reason: str) -> None:
        self.film, self.note = None, reason
        self._take += 1

    def _draw(self, steps: Mapping[str, int], have: list[int], seconds: float) -> Reel:
        """The frame that the reader is at, then those after it, then those before, until the time is up."""
        reel, film, end = Reel(), self.film, time.process_time() + seconds
        if film is None:
            reel.add_failure(self._values, self.note, self._take)
            return reel
        now = min(steps.get(film.control, int(film.start)), len(film) - 1)
        missing = [k for k in (*range(now, len(film)), *reversed(range(now))) if k not in have]
        try:
            reel.add_film(self._values, film, self._take, still=not have)
            for k in missing:
                reel.add_frame(film, k)
                if time.process_time() >= end:
                    break
        except RiccatiError as reason:
            self._fail(str(reason))
            return self._draw(steps, have, seconds)
        return reel
