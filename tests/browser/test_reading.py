"""A student's handout on a phone and on paper."""

import nbformat
import pytest
from playwright.sync_api import expect

from ..publishing.handouts.course import QUESTION, SELF_CHECK, Course, text
from .axe import violations
from .driver import open_handout, wait_until_drawn

pytestmark = pytest.mark.xdist_group("slides")

PHONE = {"width": 360, "height": 700}
FILLER = "$$\\frac{a}{b} = \\begin{bmatrix} 1 \\\\ 2 \\\\ 3 \\end{bmatrix}$$\n\n" * 20
HEADINGS = {"Newton's-step:-why?": "Newton's step: why?", "Größe-of-$P_k$": "Größe of $P_k$"}


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("reading"))
    course.write(
        "a",
        "# A",
        text(QUESTION, tag="question"),
        text("$$" + " + ".join(f"x_{{{n}}}" for n in range(20)) + "$$\n\n$$y = 1$$"),
        *(text(f"{FILLER}## {heading}\n\n{FILLER}") for heading in HEADINGS.values()),
        text("### Exercise 1\n\n<details><summary>Hint</summary>HINT</details>", tag="exercise"),
        text(SELF_CHECK, tag="self-check"),
        text("## Further reading"),
    )
    course.write("glossary", "# Glossary\n\n" + " ".join(f"[link](a.ipynb#{name})" for name in HEADINGS))
    assert course.build() == 0
    return course.out


def test_on_a_phone_a_question_opens_and_a_long_equation_says_that_it_scrolls(site, desk):
    desk.set_viewport_size(PHONE)
    assert not open_handout(desk, site / "a.html")
    answer = desk.locator(".question").get_by_text("REVEALED")
    expect(answer).to_be_hidden()
    assert desk.locator(".question summary").bounding_box()["height"] >= 40
    desk.locator(".question summary").click()
    expect(answer).to_be_visible()
    assert desk.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    (long,) = desk.locator("[data-scrolls] > svg").all()
    assert long.evaluate("svg => parseFloat(getComputedStyle(svg).fontSize)") >= 13


def test_paper_has_hints_in_place_and_answers_at_the_end(site, desk):
    open_handout(desk, site / "a.html")
    desk.evaluate("dispatchEvent(new Event('beforeprint'))")
    desk.emulate_media(media="print")
    before, _, after = desk.locator("main").inner_text().rpartition("Further reading")
    assert "HINT" in before and "Answer 2 is at the end" in before
    assert "REVEALED" not in before and "CHECKED" not in before
    assert after.index("REVEALED") < after.index("Answer 2. Exercise 1") < after.index("CHECKED")


@pytest.mark.parametrize("place", range(len(HEADINGS)))
def test_a_link_lands_on_its_heading(site, desk, place):
    open_handout(desk, site / "glossary.html")
    desk.get_by_role("link", name="link").nth(place).click()
    desk.wait_for_url("**/a.html#*")
    wait_until_drawn(desk)
    assert abs(desk.locator("h2").nth(place).bounding_box()["y"]) < 5


@pytest.mark.parametrize("name", ["index", "a"])
def test_the_pages_are_accessible_on_a_phone(site, desk, name):
    desk.set_viewport_size(PHONE)
    open_handout(desk, site / f"{name}.html")
    assert not violations(desk)


def test_the_notebook_downloads(site, desk):
    open_handout(desk, site / "a.html")
    with desk.expect_download() as download:
        desk.get_by_text("Download the notebook").click()
    assert download.value.suggested_filename == "a.ipynb"
    assert nbformat.read(download.value.path(), 4).cells[0].source == "# A"
