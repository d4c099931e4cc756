import os
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from .driver import PROJECTOR, find_chromium, jupyter_server
from .lab import Lab

expect.set_options(timeout=60_000)


@pytest.fixture(scope="package")
def browser():
    if not (chromium := find_chromium()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium or Chrome is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    """A window of a new user."""
    with browser.new_context(viewport=PROJECTOR) as context:
        yield context.new_page()


@pytest.fixture(scope="package")
def reading_window(browser):
    with browser.new_context(viewport=PROJECTOR) as context:
        yield context.new_page()


@pytest.fixture
def desk(reading_window):
    """A window for handouts. They store nothing, and load twice as fast in a window that has seen one."""
    reading_window.goto("about:blank")
    reading_window.set_viewport_size(PROJECTOR)
    reading_window.emulate_media(media="screen")
    return reading_window


@pytest.fixture(scope="package")
def running_lab(browser, tmp_path_factory):
    scratch = tmp_path_factory.mktemp("lab")
    launch = [sys.executable, "-m", "riccati_lesson", "lab", "mes leçons", "--solutions"]
    with jupyter_server(launch, scratch) as server, browser.new_context(viewport=PROJECTOR) as context:
        yield Lab(context.new_page(), server, scratch / "mes leçons")


@pytest.fixture
def lab(running_lab):
    """JupyterLab with the worked lessons and nothing open. It is slow to start, so the tests share one."""
    yield running_lab
    running_lab.close_all()
    running_lab.page.set_viewport_size(PROJECTOR)
    outside, running_lab.outside = running_lab.outside, []
    assert not outside, "JupyterLab asked for something from the network"
