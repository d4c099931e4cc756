"""The controls that set up a demo's problem. Each has a finite list of values, so tests can try them all."""

from collections.abc import Callable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any

from ..errors import RiccatiError
from .style import power


class Control:
    """`options` maps what the reader sees to what the demo gets. `default` is one of its keys.

    A handout has a picture for each combination of its controls' `offered` keys. Those are all the keys, or
    the default and the options that `handout` names, where all would be too many.
    """

    kind = "choice"  # which form control player.html uses

    def __init__(
        self, label: str, options: Mapping[Any, Any], default: Any, handout: Iterable[Any] | None = None
    ) -> None:
        self.label, self.options, self.default = label, dict(options), default
        wanted = set(self.options if handout is None else [default, *handout])
        if unknown := wanted - set(self.options):
            raise ValueError(f"The control '{label}' has no option {unknown.pop()!r}.")
        self.offered = [shown for shown in self.options if shown in wanted]

    def value(self, shown: Any) -> Any:
        return self.options[shown]

    def describe(self, shown: Any) -> str:
        """How the setting is written on the picture."""
        return f"{self.label}: {shown}"

    def option(self, wanted: Any) -> Any:
        """The key that a reader means, who may give it or its value."""
        for shown, value in self.options.items():
            if wanted == shown or (isinstance(value, Real | str) and wanted == value):
                return shown
        known = ", ".join(repr(v if isinstance(v, int | float) else k) for k, v in self.options.items())
        raise RiccatiError(f"The control '{self.label}' has no option {wanted!r}. It has {known}.")

    def keys(self, live: bool) -> list[Any]:
        """The options of a notebook's player, or of a page's."""
        return list(self.options) if live else self.offered

    def saved(self, live: bool) -> dict[str, Any]:
        """What player.html needs. `start` is the value that the script reads from the control at first."""
        keys = self.keys(live)
        start = self.default if self.kind == "entry" else keys.index(self.default)
        return {"kind": self.kind, "label": self.label, "options": list(map(str, keys)), "start": start}


class Choice(Control):
    """A drop-down list. It starts at the first option unless `default` names another."""

    def __init__(
        self,
        label: str,
        options: Mapping[str, Any],
        default: str | None = None,
        handout: Iterable[str] | None = None,
    ) -> None:
        super().__init__(label, options, default or next(iter(options)), handout)


class Slider(Control):
    """A slider over the given numbers. It starts at the one nearest to `default`."""

    kind = "slider"

    def __init__(
        self,
        label: str,
        values: Iterable[float],
        default: float,
        text: Callable[[Any], str] = power,
        handout: Iterable[float] | None = None,
    ) -> None:
        options = {text(value): value for value in values}
        nearest = min(options, key=lambda shown: abs(options[shown] - default))
        super().__init__(label, options, nearest, None if handout is None else map(text, handout))

    def describe(self, shown: Any) -> str:
        return f"{self.label} = {shown}"


class Toggle(Control):
    """A check box."""

    kind = "toggle"

    def __init__(self, label: str, default: bool = False) -> None:
        super().__init__(label, {False: False, True: True}, default)

    def describe(self, shown: Any) -> str:
        return f"{self.label}: {'on' if shown else 'off'}"


class Entry(Control):
    """A box for typed or pasted text, which may have several lines. It takes effect on leaving the box."""

    kind = "entry"

    def __init__(self, label: str, default: str) -> None:
        super().__init__(label, {default: default}, default)

    def value(self, shown: Any) -> Any:
        return shown

    def option(self, wanted: Any) -> Any:
        return wanted

    def describe(self, shown: Any) -> str:
        return ""


def control_for(name: str, values: Any) -> Control:
    """The control that suits a reader's values. It starts at the first of them."""
    if isinstance(values, Mapping):
        labels, values = [str(label) for label in values], list(values.values())
    else:
        values = list(values)
        if all(isinstance(value, bool) for value in values) and len(set(values)) == 2:
            return Toggle(name, values[0])
        if all(isinstance(value, Real) and not isinstance(value, bool) for value in values):
            whole = all(isinstance(value, Integral) for value in values)
            distinct_when_rounded = len(set(map(power, values))) == len(set(values))
            return Slider(name, values, values[0], power if distinct_when_rounded and not whole else str)
        labels = [str(getattr(value, "name", "") or getattr(value, "__name__", value)) for value in values]
    if len(set(labels)) < len(labels) or any("\n" in label for label in labels):
        labels = [f"no. {number}" for number in range(1, len(labels) + 1)]
    return Choice(name, dict(zip(labels, values, strict=True)))
