"""The player in JupyterLab: by mouse and keyboard, with a kernel that is free, busy or gone."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from .axe import violations

pytestmark = pytest.mark.xdist_group("lab")

SETUP = """
import pathlib, time
import riccati_lesson as rl
from riccati_lesson.course import play, show

def dot(ax, step):
    ax.plot(step, step, "o")
"""
COUNTING = (
    'play(lambda n: range(n), dot, controls={"n": range(3, 12)}, caption=lambda k: f"$\\\\lambda$ = {k}")'
)
_RED_ICONS = "widgets => widgets.filter(w => getComputedStyle(w, '::before').display !== 'none').length"
_EXECUTE = "code => void jupyterapp.shell.currentWidget.sessionContext.session.kernel.requestExecute({code})"


def players(lab, *sources):
    cells = [new_code_cell(source) for source in (SETUP, *sources)]
    for cell in cells:
        cell.metadata.slideshow = {"slide_type": "slide"}
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    name = f"players{len(list(lab.folder.glob('players*')))}.ipynb"
    nbformat.write(new_notebook(cells=cells, metadata=kernel), lab.folder / name)
    lab.page.set_viewport_size({"width": 1280, "height": 2400})  # JupyterLab draws only the cells in view
    lab.run(name)
    return lab.page.locator(".riccati-player[data-ready]")


def set_theme(lab, name):
    lab.command("apputils:change-theme", theme=name)
    expect(lab.page.locator("body")).to_have_attribute("data-jp-theme-name", name)
    expect(lab.page.locator("#jupyterlab-splash")).to_have_count(0)


def test_it_steps_and_returns_to_a_setting_while_a_cell_runs(lab):
    player = players(lab, COUNTING)
    step, n = player.get_by_role("slider", name="step"), player.get_by_role("slider", name="n", exact=True)
    caption, setting, picture = (player.locator(part) for part in (".caption", ".setting", "img"))
    step.press("End")
    n.press("ArrowRight")
    expect(setting).to_have_text("n = 4")
    expect(caption).to_have_text("λ = 2")
    step.press("End")
    expect(caption).to_have_text("λ = 3")

    lab.page.evaluate(_EXECUTE, "while not pathlib.Path('go on').exists(): time.sleep(0.05)")
    n.press("ArrowLeft")
    expect(setting).to_have_text("n = 3")
    last = picture.screenshot()
    player.get_by_role("button", name="Step back").click()
    expect(step).to_have_attribute("aria-valuetext", "k = 1. λ = 1")
    assert picture.screenshot() != last
    player.get_by_role("button", name="Play").click()
    expect(caption).to_have_text("λ = 2")

    n.press("End")  # which only the kernel can draw
    expect(player.get_by_role("status")).to_contain_text("Waiting for the kernel")
    expect(picture).to_be_hidden()
    (lab.folder / "go on").touch()
    expect(setting).to_have_text("n = 11")
    expect(picture).to_be_visible()
    expect(player.get_by_role("status")).to_be_empty()

    box = n.bounding_box()
    middle = box["y"] + box["height"] / 2
    lab.page.mouse.move(box["x"] + box["width"] - 5, middle)
    lab.page.mouse.down()
    lab.page.mouse.move(box["x"], middle, steps=12)
    lab.page.mouse.move(box["x"] + box["width"] / 2, middle, steps=6)
    lab.page.mouse.up()
    expect(n).to_have_attribute("aria-valuetext", "7")
    expect(setting).to_have_text("n = 7")
    expect(player.locator(".frame")).to_have_attribute("aria-busy", "false")
    expect(player.locator(".headline [data-words]")).to_have_count(7)  # all its frames have arrived

    lab.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel().then(() => null)")
    step.press("Home")
    player.get_by_role("button", name="Step forward").click()
    expect(caption).to_have_text("λ = 1")
    assert not lab.page.locator(".jupyter-widgets-disconnected").evaluate_all(_RED_ICONS)


def test_every_call_shows_one_player_and_a_mistake_stops_nothing(lab):
    loop = "for k in range(2):\n    print('before', k)\n    show.cheap_input()"
    found = players(lab, loop, "play([0], lambda ax, step: 1 / step)", "show.newton_tangents()")
    tangents = found.nth(3)
    step, gain = tangents.get_by_role("slider", name="step"), tangents.get_by_role("slider", name="K₀")
    expect(gain).to_have_attribute("aria-valuetext", "1.25")
    expect(found).to_have_count(4)
    expect(found.nth(2).get_by_role("status")).to_contain_text("ZeroDivisionError")
    kinds = [output.output_type for output in lab.contents().cells[1].outputs]
    assert kinds == 2 * ["stream", "display_data", "display_data"]

    step.press("ArrowRight")
    gain.press("ArrowLeft")
    gain.press("ArrowLeft")
    expect(tangents.get_by_role("status")).to_contain_text("tangent is level")
    gain.press("ArrowLeft")
    expect(tangents.locator(".setting")).to_contain_text("K₀ = 0.5")
    expect(step).to_have_value("1")


def test_it_is_accessible_in_both_themes_and_takes_typed_text(lab):
    found = players(lab, "show.plant_workbench()", "show.levitator_weights()", COUNTING)
    form = found.first
    box = form.get_by_role("textbox", name="B")
    box.clear()
    box.press_sequentially("[0; 0] dd")  # in command mode, these keys would delete the cell
    box.press("Tab")
    expect(box).to_have_value("[0; 0] dd")
    expect(form.get_by_role("status")).to_contain_text("B has")
    box.fill("[0; 2]")
    box.press("Tab")
    form.get_by_role("combobox", name="show").press("End")
    expect(form.locator(".setting")).to_contain_text("Schur")
    box.fill("[0; 0]")
    box.press("Tab")
    expect(form.get_by_role("status")).to_contain_text("not stabilizable")
    expect(found).to_have_count(3)
    assert not violations(lab.page, ".riccati-player")
    set_theme(lab, "JupyterLab Dark")
    in_the_dark = violations(lab.page, ".riccati-player")
    set_theme(lab, "JupyterLab Light")
    assert not in_the_dark


def test_in_a_show_a_slider_keeps_its_keys_and_passes_the_page_keys_on(lab):
    page, player = lab.page, players(lab, COUNTING, "1")
    player.locator(".caption").click()
    lab.command("deck:start")
    on_screen = page.locator(".jp-deck-mod-onscreen .riccati-player")
    step = player.get_by_role("slider", name="step")
    for key, value in {
        "End": 2,
        "ArrowLeft": 1,
        "ArrowDown": 0,
        "ArrowUp": 1,
        "Home": 0,
        "ArrowRight": 1,
    }.items():
        step.press(key)
        expect(step).to_have_value(str(value))
        expect(on_screen).to_have_count(1)
    page.keyboard.press("PageDown")
    expect(on_screen).to_have_count(0)
    assert lab.page.locator(".riccati-player .transport input").input_value() == "1"


def test_a_heavy_film_arrives_in_parts(lab):
    player = players(lab, "rl.player.widget.OPENING_SECONDS = 0\nplay(range(30), dot)")
    player.get_by_role("slider").press("End")
    expect(player.locator(".caption")).to_have_text("Step 29")
    expect(player.locator(".headline [data-words]")).to_have_count(30)
