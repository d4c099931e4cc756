from nbformat.v4 import new_code_cell, new_notebook, new_output

from riccati_lesson.publishing.updates.saved_players import reword_saved_players

WIDGET = {"application/vnd.jupyter.widget-view+json": {"model_id": "1"}}
OLD = "Run this cell to bring the player to life."


def test_only_old_players_are_reworded():
    bundles = [
        WIDGET | {"text/plain": "Player(children=(HBox(…"},
        {
            "text/html": f'<div class="riccati-still"><img>{OLD}</div>',
            "text/plain": OLD,
            "image/jpeg": "AA==",
        },
        WIDGET | {"text/plain": "IntSlider(value=0)"},
    ]
    cell = new_code_cell(outputs=[new_output("display_data", bundle) for bundle in bundles])
    reword_saved_players(new_notebook(cells=[cell]))
    first, second, own = (output.data for output in cell.outputs)
    assert all("Run All" in text for text in (first["text/plain"], second["text/plain"], second["text/html"]))
    assert "<img>" in second["text/html"] and second["image/jpeg"] == "AA==" and own == bundles[2]
