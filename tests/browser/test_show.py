"""A show in JupyterLab, of a notebook that a lecturer starts from nothing, by mouse and real keys."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

pytestmark = pytest.mark.xdist_group("lab")

LONG_ANSWER = "\n\n".join(["Because."] * 18)
CELLS = [
    (new_markdown_cell, "slide", "# First"),
    (new_markdown_cell, "notes", "For the speaker"),
    (new_code_cell, "slide", "from riccati_lesson.course import play  # Second"),
    (new_markdown_cell, "notes", "For the speaker"),
    (new_markdown_cell, "slide", "## Third"),
    (new_code_cell, None, "play(range(30), lambda ax, k: ax.plot(k, k, 'o'))"),
    (
        new_markdown_cell,
        "slide",
        f"Fourth\n\n<details><summary>Answer</summary>\n\n{LONG_ANSWER}\n</details>",
    ),
    (new_markdown_cell, "fragment", "And so"),
    (new_markdown_cell, "slide", "## Fifth\n\n[Next](00_start.ipynb)"),
    (new_markdown_cell, "skip", "Further reading"),
]


def click_middle(page, target):
    """Unlike `target.click()`, this hits whatever covers the target."""
    box = target.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def on_slide(page, words):
    expect(page.locator(".jp-deck-mod-onscreen.jp-deck-mod-visible").first).to_contain_text(words)


def press(page, key, words):
    page.keyboard.press(key)
    on_slide(page, words)


@pytest.fixture
def page(lab):
    """The show, started where Run All leaves the notebook: on its last cell, which is not in the show."""
    cells = [
        new(text, metadata={"slideshow": {"slide_type": kind}} if kind else {}) for new, kind, text in CELLS
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), lab.folder / "own.ipynb")
    lab.run("own.ipynb")
    lab.page.locator("[data-command='deck:toggle']").first.click()
    on_slide(lab.page, "First")
    return lab.page


@pytest.mark.parametrize(("width", "height"), [(1024, 768), (1280, 720), (1920, 1080)])
def test_no_click_or_key_trips_the_lecturer(lab, page, width, height):
    page.set_viewport_size({"width": width, "height": height})
    size = f"{28 * width / 1280:g}px"
    expect(page.locator(".jp-deck-mod-onscreen .jp-RenderedMarkdown")).to_have_css("font-size", size)

    click_middle(page, page.locator(".jp-deck-mod-direction-forward"))
    on_slide(page, "Second")
    click_middle(page, page.locator(".jp-deck-mod-onscreen .cm-content"))
    page.mouse.click(40, page.viewport_size["height"] / 2)  # in the margin beside the code
    for key in "b", "d", "d", "Enter", "Shift+Enter":
        press(page, key, "Second")
    press(page, "Space", "Third")

    player = page.locator(".riccati-player")
    readout = player.locator(".transport .readout")
    expect(page.locator(".jp-deck-mod-onscreen .cm-content").last).to_be_hidden()
    for name, step in ("Step forward", "k = 1"), ("Step back", "k = 0"):
        click_middle(page, player.get_by_role("button", name=name))
        expect(readout).to_have_text(step)
    click_middle(page, player.get_by_role("button", name="Play"))
    expect(readout).not_to_have_text("k = 0")
    click_middle(page, player.get_by_role("slider"))
    for key, step in ("Home", "k = 0"), ("ArrowRight", "k = 1"):
        page.keyboard.press(key)
        expect(readout).to_have_text(step)
    press(page, "PageDown", "Fourth")
    expect(readout).to_have_text("k = 1")

    fragment = page.locator(".jp-Cell", has_text="And so")
    page.keyboard.press("ArrowRight")
    expect(fragment).to_have_css("opacity", "1")
    click_middle(page, page.locator(".jp-deck-mod-onscreen summary"))
    expect(page.get_by_text("Because.").last).to_be_in_viewport(ratio=1)
    expect(fragment).to_have_css("opacity", "1")
    for key in "b", "Enter":  # on the fold, which Enter closes
        press(page, key, "Fourth")
    expect(page.get_by_text("Because.").last).to_be_hidden()
    press(page, "PageDown", "Fifth")
    press(page, "PageDown", "Fifth")
    press(page, "PageUp", "Fourth")
    assert [cell.source for cell in lab.contents().cells] == [text for *_, text in CELLS]


def test_the_type_keeps_its_size_when_the_deck_clears_the_notebooks_style(page):
    text = page.locator(".jp-deck-mod-onscreen .jp-RenderedMarkdown")
    expect(text).to_have_css("font-size", "28px")
    size_just_after = """text => new Promise(done => {
        const measure = () => done(getComputedStyle(text).fontSize);
        new MutationObserver(measure).observe(text.closest(".jp-Notebook"), {attributeFilter: ["style"]});
        dispatchEvent(new Event("resize"));
    })"""
    assert text.evaluate(size_just_after) == "28px"


def test_a_double_click_opens_code_and_a_link_leaves_no_name_behind(lab, page):
    press(page, "PageDown", "Second")
    page.locator(".jp-deck-mod-onscreen .jp-InputArea").dblclick()
    page.keyboard.press("End")
    page.keyboard.type(" slide")
    press(page, "PageDown", "Third")
    assert lab.contents().cells[2].source.endswith("# Second slide")
    for words in "Fourth", "Fourth", "Fifth":
        press(page, "Space", words)
    click_middle(page, page.get_by_role("link", name="Next"))
    expect(page.locator(".jp-Deck .jp-deck-mod-onscreen").first).to_contain_text("Start here")
    expect(page.locator(".jp-Deck-Remote").get_by_text("own.ipynb")).to_be_hidden()
