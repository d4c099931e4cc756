"""`riccati-lesson lab` on a machine with a past: a configuration, an unfinished show, a broken extension."""

import json
import shutil
import sys
from pathlib import Path

import pytest
from jupyter_core.paths import jupyter_path
from playwright.sync_api import expect

from riccati_lesson.publishing.editions import START_PAGE

from .driver import jupyter_server
from .lab import Lab

LAB = [sys.executable, "-m", "riccati_lesson", "lab", "lessons", "--solutions"]


def test_a_users_other_folder_and_unfinished_show_do_not_get_in_the_way(page, tmp_path):
    for name in ("elsewhere", "JUPYTER_CONFIG_DIR"):
        (tmp_path / name).mkdir()
    folders = dict.fromkeys(("root_dir", "preferred_dir"), str(tmp_path / "elsewhere"))
    config = dict.fromkeys(("ServerApp", "ContentsManager", "FileContentsManager"), folders)
    (tmp_path / "JUPYTER_CONFIG_DIR/jupyter_server_config.json").write_text(json.dumps(config), "utf-8")

    with jupyter_server(LAB, tmp_path) as server:
        lab = Lab(page, server, tmp_path / "lessons")
        lab.open(START_PAGE)
        with page.expect_response(lambda reply: reply.request.method == "PUT" and "deck" in reply.url):
            lab.command("deck:start")
        expect(page.locator("body")).to_have_attribute("data-jp-deck-mode", "presenting")
        page.close()
    (file,) = tmp_path.glob("JUPYTERLAB_SETTINGS_DIR/*/jupyterlab-deck/*")
    during_the_show = file.read_text(encoding="utf-8")

    with jupyter_server(LAB, tmp_path) as server:
        assert file.read_text(encoding="utf-8") == during_the_show.replace("true", "false") != during_the_show
        page = page.context.new_page()
        Lab(page, server, lab.folder).arrive()
        expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")
        expect(page.locator("[data-command='deck:toggle']").first).to_be_visible()
        assert page.locator("body").get_attribute("data-jp-deck-mode") is None


BROKEN_PLUGIN = """(window._JUPYTERLAB ??= {})[%s] = {
    init() {},
    get: async () => () => ({
        __esModule: true,
        default: {id: %s + ":plugin", autoStart: true, activate() { throw Error("broken on purpose") }},
    }),
}"""


@pytest.fixture(scope="module")
def bare_server(browser, tmp_path_factory):
    """A server that has no extensions but those in a folder, which it reads whenever a page loads."""
    scratch = tmp_path_factory.mktemp("bare")
    with jupyter_server([*LAB, f"--LabApp.labextensions_path={scratch / 'extensions'}"], scratch) as server:
        yield server, scratch


@pytest.mark.xdist_group("extensions")
@pytest.mark.parametrize("fault", ["absent", "broken"])
def test_a_lesson_runs_without_the_slide_extension(page, bare_server, fault):
    """When broken, jupyterlab-deck fails as it starts, and jupyterlab-fonts, which it needs, as it loads."""
    server, scratch = bare_server
    installed = next(path for path in map(Path, jupyter_path("labextensions")) if any(path.glob("*/*-deck")))
    shutil.rmtree(scratch / "extensions", ignore_errors=True)
    for needed in "@jupyter-widgets", "anywidget":
        shutil.copytree(installed / needed, scratch / "extensions" / needed)
    if fault == "broken":
        shutil.copytree(installed / "@deathbeds", scratch / "extensions/@deathbeds")
        for entry in scratch.glob("extensions/@deathbeds/*/static/remoteEntry*.js"):
            name = json.dumps(f"@deathbeds/{entry.parents[1].name}")
            entry.write_text(BROKEN_PLUGIN % (name, name) if "deck" in name else "throw Error()", "utf-8")
    log = []
    page.on("console", lambda message: log.append(message.text))

    lab = Lab(page, server, scratch / "lessons")
    player = lab.run_to_first_player()
    player.get_by_role("button", name="Step forward").click()
    expect(player.locator(".transport .readout")).to_have_text("k = 1")
    assert not page.evaluate("window.jupyterapp.commands.hasCommand('deck:start')")
    assert not page.locator(".jp-Dialog, [data-mime-type*='stderr']").count()
    assert any("broken on purpose" in line for line in log) == (fault == "broken")
    lab.close_all()
