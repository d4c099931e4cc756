"""What each lesson costs in real JupyterLab: time to run, memory, and the delay from a key to its picture.

python -m benchmarks.lessons

It needs Chromium and the `test` extra.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

import psutil
from playwright.sync_api import sync_playwright

from riccati_lesson.publishing.editions import START_PAGE, bundled_lessons, lesson_files
from tests.browser.driver import find_chromium, jupyter_server
from tests.browser.lab import Lab

from .table import print_row

# Milliseconds from each of five key presses on a player's slider until its new picture has loaded.
_DELAYS = """async player => {
    const handle = player.querySelector(".riccati-main .noUi-handle"), delays = [];
    if (!handle.offsetParent) return delays;
    player.scrollIntoView();
    for (let press = 0; press < 5; press++) {
        await new Promise(resolve => setTimeout(resolve, 300));
        const atEnd = +handle.ariaValueNow === +handle.ariaValueMax, began = performance.now();
        const loaded = new Promise(resolve => player.querySelector("img").onload = resolve);
        handle.dispatchEvent(new KeyboardEvent("keydown", {key: atEnd ? "ArrowLeft" : "ArrowRight"}));
        await loaded;
        delays.push(performance.now() - began);
    }
    return delays;
}"""


def main() -> None:
    print_row(["Lesson", "Start and Run All", "Kernel memory", "Key to picture, by player"])
    print_row(["---", "---:", "---:", "---"])
    launch = [sys.executable, "-m", "riccati_lesson", "lab", "lessons", "--solutions"]
    with (
        tempfile.TemporaryDirectory() as scratch,
        jupyter_server(launch, scratch) as server,
        sync_playwright() as p,
    ):
        browser, jupyter = p.chromium.launch(executable_path=find_chromium()), psutil.Process(server["pid"])
        for path in lesson_files(bundled_lessons()):
            if path.name == START_PAGE:
                continue
            page = browser.new_page()
            Lab(page, server, Path(scratch, "lessons")).run(path.name)
            kernel = max(jupyter.children(), key=psutil.Process.create_time)
            seconds = time.time() - kernel.create_time()
            page.wait_for_timeout(2000)
            delays = [player.evaluate(_DELAYS) for player in page.locator(".riccati-player").all()]
            medians = ", ".join(f"{statistics.median(times):.0f}" for times in delays if times)
            memory = kernel.memory_info().rss / 1e6
            print_row([path.stem, f"{seconds:.0f} s", f"{memory:.0f} MB", f"{medians} ms"])
            page.close()
        print(f"\nThe server itself: {jupyter.memory_info().rss / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
