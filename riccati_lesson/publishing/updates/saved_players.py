"""Put right what the players of earlier releases left in a student's saved outputs."""

from nbformat import NotebookNode

from ...player.still import WAKE

_WIDGET = "application/vnd.jupyter.widget-view+json"
_OLD_WAKE = "Run this cell to bring the player to life."  # in a new kernel, that erases the picture


def reword_saved_players(notebook: NotebookNode) -> None:
    """An updated notebook is no longer trusted, so JupyterLab shows a widget's text in its place."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            data = output.get("data", {})
            if _WIDGET in data and data.get("text/plain", "").startswith("Player(children="):
                data["text/plain"] = WAKE
            elif "riccati-still" in data.get("text/html", ""):
                for kind in data.keys() & {"text/html", "text/plain"}:
                    data[kind] = data[kind].replace(_OLD_WAKE, WAKE)
