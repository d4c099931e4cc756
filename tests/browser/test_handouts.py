"""Every handout in Chromium, with the network blocked: on a desk, on a phone and on paper."""

import shutil

import pytest
from playwright.sync_api import expect

from riccati_lesson.cli import main
from riccati_lesson.player.reel import DRAFT_VARIABLE
from riccati_lesson.publishing.editions import bundled_lessons, lesson_files

from .driver import open_handout, wait_until_drawn

NAMES = [path.stem for path in lesson_files(bundled_lessons())]
UNRENDERED = r"""() => {
    const copy = document.querySelector("main").cloneNode(true);
    copy.querySelectorAll("mjx-container, pre, code, script").forEach(part => part.remove());
    return copy.textContent.match(/.{0,20}[$\\].{0,20}/g);
}"""
NEEDLESSLY_SMALL = """() => [...document.querySelectorAll("mjx-container[display] > svg")]
    .filter(svg => parseFloat(getComputedStyle(svg).fontSize) < 14)
    .filter(svg => svg.querySelector("g").getBoundingClientRect().width < 180
        || svg.querySelector("svg[data-labels]"))
    .map(svg => svg.parentNode.textContent)"""
CUT_OFF = """() => [...document.querySelectorAll("pre, table, mjx-container > svg, .key-frame")]
    .filter(part => part.getBoundingClientRect().right > innerWidth + 1 || part.scrollWidth > innerWidth + 1)
    .map(part => part.parentNode.textContent.slice(0, 60))"""

ALL_PICTURES_DECODE = "Promise.all([...document.images].map(image => image.decode())).then(() => true)"
# Sets every combination of a player's controls, and returns those for which the picture names other values.
MISLABELLED = """player => {
    const inputs = [...player.querySelectorAll(".settings input, .settings select")], wrong = [];
    const visit = ([input, ...rest], shown) => {
        if (!input) {
            inputs[0].dispatchEvent(new Event("input", {bubbles: true}));
            const parts = player.querySelector(".live .setting").textContent.split("  ·  ");
            const right = player.querySelector(".live .frame").hidden
                ? player.querySelector(".note").textContent.length > 40
                : shown.every(part => parts.includes(part));
            return right || wrong.push(shown);
        }
        const label = input.previousElementSibling?.textContent ?? input.nextElementSibling.textContent;
        const options = input.type === "range" ? JSON.parse(input.dataset.options)
            : input.type === "checkbox" ? ["off", "on"] : [...input.options].map(o => o.textContent);
        options.forEach((option, i) => {
            input[{range: "value", checkbox: "checked"}[input.type] ?? "selectedIndex"] = i;
            visit(rest, [...shown, label + (input.type === "range" ? " = " : ": ") + option]);
        });
    };
    if (inputs.length) visit(inputs, []);
    return wrong;
}"""


@pytest.fixture(
    scope="module",
    params=[pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in ("student", "solutions")],
)
def folder(request, browser, tmp_path_factory):
    """The edition with solutions has every player, so only that one is drawn at every setting."""
    folder, source = tmp_path_factory.mktemp(request.param), tmp_path_factory.mktemp("source")
    tests = [item for item in request.session.items if item.path == request.path]
    chosen = {NAMES[0], *(item.callspec.params["name"] for item in tests)} - {"index"}  # -k may leave few
    for name in chosen:
        shutil.copy(bundled_lessons() / f"{name}.ipynb", source)
    options = ["--solutions"] * (request.param == "solutions")
    options += ["--source", str(source)] * (len(chosen) < len(NAMES))
    with pytest.MonkeyPatch.context() as patch:
        if request.param == "student":
            patch.setenv(DRAFT_VARIABLE, "1")
        assert main(["handouts", str(folder), *options]) == 0
    return folder


def has_players(file):
    return '<figure class="riccati-player' in file.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["index", *NAMES])
def test_handout(folder, desk, name):
    file, solutions = folder / f"{name}.html", folder.name.startswith("solutions")
    assert file.stat().st_size < 10e6
    trouble = open_handout(desk, file)

    assert desk.locator("mjx-container").count() and not desk.evaluate(UNRENDERED)
    assert not desk.locator("mjx-container [fill=red], [data-mjx-error]").count()
    assert not desk.locator("img:not([alt])").count()
    for link in desk.locator("a:not([href^='#'], [href^='http'], [download])").all():
        assert (folder / link.get_attribute("href").partition("#")[0]).is_file()
    assert not desk.locator(".notebook-only").count()
    players = desk.locator(".riccati-player:has(.transport:not([hidden]))").all()
    if solutions:
        assert desk.locator(".fixed").count() == (name == "09_your_plant")  # typed matrices need a kernel
    assert desk.locator(".riccati-player").count() == len(players) + (name == "09_your_plant")
    if name == "index":
        assert desk.locator(".lessons img").count() == sum(map(has_players, folder.glob("*.html")))
    if name[0].isdigit() and name != NAMES[0]:
        assert len(players) >= 2 and desk.locator(".exercise").count() >= 4
        assert bool(desk.locator("summary:text-is('Solution')").count()) == solutions
    tried = players if solutions else players[:1]
    for player in tried:
        slider, picture = player.locator(".transport input"), player.locator(".live .panels")
        slider.press("Home")
        first = picture.screenshot()
        slider.press("End")
        assert picture.screenshot() != first
        player.get_by_label("Step back").click()
        assert int(slider.input_value()) == int(slider.get_attribute("max")) - 1
        player.get_by_role("button", name="Play").click()
    for slider in (player.locator(".transport input") for player in tried):  # they play side by side
        expect(slider).to_have_value(slider.get_attribute("max"))

    desk.evaluate("document.querySelectorAll('details').forEach(details => details.open = true)")
    desk.set_viewport_size({"width": 360, "height": 700})
    assert desk.evaluate("document.documentElement.scrollWidth") <= 360
    assert not desk.evaluate(NEEDLESSLY_SMALL)
    desk.set_viewport_size({"width": 657, "height": 900})  # A4 within the margins
    desk.emulate_media(media="print")
    assert not desk.evaluate(CUT_OFF)
    assert all(player.locator(".key-frame:visible").count() >= 2 for player in players)
    assert not [wrong for player in players if (wrong := player.evaluate(MISLABELLED))]
    wait_until_drawn(desk)
    assert desk.evaluate(ALL_PICTURES_DECODE) and not trouble
