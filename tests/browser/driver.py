"""Start JupyterLab, find Chromium, and open a handout."""

import json
import os
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

PROJECTOR = {"width": 1280, "height": 720}
_OTHER_PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)


def find_chromium():
    names = ("chromium", "chromium-browser", "google-chrome", *_OTHER_PLACES)
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def jupyter_server(launch, scratch):
    """Run the command `launch` in the folder `scratch`, with settings of its own.

    Yields what the server recorded about itself.
    """
    scratch = Path(scratch)
    names = (
        "JUPYTER_RUNTIME_DIR",
        "JUPYTER_CONFIG_DIR",
        "JUPYTERLAB_SETTINGS_DIR",
        "JUPYTERLAB_WORKSPACES_DIR",
    )
    environment = os.environ | {name: str(scratch / name) for name in names}
    options = ["--no-browser", "--allow-root", "--LabApp.expose_app_in_browser=True"]
    with (scratch / "server.log").open("wb") as log:
        server = subprocess.Popen(
            [*launch, *options],
            cwd=scratch,
            env=environment,
            stdout=log,
            stderr=log,
            stdin=subprocess.DEVNULL,
        )
    try:
        for _ in range(6000):
            records = list((scratch / names[0]).glob("jpserver-*.json"))
            output = (scratch / "server.log").read_text(encoding="utf-8", errors="replace")
            if records and "is running at" in output:
                break
            assert server.poll() is None, output
            time.sleep(0.1)
        yield json.loads(records[0].read_text(encoding="utf-8"))
    finally:
        server.terminate()
        try:
            server.wait(60)
        finally:
            server.kill()


def open_handout(page, file):
    """Open a handout without a network. Returns a list that collects its errors and its requests."""
    trouble = []
    page.context.set_offline(True)
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.on(
        "request", lambda request: request.url.startswith(("data:", file.as_uri())) or trouble.append(request)
    )
    page.goto(file.as_uri())
    wait_until_drawn(page)
    return trouble


def wait_until_drawn(page):
    page.wait_for_selector("body[data-ready]:not(:has(.riccati-player:not([data-ready])))", timeout=120_000)
