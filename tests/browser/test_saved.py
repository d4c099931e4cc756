"""A lecturer's own notebook with players: live, on a slide, on the second day, and in a handout."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from riccati_lesson.cli import main
from riccati_lesson.publishing.editions import START_PAGE, bundled_lessons

from .axe import violations
from .driver import PROJECTOR, open_handout

OWN = """
import riccati_lesson as rl
from riccati_lesson.course import play, show

steps = []
rl.newton(rl.examples.cart_pole(), on_step=steps.append)

def draw(ax, step):
    ax.plot(step.poles.real, step.poles.imag, "o")
"""


def write_own(folder):
    cells = [new_markdown_cell("# Mine"), new_code_cell(OWN), new_code_cell("play(steps, draw)")]
    cells.append(new_code_cell("show.newton_line_search()"))
    for cell in cells:
        cell.metadata.slideshow = {"slide_type": "slide"}
    metadata = nbformat.read(bundled_lessons() / START_PAGE, 4).metadata
    nbformat.write(new_notebook(cells=cells, metadata=metadata), folder / "mine.ipynb")
    return folder / "mine.ipynb"


def assert_still(page):
    stills = page.locator(".jp-OutputArea img:visible")
    expect(stills).to_have_count(2)
    assert all(picture.evaluate("image => image.naturalWidth") > 700 for picture in stills.all())
    expect(page.get_by_text("choose Run All Cells").filter(visible=True)).to_have_count(2)
    page.wait_for_timeout(2000)  # the widget manager gives up on a dead widget only after a while
    expect(page.locator(".jp-OutputArea").get_by_text("widget").filter(visible=True)).to_have_count(0)


@pytest.mark.xdist_group("lab")
def test_players_live_on_slides_and_leave_a_picture_when_the_kernel_is_gone(lab):
    page, path = lab.page, write_own(lab.folder)
    page.set_viewport_size({"width": 1280, "height": 2400})  # JupyterLab draws only the cells in view
    lab.run(path.name)
    expect(page.locator(".riccati-player img:visible")).to_have_count(2)
    expect(page.locator(".riccati-still:visible")).to_have_count(0)
    player = page.locator(".riccati-player").first
    player.get_by_label("Step forward").click()
    expect(player.locator(".transport .readout")).to_have_text("k = 1")
    lab.command("docmanager:save")
    lab.close_all()

    saved = nbformat.read(path, 4)
    saved.cells[0].source += " and untrusted"  # as on another machine: its signature no longer holds
    nbformat.write(saved, path.with_name("sent.ipynb"))
    lab.visit("sent.ipynb")
    expect(page.locator(".jp-Notebook h1")).to_contain_text("untrusted")
    assert_still(page)
    lab.close_all()
    lab.open(path.name)
    assert_still(page)

    page.set_viewport_size(PROJECTOR)
    lab.command("notebook:run-all-cells")
    assert [overflow for _, overflow in lab.slides()] == [0] * 4
    expect(page.locator(".riccati-player img:visible")).to_have_count(1)
    expect(page.locator(".riccati-still:visible")).to_have_count(0)

    for cell in saved.cells[2:]:  # what a viewer without widgets, or without HTML, has to choose from
        still, widget = (output.data for output in cell.outputs)
        assert "<img" in still["text/html"] and still["image/jpeg"] and "Run All" in still["text/plain"]
        assert widget["text/plain"] == ""


def test_own_players_work_in_a_handout_by_keyboard_by_touch_and_on_paper(browser, tmp_path):
    assert main(["handouts", str(tmp_path / "out"), "--source", str(write_own(tmp_path))]) == 0
    phone = browser.new_context(viewport={"width": 360, "height": 740}, has_touch=True, is_mobile=True)
    page = phone.new_page()
    trouble = open_handout(page, tmp_path / "out" / "mine.html")
    own, demo = page.locator(".riccati-player").all()
    first = own.locator(".live img").screenshot()
    own.get_by_label("Step forward").tap()
    expect(own.locator(".live .caption")).to_have_text("Step 1")
    assert own.locator(".live img").screenshot() != first
    assert demo.locator(".settings select").count()
    for control in demo.locator(".settings select, .settings input").all():
        setting, picture = demo.locator(".live .setting").inner_text(), demo.locator(".live img").last
        before = picture.get_attribute("src")
        control.press("Space" if control.get_attribute("type") == "checkbox" else "ArrowDown")
        assert demo.locator(".live .setting").inner_text() != setting
        assert picture.get_attribute("src") != before
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    names = "panels => panels.map(panel => getComputedStyle(panel, '::before').content)"
    assert demo.locator(".live .panel:visible").evaluate_all(names) == ['"Left panel"', '"Right panel"']
    page.emulate_media(media="print")
    assert own.locator(".key-frame img:visible").count() == 3 and not own.locator(".live").is_visible()
    expect(own.locator(".key-frame .setting").first).to_have_text("k = 0")
    expect(demo.locator(".key-frame:visible .setting")).to_contain_text(
        [demo.locator(".live .setting").text_content()] * 3
    )
    assert not trouble
    phone.close()


def test_a_handout_is_accessible_and_its_controls_hold_still(desk, tmp_path):
    path = write_own(tmp_path)
    notebook = nbformat.read(path, 4)
    own_controls = 'play(lambda count: steps[:count], draw, controls={"count": [3, 5]})'
    notebook.cells[2:] = map(
        new_code_cell, [own_controls, "show.levitator_windup()", "show.plant_workbench()"]
    )
    nbformat.write(notebook, path)
    assert main(["handouts", str(tmp_path / "out"), "--source", str(path)]) == 0
    trouble = open_handout(desk, tmp_path / "out" / "mine.html")
    own, windup, _ = desk.locator(".riccati-player").all()
    own.get_by_role("slider", name="count").press("End")
    own.get_by_role("slider", name="step").press("End")
    expect(own.locator(".live .caption")).to_have_text("Step 4")

    slider, places = windup.get_by_role("slider"), set()
    for key in ("Home", "ArrowRight", "ArrowRight", "PageDown"):
        slider.press(key)
        places.add((slider.bounding_box()["width"], windup.bounding_box()["height"]))
    assert len(places) == 1 and slider.input_value() == "2" and not trouble
    assert not violations(desk)
