"""In a real kernel, a check always ends and leaves the kernel well.

RICCATI_LESSON_ALL_ANSWERS=1 tries every endless answer, which takes some minutes.
"""

import os
import sys
import time

import pytest
from jupyter_client.manager import start_new_kernel

from riccati_lesson.checking.console import MAX_PRINTED

from . import endless

PATIENCE = 120  # seconds, after which the kernel counts as frozen
SETUP = """
import concurrent.futures
import riccati_lesson.checking.attempt as running
running.TIME_LIMIT = 0.03
def verdict(f):
    try:
        return f"returned {running.attempt(f, np.array([[1.0, 2], [3, -4]]))}"
    except running.Wrong as hint:
        return str(hint)
def on_a_thread(f):
    with concurrent.futures.ThreadPoolExecutor() as pool:
        return pool.submit(verdict, f).result()
def state():
    return sys.gettrace(), sys.getprofile(), sys.stdout, sys.stderr, LOCK.locked(), np.get_printoptions()
well = state()
"""


class Kernel:
    def __init__(self, client):
        self.client = client

    def run(self, code):
        """What the cell prints."""
        printed = []
        reply = self.client.execute_interactive(
            code,
            timeout=PATIENCE,
            output_hook=lambda message: printed.append(message["content"].get("text", "")),
            stdin_hook=lambda _: self.client.input("continue"),
        )
        assert reply["content"]["status"] == "ok", (code, reply["content"])
        return "".join(printed)

    def verdict(self, source, runner="verdict"):
        self.run(f"{source}\nsaid = {runner}(f)")
        return self.run("assert state() == well, state()\nprint(said)")

    def debug(self, command, **arguments):
        request = {"type": "request", "seq": 1, "command": command, "arguments": arguments}
        self.client.control_channel.send(self.client.session.msg("debug_request", request))
        return self.client.get_control_msg(timeout=PATIENCE)["content"].get("body")

    def wait_for(self, wanted):
        while not wanted(content := self.client.get_iopub_msg(timeout=PATIENCE)["content"]):
            assert content.get("name") != "stderr", content
        return content


@pytest.fixture
def kernel():
    manager, client = start_new_kernel(startup_timeout=PATIENCE)
    try:
        kernel = Kernel(client)
        kernel.run(endless.PRELUDE + SETUP)
        assert kernel.run("print(sys.version)").strip() == sys.version
        yield kernel
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.mark.parametrize(("runner", "start"), [("verdict", 0), ("on_a_thread", 1)])
def test_every_endless_answer_is_stopped(kernel, runner, start):
    sources = endless.answers()
    for source in sources if os.environ.get("RICCATI_LESSON_ALL_ANSWERS") else sources[start:60:2]:
        said = kernel.verdict(source, runner)
        assert "Does every loop end?" in said or "Does the recursion end?" in said, source


def test_printing_importing_and_asking(kernel):
    printed = kernel.run("def f(M):\n    while True: print('x' * 9999)\nverdict(f)")
    assert MAX_PRINTED < len(printed) < 2 * MAX_PRINTED and "left out" in printed
    assert "every loop end" in kernel.verdict("def f(M):\n    import control\n    while True: pass")
    assert kernel.run("import control\nprint(control.lqr(0, 1, 4, 1)[0])") == "[[2.]]\n"
    kernel.run("running.TIME_LIMIT = 60")
    assert "calls input()" in kernel.verdict("def f(M):\n    return input('Go on?')")
    assert kernel.run("print(input())") == "continue\n"
    assert "returned 1" in kernel.verdict("def f(M):\n    import pdb; pdb.set_trace()\n    return 1")


def test_interrupt_ends_a_check(kernel):
    kernel.run("running.TIME_LIMIT = 600")
    kernel.client.execute(
        "def f(M):\n    print('begun')\n    while True: pass\nverdict(f)", stop_on_error=False
    )
    kernel.wait_for(lambda content: "begun" in content.get("text", ""))
    kernel.client.parent.interrupt_kernel()
    kernel.wait_for(lambda content: content.get("ename") == "KeyboardInterrupt")
    assert "returned 1" in kernel.verdict("def f(M): return 1")


def test_a_pause_at_a_breakpoint_does_not_count(kernel):
    source = "def f(M):\n    x = 1\n    return x"
    kernel.debug("initialize", adapterID="python", pathFormat="path", linesStartAt1=True)
    kernel.debug("attach")
    path = kernel.debug("dumpCell", code=source)["sourcePath"]
    kernel.debug("setBreakpoints", source={"path": path}, breakpoints=[{"line": 3}])
    kernel.debug("configurationDone")
    kernel.run(source)
    kernel.client.execute("running.TIME_LIMIT = 1\nprint(verdict(f))")
    stop = kernel.wait_for(lambda content: content.get("event") == "stopped")
    time.sleep(1.5)  # the reader looks at the variables for longer than the limit
    kernel.debug("continue", threadId=stop["body"]["threadId"])
    assert kernel.wait_for(lambda content: content.get("name") == "stdout")["text"].startswith("returned 1")
    assert "every loop end" in kernel.run("def g(M):\n    while True: pass\nprint(verdict(g))")
