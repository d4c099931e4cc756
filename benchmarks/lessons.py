"""What each lesson costs in real JupyterLab: time to run, memory, and the delay from a key to its picture.

python -m benchmarks.lessons [CHECKOUT [LESSON ...]]

With the path of a checkout of bf4b3d3, each lesson is run there too, in turns. A lesson is named by its
number, as in 04. It needs Chromium and the `test` and `benchmark` extras.
"""

import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import psutil
from playwright.sync_api import Browser, sync_playwright

from riccati_lesson.publishing.editions import START_PAGE, bundled_lessons, lesson_files
from tests.browser.driver import PROJECTOR, find_chromium, jupyter_server
from tests.browser.lab import Lab

from .checkouts import checkouts, environment
from .table import print_row

PRESSES = 5
PAUSE = 300  # milliseconds between presses, in which the player of bf4b3d3 draws its next frame
SLIDER = ".transport input, .riccati-main .noUi-handle"  # now, and at bf4b3d3
# Milliseconds from the next key until the new picture has loaded, and until the browser has painted it.
_WATCH = """player => {
    window.delays = new Promise(resolve => addEventListener("keydown", key => {
        const since = () => performance.now() - key.timeStamp;
        player.querySelector("img").addEventListener("load", () => {
            const loaded = since();
            requestAnimationFrame(() => setTimeout(() => resolve([loaded, since()])));
        }, {once: true});
    }, {once: true, capture: true}));
}"""
_AT_END = "slider => +(slider.ariaValueNow ?? slider.value) === +(slider.ariaValueMax ?? slider.max)"


@dataclass
class Costs:
    seconds: float
    kernel_seconds: float
    megabytes: float
    delays: list[list[float]]

    def numbers(self) -> list[float]:
        return [
            self.seconds,
            self.kernel_seconds,
            self.megabytes,
            *map(statistics.median, zip(*self.delays, strict=True)),
        ]


@contextmanager
def served(checkout: Path) -> Iterator[dict[str, Any]]:
    launch = [sys.executable, "-m", "riccati_lesson", "lab", "lessons", "--solutions"]
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as stack:
        with patch.dict(os.environ, environment(checkout)):
            server = stack.enter_context(jupyter_server(launch, scratch))
        yield server


def measure(browser: Browser, server: dict[str, Any], lesson: str) -> Costs:
    page = browser.new_page(viewport=PROJECTOR)  # type: ignore[arg-type]
    lab = Lab(page, server, Path(server["root_dir"]))
    lab.run(lesson)
    kernel = max(psutil.Process(server["pid"]).children(), key=psutil.Process.create_time)
    seconds, kernel_seconds = time.time() - kernel.create_time(), sum(kernel.cpu_times()[:2])
    page.wait_for_timeout(2000)
    delays = []
    for player in page.locator(".riccati-player").all():
        player.evaluate("player => player.scrollIntoView()")
        page.wait_for_timeout(PAUSE)
        slider = player.locator(SLIDER)
        for _ in range(PRESSES if slider.is_visible() else 0):
            slider.focus()
            key = "ArrowLeft" if slider.evaluate(_AT_END) else "ArrowRight"
            player.evaluate(_WATCH)
            page.wait_for_timeout(PAUSE)
            page.keyboard.press(key)
            # Two frames in a row may have one picture, and then nothing loads.
            delays += page.evaluate(
                "Promise.race([delays.then(d => [d]), new Promise(r => setTimeout(r, 3000, []))])"
            )
    costs = Costs(seconds, kernel_seconds, kernel.memory_info().rss / 1e6, delays)
    lab.close_all()
    page.close()
    return costs


def report(name: str, versions: list[list[float]]) -> None:
    cells = []
    for now, *before in zip(*versions, strict=True):
        cells.append(f"{now:.0f}" + "".join(f" / {old:.0f} = {now / old:.2f}" for old in before))
    print_row([name, *cells])


def main() -> None:
    heads = ["Start and Run All, s", "Kernel's processor time, s", "Kernel's memory, MB"]
    heads += ["Key to picture loaded, ms", "Key to picture painted, ms"]
    print_row(["Lesson", *heads])
    print_row(["---", *("---:" for _ in heads)])
    names = [path.name for path in lesson_files(bundled_lessons()) if path.name != START_PAGE]
    rows = []
    with ExitStack() as stack:
        servers = [stack.enter_context(served(checkout)) for checkout in checkouts().values()]
        browser = stack.enter_context(sync_playwright()).chromium.launch(executable_path=find_chromium())
        for name in names:
            if name.startswith(tuple(sys.argv[2:]) or ("0", "1")):
                rows.append([measure(browser, server, name).numbers() for server in servers])
                report(name.removesuffix(".ipynb"), rows[-1])
    report("median", np.median(rows, axis=0).tolist())


if __name__ == "__main__":
    main()
