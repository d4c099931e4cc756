"""`riccati-lesson lab` in a real browser."""

import pytest
from playwright.sync_api import expect

from riccati_lesson.publishing.editions import START_PAGE

pytestmark = pytest.mark.xdist_group("lab")


def test_it_opens_at_the_start_page_on_loopback_with_a_token(lab):
    page, server = lab.page, lab.server
    assert server["hostname"] == "127.0.0.1" and len(server["token"]) >= 32
    lab.arrive()
    expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")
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


def test_the_keys_turn_the_slides_and_still_run_cells(lab):
    page = lab.page
    lab.run(START_PAGE)
    page.locator(".jp-Cell h1").click()
    page.keyboard.press("Shift+Enter")
    active = page.locator(".jp-Cell.jp-mod-active")
    expect(active).to_contain_text("The route")
    page.locator("[data-command='deck:toggle']").first.click()
    expect(page.locator(".jp-deck-mod-onscreen")).to_contain_text("The route")
    presses = {
        "Space": "twelve classes",
        "PageDown": "What you need",
        "PageUp": "twelve classes",
        "Shift+Space": "The route",
    }
    for key, heading in presses.items():
        page.keyboard.press(key)
        expect(active.locator("h2")).to_contain_text(heading)
