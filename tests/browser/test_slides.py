"""A slide show in a file, with real keys and a real mouse."""

import re
from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from ..publishing.handouts.course import QUESTION, Course, code, text
from .axe import violations
from .driver import open_handout

pytestmark = pytest.mark.xdist_group("slides")

PLAYER = """from riccati_lesson.course import play
play(lambda a: range(4), lambda ax, k: ax.plot([0, k]), controls={"a": [1, 2, 3]})"""
CELLS = [
    text("# A talk\n\nSee [the end](#The-end).", "slide"),
    text(r"$\newcommand{\gain}{K}$", "skip"),
    text(r"SPOKEN, of $\gain$", "notes"),
    text("## A player", "slide"),
    code(PLAYER, "fragment"),
    text(QUESTION.replace("REVEALED", "Because.\n\n" * 12), "slide", "question"),
    text("\n".join(f"- Line {n} of $\\gain$" for n in range(40)), "slide"),
    text("$$" + " + ".join(f"x_{{{n}}}" for n in range(40)) + "$$", "slide"),
    code(f"long_line = '{'-' * 150}'", "slide"),
    text("## The end\n\n" r"\begin{align} x &= 1 \label{a} \\ y &= 2 \label{b} \end{align}", "slide"),
]
SLIDES = 7
OUTSIDE = """() => [...document.querySelectorAll(".current :is(p, li, svg, img, input, .highlight span)")]
    .filter(part => part.checkVisibility() && !part.closest("mjx-assistive-mml"))
    .map(part => part.getBoundingClientRect())
    .filter(box => box.left < 0 || box.top < 0 || box.right > innerWidth || box.bottom > innerHeight)
    .length"""


@pytest.fixture(scope="module")
def file(browser, tmp_path_factory):
    course = Course(tmp_path_factory.mktemp("slides"))
    course.write("talk", *CELLS)
    assert course.build("--slides", "--solutions") == 0
    return course.out / "talk.html"


@pytest.fixture
def show(desk, file):
    trouble = open_handout(desk, file)
    yield desk
    assert not trouble


def press(show, key, leads_to):
    show.keyboard.press(key)
    expect(show.locator(".remote output")).to_have_text(f"{leads_to} / {SLIDES}")


def click(show, selector):
    box = show.locator(f".current {selector}").bounding_box()
    show.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_keys_and_links_move_the_show_and_a_reload_does_not(show):
    keys = [
        "ArrowLeft",
        "Space",
        "ArrowRight",
        "PageDown",
        "PageUp",
        "Shift+Space",
        "End",
        "PageDown",
        "Home",
    ]
    for key, slide in zip(keys, [1, 2, 3, 4, 3, 2, SLIDES, SLIDES, 1], strict=True):
        press(show, key, slide)
    click(show, "a")
    expect(show.get_by_role("heading", name="The end")).to_be_visible()
    show.get_by_label("Previous slide").click()
    show.reload()
    expect(show.locator(".remote output")).to_have_text(f"{SLIDES - 1} / {SLIDES}")


@pytest.mark.parametrize(("width", "height"), [(1024, 768), (1280, 720), (1920, 1080)])
def test_controls_keep_their_keys_and_nothing_is_cut(show, width, height):
    show.set_viewport_size({"width": width, "height": height})
    press(show, "PageDown", 2)
    assert not show.locator(".current .highlight").count() and not show.evaluate(OUTSIDE)
    assert show.locator(".current .live img").first.bounding_box()["width"] > width / 2
    step = show.locator(".transport input")
    click(show, ".forward")
    expect(step).to_have_value("1")
    press(show, "Space", 3)
    press(show, "PageUp", 2)
    click(show, ".transport input")
    press(show, "Home", 2)
    press(show, "ArrowRight", 2)
    press(show, "PageDown", 3)
    expect(step).to_have_value("1")

    expect(show.get_by_text("It is A.")).to_be_hidden()
    click(show, "summary")
    expect(show.get_by_text("Because.").last).to_be_in_viewport()
    assert not show.evaluate(OUTSIDE)
    for slide in range(4, SLIDES + 1):
        press(show, "PageDown", slide)
        assert not show.evaluate(OUTSIDE)
    assert not show.locator("mjx-container [fill=red]").count()


def test_f_fills_the_screen_and_b_darkens_it(show):
    for is_full in (True, False):
        show.keyboard.press("f")
        show.wait_for_function("full => Boolean(document.fullscreenElement) === full", arg=is_full)

    def is_dark():
        return Image.open(BytesIO(show.screenshot())).convert("RGB").getbbox() is None

    for key, darkens in ("b", True), ("B", False), (".", True), ("PageDown", False):
        show.keyboard.press(key)
        assert is_dark() == darkens


def test_the_show_is_accessible(show):
    assert not violations(show)
    press(show, "PageDown", 2)
    assert not violations(show, ".current")


def test_the_notes_are_in_a_window_of_their_own(show):
    with show.expect_popup() as opened:
        show.keyboard.press("n")
    notes = opened.value
    expect(notes.get_by_text("SPOKEN")).to_be_visible()
    assert notes.locator("mjx-container use").bounding_box()["width"] > 5
    expect(show.get_by_text("SPOKEN")).to_be_hidden()
    notes.keyboard.press("PageDown")
    expect(notes.locator("body")).to_contain_text(f"Slide 2 of {SLIDES}")
    expect(show.get_by_role("heading", name="A player")).to_be_visible()
    notes.close()
    press(show, "PageDown", 3)


def test_paper_gets_a_slide_a_page_with_its_picture_and_no_note_or_answer(show):
    show.emulate_media(media="null")
    assert len(re.findall(rb"/Type /Page\b", show.pdf(prefer_css_page_size=True))) == SLIDES
    show.emulate_media(media="print")
    assert show.locator(".key-frame:visible").count() == 1
    assert not re.search("SPOKEN|It is A", show.locator("body").inner_text())
