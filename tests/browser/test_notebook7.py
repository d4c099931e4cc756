"""Notebook 7, which nbgrader brings into the tests' environment. It handles keys earlier than JupyterLab."""

import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from riccati_lesson import publishing

from .driver import jupyter_server
from .test_player import COUNTING, SETUP

pytestmark = pytest.mark.xdist_group("lab")


@pytest.fixture
def server(tmp_path):
    extensions = Path(publishing.__file__).parent / "lab_extensions"  # an installed copy may be stale
    options = [f"--{app}.extra_labextensions_path={extensions}" for app in ("JupyterNotebookApp", "LabApp")]
    with jupyter_server([sys.executable, "-m", "notebook", *options], tmp_path) as running:
        yield running


def test_a_slider_keeps_its_keys_and_the_show_has_our_style(server, page, tmp_path):
    cells = [new_code_cell(SETUP + COUNTING), new_markdown_cell("# Next")]
    for cell in cells:
        cell.metadata.slideshow = {"slide_type": "slide"}
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), tmp_path / "seven.ipynb")
    page.set_default_timeout(180_000)
    page.goto(f"{server['url']}notebooks/seven.ipynb?token={server['token']}")
    page.wait_for_selector(".jp-Notebook-ExecutionIndicator[data-status=idle]", state="attached")
    page.locator("[data-command='notebook:run-cell-and-select-next']").first.click()

    player = page.locator(".riccati-player[data-ready]")
    player.get_by_role("slider", name="n", exact=True).press("ArrowRight")
    expect(player.locator(".setting")).to_have_text("n = 4")
    player.get_by_role("slider", name="step").press("ArrowUp")
    expect(player.locator(".caption")).to_have_text("λ = 1")

    page.locator("[data-command='deck:toggle']").first.click()
    expect(page.locator(".jp-Deck .jp-WindowedPanel-viewport")).to_have_css("box-shadow", "none")
    page.keyboard.press("PageDown")
    expect(page.locator(".jp-deck-mod-onscreen .jp-RenderedMarkdown")).to_have_css("font-size", "28px")
