"""The process that benchmarks/controls.py starts for each checkout. It times the demos named on its input."""

import inspect
import json
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

from riccati_lesson.course import show


def settings(demo: Any) -> Iterator[tuple[str, Any]]:
    """Each control in turn goes through all its options, and back to its first setting."""
    for key, control in demo.controls.items():
        others = [option for option in control.options if option != control.default]
        for option in [*others, control.default] if others else []:
            yield key, option


def changer(demo: Any) -> Callable[[str, Any], object]:
    """What the kernel does when a control is set to an option."""
    player = demo.player()
    if hasattr(player, "inputs"):  # bf4b3d3
        return lambda key, option: setattr(player.inputs[key], "value", option)
    values = {key: control.saved(live=True)["start"] for key, control in demo.controls.items()}

    def change(key: str, option: Any) -> str:
        values[key] = list(demo.controls[key].options).index(option)
        request: dict[str, Any] = {"values": list(values.values()), "steps": {}, "take": None, "have": []}
        return json.dumps(player.answer(request))

    return change


def changes(demo: Any) -> list[float]:
    change, seconds = changer(demo), []
    for key, option in settings(demo):
        began = time.process_time()
        change(key, option)
        seconds.append(time.process_time() - began)
    return seconds


def needs_no_argument(name: str) -> bool:
    """Whether this checkout has the demo, and can call it bare."""
    if not hasattr(show, name):
        return False
    parameters = inspect.signature(getattr(show, name)).parameters.values()
    return all(parameter.default is not parameter.empty for parameter in parameters)


if __name__ == "__main__":
    for name in map(str.strip, sys.stdin):
        print(json.dumps(changes(getattr(show, name)()) if needs_no_argument(name) else []), flush=True)
