"""Handouts from a lecturer's own notebooks. tests/browser opens those of the course."""

import asyncio
import sys
from functools import partial
from types import SimpleNamespace

import pytest
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from PIL import Image

IMPORTS = "import riccati_lesson as rl\nfrom riccati_lesson.course import show"


def test_a_lecturers_text_and_state_names_stay_text(course):
    Image.new("RGB", (2, 2)).save(course.source / "my plot.png")
    name = "</script><i>{{ x }} $a_$"
    course.write(
        "a",
        "# Größe <x> & co\n\n<script>alert(1)</script>\n\n"
        "$a<b$ <b onclick='f()'>bold</b> ![plot](my%20plot.png)",
        f"{IMPORTS}\nplant = rl.Problem(1, 1, 1, 1, states=[{name!r}], name={name!r})\nplant",
        "show.schur_stages(plant)",
        "import matplotlib.pyplot as plt\nplt.plot([1, 2]);",
    )
    assert course.build() == 0
    page = course.page("a")
    assert (
        page.title.text
        == page.h1.text
        == course.page("index").select_one(".lessons a").text
        == "Größe <x> & co"
    )
    assert "<script>alert(1)</script>" in page.main.text and "$a<b$" in page.main.text
    assert name in page.select_one(".output").text and name in page.select_one(".setting").text
    assert not page.select("main i, [onclick], main script:not([type='application/json'])")
    assert [image["src"][:10] for image in page.select("img[alt]")] == ["data:image"] * 3


def test_answers_appear_only_when_asked_for(course):
    course.write("a", "# A", "x = ...\n### BEGIN SOLUTION\nx = 'sec' + 'ret'\n### END SOLUTION", "print(x)")
    for options in ([], ["--solutions"]):
        assert course.build(*options) == 0
        assert ("secret" in course.page("a").main.text) == bool(options)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("1 / 0", "ZeroDivisionError"),
        (f"{IMPORTS}\nshow.newton_convergence(rl.Problem(1, 0, 1, 1))", "not stabilizable"),
        ("import ipywidgets\nipywidgets.interact(lambda x: 1 / x, x=0);", "ZeroDivisionError"),
        ("import os\nos._exit(1)", "ended the kernel"),
    ],
    ids=["cell", "demo", "own widget", "kernel"],
)
def test_a_failure_names_its_cell_and_leaves_the_earlier_handouts(course, capsys, code, cause):
    course.write("a", "# Old")
    course.build()
    before = {path: path.read_bytes() for path in course.out.iterdir()}
    course.write("a", "# New")
    course.write("b", "# B", "1", code)
    assert course.build() == 1
    message = capsys.readouterr().err
    assert "b.ipynb, cell 3" in message and cause in message
    assert {path: path.read_bytes() for path in course.out.iterdir()} == before


def test_only_a_missing_answer_excuses_a_failure(course, capsys):
    blanked = "def gain(p):\n    ### BEGIN SOLUTION\n    return 2 * p\n    ### END SOLUTION"
    course.write("a", "# A", blanked, "k = gain(3)", "assert k == 6", "print('fi' + 'ne')")
    assert course.build() == 0
    assert len(course.page("a").select(".omitted")) == 2
    assert course.page("a").select_one("pre.output").text == "fine"
    assert "a.ipynb, cell 3" in capsys.readouterr().out
    course.write("a", "# A", blanked, "k = gain(3)", "import absent_module")
    assert course.build() == 1
    assert "cell 4 (it begins: import absent_module) failed: ModuleNotFoundError" in capsys.readouterr().err


def test_a_kernel_that_dies_as_it_starts_is_started_again(course, monkeypatch):
    usual, failures = AsyncKernelManager.format_kernel_cmd, [[sys.executable, "-c", ""]]
    monkeypatch.setattr(
        AsyncKernelManager,
        "format_kernel_cmd",
        lambda *a, **k: failures.pop() if failures else usual(*a, **k),
    )
    course.write("a", "# A", "6 * 7")
    assert course.build() == 0 and not failures
    assert course.page("a").select_one(".output").text == "42"


def test_a_kernel_that_never_starts_gets_a_message(course, capsys):
    course.write("a", "# A", "1")
    (course.source / "ipykernel_launcher.py").write_text("", encoding="utf-8")
    assert course.build() == 1
    assert "a.ipynb: Python's kernel did not start" in capsys.readouterr().err and not course.out.exists()


def test_on_windows_each_kernel_is_driven_by_a_selector_loop(course, monkeypatch):
    loops, used = [], []
    policy = SimpleNamespace(new_event_loop=lambda: loops.append(asyncio.SelectorEventLoop()) or loops[-1])
    monkeypatch.setattr(asyncio, "WindowsSelectorEventLoopPolicy", lambda: policy, raising=False)
    monkeypatch.setattr("jupyter_core.utils.sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))
    client = partial(NotebookClient, on_cell_execute=lambda **_: used.append(asyncio.get_running_loop()))
    monkeypatch.setattr("riccati_lesson.publishing.handouts.execute.NotebookClient", client)
    for name in "ab":
        course.write(name, "# Title", "1 + 1")
    assert course.build() == 0
    assert len(used) == 2 and set(used) == set(loops)
    assert all(loop.is_closed() for loop in loops)
