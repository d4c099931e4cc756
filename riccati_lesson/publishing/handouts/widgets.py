"""A lecturer's own ipywidgets, as the ordinary outputs that they showed at the end of the run."""

from collections.abc import Iterator
from html import escape
from typing import Any

from nbclient import NotebookClient

from .outputs import OMITTED

_VIEW = "application/vnd.jupyter.widget-view+json"
_CONTROLS = {"data": {OMITTED: "The controls of this widget work only in the notebook."}}


def without_widgets(outputs: list[Any], client: NotebookClient) -> list[Any]:
    """Each widget gives way to its text, pictures and values. One note stands for all the controls."""
    shown = list(_outputs(outputs, client))
    still = [output for output in shown if output is not _CONTROLS]
    return still if len(still) == len(shown) else [*still, _CONTROLS]


def _outputs(outputs: list[Any], client: NotebookClient) -> Iterator[Any]:
    for output in outputs:
        if view := output.get("data", {}).get(_VIEW):
            yield from _widget(view["model_id"], client)
        else:
            yield output


def _widget(key: str, client: NotebookClient) -> Iterator[Any]:
    state = client.widget_state.get(key, {})
    kind = state.get("_model_name", "").removesuffix("Model")
    label = escape(state.get("description") or "")
    if kind == "Output":
        yield from _outputs(state.get("outputs", []), client)
    elif "children" in state:
        titles = dict(enumerate(state.get("titles", [])))
        for place, child in enumerate(state["children"]):
            if title := titles.get(place):
                yield _html(f"<b>{escape(title)}</b>")
            yield from _widget(child.removeprefix("IPY_MODEL_"), client)
    elif kind in ("HTML", "HTMLMath"):
        yield _html(f"{label} {state['value']}")
    elif kind == "Label":
        yield _html(f"{label} {escape(state['value'])}")
    elif kind == "Image" and (picture := client.widget_buffers.get(key, {}).get(("value",))):
        yield _html(f'<img src="data:image/{escape(state["format"])};base64,{picture["data"]}">')
    else:
        if words := ": ".join(filter(None, [label, escape(_value(state))])):
            yield _html(words)
        yield _CONTROLS


def _value(state: dict[str, Any]) -> str:
    if "_options_labels" in state:
        chosen = state["index"] if isinstance(state["index"], list) else [state["index"]]
        return ", ".join(state["_options_labels"][index] for index in chosen if index is not None)
    value = state.get("value")
    if isinstance(value, float):
        return f"{value:g}"
    return "" if value is None or state.get("_model_name") == "PasswordModel" else str(value)


def _html(html: str) -> dict[str, Any]:
    return {"data": {"text/html": html}}
