"""The rules of the repository as a whole."""

import ast
import doctest
import importlib.util
import re
import subprocess
import sys
import tomllib

import pytest
import yaml

from riccati_lesson.cli import main
from riccati_lesson.player.saving import content

from .plants import ROOT

LAYERS = [
    "errors",
    "arrays",
    "threads",
    "tracebacks",
    "reading",
    "equation",
    "assumptions",
    "methods",
    "solver",
    "examples",
    "__init__",
    "player",
    "checking",
    "lessons",
    "course",
    "publishing",
    "cli",
    "__main__",
]


def imported_layers(path):
    """The parts of the package that a module imports, in whichever form."""
    package = ".".join(path.relative_to(ROOT).parent.parts)
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            continue
        for top, layer, *_ in (f"{name}.".split(".") for name in names):
            if top == "riccati_lesson":
                yield layer if layer in LAYERS else "__init__"


def test_imports_run_one_way():
    for path in (ROOT / "riccati_lesson").rglob("*.py"):
        own = path.relative_to(ROOT).parts[1].removesuffix(".py")
        for layer in imported_layers(path):
            assert LAYERS.index(layer) <= LAYERS.index(own), f"{path} imports {layer}"


def test_importing_the_package_loads_no_drawing_or_notebook_library():
    code = "import sys, riccati_lesson; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"matplotlib", "ipywidgets", "IPython", "PIL", "nbformat"} & set(loaded.split())


def test_environment_yml_is_in_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    python = "python" + project["requires-python"].replace(">=", "=")  # the only form that Binder reads
    expected = [python, "pip", "-e .", *project["dependencies"]]
    assert sorted(conda + pip["pip"]) == sorted(expected)


@pytest.mark.parametrize("page", ["README.md", "docs/reference.md"])
def test_the_examples_in_the_docs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text(encoding="utf-8").replace("```", "")
    test = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert result.attempted and not result.failed


@pytest.mark.parametrize("page", ["docs/lecturers.md", "docs/reference.md"])
def test_the_examples_of_play_in_the_docs(page, monkeypatch):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    (code,) = (block for block in blocks if "\nplay(" in block)
    shown, names = [], {}
    monkeypatch.setattr(importlib.import_module("riccati_lesson.player.play"), "display", shown.append)
    exec(code, names)
    film = shown[0].film()
    assert len(film) == len(names["steps"] if "steps" in names else names["run"](1)) > 3
    assert content(film, "svg", 0) != content(film, "svg", -1)


def test_figures_are_complete_and_repeatable(tmp_path):
    runs = []
    for folder in (tmp_path / "first", tmp_path / "second"):
        assert main(["figures", str(folder)]) == 0
        runs.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert runs[0] == runs[1]
    assert set(runs[0]) == {path.name for path in (ROOT / "figures").glob("[!.]*")}
    assert not any(b"<image" in content for name, content in runs[0].items() if name.endswith(".svg"))


def test_a_command_names_the_library_that_it_lacks(tmp_path, monkeypatch, capsys):
    monkeypatch.delitem(sys.modules, "riccati_lesson.publishing.lab", raising=False)
    monkeypatch.setitem(sys.modules, "jupyterlab.commands", None)
    assert main(["lab", str(tmp_path)]) == 1
    assert "needs 'jupyterlab.commands'" in capsys.readouterr().err
