"""Run worked notebooks with this Python's kernel, and send its players what a browser would.

python tools/colab/run_notebooks.py NOTEBOOK...

`try_install.py colab` calls this. As in Colab, the kernel's folder does not hold the notebook.
"""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import nbformat
from bs4 import BeautifulSoup, Tag
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import start_new_kernel

PATIENCE = 600  # seconds
ENDLESS = """
from riccati_lesson.course import grade

def endless(A, B):
    while True:
        pass

grade("bass_gain", endless)
"""

Message = dict[str, Any]


@contextmanager
def kernel() -> Iterator[BlockingKernelClient]:
    with tempfile.TemporaryDirectory() as folder:
        manager, client = start_new_kernel(startup_timeout=PATIENCE, cwd=folder)
        try:
            yield client
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)


def run_cell(client: BlockingKernelClient, code: str, may_fail: bool = False) -> list[Message]:
    messages: list[Message] = []
    reply = client.execute_interactive(code, timeout=PATIENCE, output_hook=messages.append)["content"]
    assert may_fail or reply["status"] == "ok", "\n".join(reply["traceback"])
    return messages


def result(messages: list[Message]) -> str:
    (last,) = (message for message in messages if message["msg_type"] == "execute_result")
    return last["content"]["data"]["text/plain"]


def other_value(control: Tag) -> int | str:
    """What player.js sends once the reader has changed this control."""
    if control.name == "textarea":
        return f"{control.text} "
    if control.name == "select":
        options = control.select("option")
        return next((k for k, option in enumerate(options) if not option.has_attr("selected")), 0)
    if control["type"] == "checkbox":
        return int(not control.has_attr("checked"))
    return min(int(str(control["value"])) + 1, int(str(control["max"])))


def change_controls(client: BlockingKernelClient, comm_id: str, html: str) -> None:
    page = BeautifulSoup(html, "html.parser")
    values = [other_value(control) for control in page.select(".settings :is(input, select, textarea)")]
    request: Message = {"id": "trial", "values": values, "steps": {}, "take": None, "have": []}
    content = {"comm_id": comm_id, "data": {"method": "custom", "content": request}}
    client.shell_channel.send(client.session.msg("comm_msg", content))
    while (message := client.get_iopub_msg(timeout=PATIENCE))["msg_type"] != "comm_msg":
        pass
    (film,) = message["content"]["data"]["content"]["films"]
    assert film["values"] == values
    assert "This setting has no picture" not in film["note"], film["note"]  # the words for a fault of ours
    assert film["frames"] or film["note"]


def run_notebook(client: BlockingKernelClient, path: Path) -> None:
    players = checks = 0
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type != "code":
            continue
        messages = run_cell(client, cell.source, "raises-exception" in cell.metadata.get("tags", []))
        for opened in (message["content"] for message in messages if message["msg_type"] == "comm_open"):
            if html := opened["data"]["state"].get("html"):
                change_controls(client, opened["comm_id"], html)
                players += 1
        if cell.source.startswith("grade("):
            assert ": correct." in result(messages), result(messages)
            checks += 1
        if cell.source == "progress()":
            assert f": {checks} of {checks} correct" in result(messages), result(messages)
    print(f"{path.name}: {players} players answer, and {checks} checks pass.", flush=True)


def main() -> None:
    for path in map(Path, sys.argv[1:]):
        with kernel() as client:
            run_notebook(client, path)
    with kernel() as client:
        assert "still running" in result(run_cell(client, ENDLESS))
    print("An endless loop is stopped.")


if __name__ == "__main__":
    main()
