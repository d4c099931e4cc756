"""start.py's bookkeeping, with a stand-in for pip. .ci/run makes the real install."""

import platform
import shutil
import venv
from importlib.metadata import distribution
from pathlib import Path

import pytest

import start


@pytest.fixture
def events(tmp_path, monkeypatch):
    shutil.copy(start.ROOT / "pyproject.toml", tmp_path)
    log = []

    def create(folder, **_):
        shutil.rmtree(folder, ignore_errors=True)
        Path(start.python()).parent.mkdir(parents=True)
        Path(start.python()).touch()
        log.append("create")

    monkeypatch.setattr(start, "ROOT", tmp_path)
    monkeypatch.setattr(start, "ENVIRONMENT", tmp_path / ".venv")
    monkeypatch.setattr(start, "has_pip", lambda: Path(start.python()).exists())
    monkeypatch.setattr(start, "has_its_python", start.has_pip)
    monkeypatch.setattr(start, "hand_over", lambda arguments: log.append(" ".join(arguments[1:])))
    monkeypatch.setattr(start.venv, "create", create)
    monkeypatch.setattr(start.subprocess, "call", lambda command, **_: log.append(command[-1]))
    monkeypatch.chdir(tmp_path)
    return log


def test_it_installs_once_and_again_only_when_the_requirements_change(events):
    for arguments in ([], ["--solutions"], ["test"], ["test", "-x"], ["copy", "here"]):
        start.main(arguments)
    (start.ROOT / "pyproject.toml").write_bytes(b"changed")
    start.main([])
    pytest_call = "pytest -n auto --maxprocesses=4 --dist=loadgroup"
    assert events == [
        *("create", ".", "riccati_lesson lab", "riccati_lesson lab --solutions"),
        *(".[test]", pytest_call, f"{pytest_call} -x", "riccati_lesson copy here"),
        *(".", "riccati_lesson lab"),
    ]


def interrupt(*_, **__):
    raise KeyboardInterrupt


@pytest.mark.parametrize("pip", [interrupt, lambda *_, **__: 1])
def test_an_unfinished_install_starts_afresh(events, pip):
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit, match="again"):
        patch.setattr(start.subprocess, "call", pip)
        start.main([])
    start.main([])
    assert events == ["create", "create", ".", "riccati_lesson lab"]


def test_a_replaced_python_is_noticed(tmp_path, monkeypatch):
    monkeypatch.setattr(start, "ENVIRONMENT", tmp_path)
    assert not start.has_its_python()
    venv.create(tmp_path, symlinks=not start.WINDOWS)
    assert start.has_its_python()

    record = tmp_path / "pyvenv.cfg"
    text = record.read_text(encoding="utf-8")
    major, minor, _ = platform.python_version_tuple()
    for made_for, usable in {f"{major}.{int(minor) - 1}.0": False, f"{major}.{minor}.99": True}.items():
        record.write_text(text.replace(f"= {platform.python_version()}", f"= {made_for}"), encoding="utf-8")
        assert start.has_its_python() == usable
    Path(start.python()).unlink()
    assert not start.has_its_python()


def test_an_environment_whose_python_was_replaced_is_made_again(events, monkeypatch):
    start.main([])
    monkeypatch.setattr(start, "has_its_python", lambda: False)
    start.main([])
    assert events == ["create", ".", "riccati_lesson lab"] * 2


@pytest.mark.parametrize("excess, long_paths", [(0, False), (1, False), (1, True)])
def test_a_path_too_long_for_windows_is_named_before_the_install(events, monkeypatch, excess, long_paths):
    limit = len(str(start.ENVIRONMENT / ("x" * start.DEEPEST_FILE))) - excess
    touch = Path.touch

    def touch_on_windows(path):
        if len(str(path)) > limit and not long_paths:
            raise FileNotFoundError
        touch(path)

    if long_paths and start.WINDOWS:
        pytest.skip("this Windows may have long paths switched off")
    monkeypatch.setattr(start, "WINDOWS", True)
    monkeypatch.setattr(start, "WINDOWS_PATH_LIMIT", limit)
    monkeypatch.setattr(Path, "touch", touch_on_windows)
    if excess and not long_paths:
        with pytest.raises(SystemExit, match=f"(?s)too long.* {len(str(start.ROOT)) - 1} is the most"):
            start.main([])
        assert not events
    else:
        start.main([])
        assert events == ["create", ".", "riccati_lesson lab"]
    assert not list(start.ROOT.glob("xxx*"))


def test_the_allowance_covers_the_deepest_file_of_jupyterlab():
    deepest = max(len(str(file)) for file in distribution("jupyterlab").files)
    assert len("Lib/site-packages/") + deepest <= start.DEEPEST_FILE


def test_an_unknown_command_installs_nothing(events):
    with pytest.raises(SystemExit, match="no command 'tset'"):
        start.main(["tset"])
    assert not events
