"""`riccati-lesson lab` in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from riccati_lesson.publishing.editions import START_PAGE

pytestmark = pytest.mark.xdist_group("lab")


def test_it_opens_at_the_start_page_on_loopback_with_a_token(lab):
    page, server = lab.page, lab.server
    assert server["hostname"] == "127.0.0.1" and len(server["token"]) >= 32
    lab.arrive()
    expect(page.locator(".jp-Notebook:visible h1")).to_contain_text("Start here")
    assert START_PAGE in page.url
    expect(page.locator("#jp-MainMenu")).not_to_contain_text("Nbgrader")  # which the tests install


def test_the_controls_change_the_picture(lab):
    player = lab.run_to_first_player()
    picture = player.locator("img").first
    player.scroll_into_view_if_needed()
    first = picture.screenshot()
    player.get_by_role("slider", name="step").press("ArrowRight")
    expect(player.locator(".transport .readout")).to_have_text("k = 1")
    assert picture.screenshot() != first
    for _ in range(2):
        player.get_by_role("slider", name="K₀").press("ArrowLeft")
    expect(player.get_by_role("status")).to_contain_text("tangent is level")
    expect(picture).to_be_hidden()


def test_outside_a_show_the_keys_are_jupyterlabs_own(lab):
    lab.run(START_PAGE)
    lab.page.locator(".jp-Notebook:visible h1").click()
    count = len(lab.contents().cells)
    lab.page.keyboard.press("b")
    lab.page.wait_for_function(f"window.jupyterapp.shell.currentWidget.model.cells.length > {count}")


@pytest.mark.parametrize(
    ("term", "heading"), [("Hamiltonian matrix", "comes from"), ("Modulus margin", "cut open")]
)
def test_the_glossary_leads_to_a_heading_with_a_formula_or_a_comma(lab, term, heading):
    lab.open("glossary.ipynb")
    link = lab.page.locator("li", has=lab.page.get_by_text(f"{term}.", exact=True)).get_by_role("link")
    link.hover()  # scrolls, so that the cells above take their heights before the click
    expect(link).to_have_attribute("href", re.compile("/files/"))  # JupyterLab has taken the link over
    link.click()
    expect(lab.page.locator(".jp-Notebook:visible :is(h2, h3)", has_text=heading)).to_be_in_viewport()
