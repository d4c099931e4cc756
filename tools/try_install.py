"""Install the course outside the clone and try every command, in a folder with spaces and accents.

python tools/try_install.py wheel|git|colab [--python PYTHON] [--lowest] [--all]

`wheel` builds one with the `build` package. `git` installs the last commit from this clone's URL.
`--lowest` pins each dependency to the lowest version that pyproject.toml allows.
`colab` adds the wheel to Colab's versions of the packages, and runs two lessons there, or `--all`.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from urllib.request import ProxyHandler, build_opener
from zipfile import ZipFile

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))
COLAB = ROOT / "tools" / "colab"
COLAB_LESSONS = ("04_newton.ipynb", "09_your_plant.ipynb")  # between them: `play`, `progress` and the form


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    print("+", *command, flush=True)
    subprocess.run(command, cwd=cwd, check=True)


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return [re.sub(r">=([\d.]+).*", r"==\1", requirement) for requirement in project["dependencies"]]


def files_in(folder: Path) -> set[Path]:
    files = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in files if not {"__pycache__", ".ipynb_checkpoints"} & set(path.parts)}


def check_data(environment: Path) -> None:
    """Every Jupyter server of the environment must find the show's extension, and a lecturer the homework."""
    extensions = files_in(ROOT / "riccati_lesson" / "publishing" / "lab_extensions")
    assert extensions and extensions <= files_in(environment / "share" / "jupyter" / "labextensions")
    (homework,) = environment.glob("**/site-packages/riccati_lesson/homework")
    assert files_in(homework) == files_in(ROOT / "homework")


def try_colab(scripts: Path, package: str, work: Path, every_notebook: bool) -> None:
    install: list[str | Path] = [scripts / "python", "-m", "pip", "install", "-q", "--no-compile"]
    run(*install, "-r", COLAB / "requirements.txt")
    run(*install, "--no-deps", package)  # or pip would replace Colab's kernel, server and ipywidgets
    run(scripts / "riccati-lesson", "copy", "lessons", "--solutions", cwd=work)
    notebooks = sorted((work / "lessons").glob("*.ipynb"))
    chosen = [path for path in notebooks if every_notebook or path.name in COLAB_LESSONS]
    run(scripts / "python", COLAB / "run_notebooks.py", *chosen, cwd=work)


def try_commands(scripts: Path, work: Path) -> None:
    from tests.browser.driver import jupyter_server

    lessons = sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb"))
    os.environ["RICCATI_LESSON_DRAFT"] = "1"  # the tests draw the handouts at every setting
    for command in ("copy", "handouts", "figures"):
        run(scripts / "riccati-lesson", command, f"{command} é", cwd=work)
    run(scripts / "riccati-lesson", "handouts", "slides é", "--slides", "--lesson", "0", cwd=work)
    run(scripts / "riccati-lesson", "summary", "copy é", cwd=work)
    with ZipFile(ROOT / "tests" / "copies_format_1.zip") as archive:
        archive.extractall(work / "update é")
    old = work / "update é" / "solutions"
    run(scripts / "riccati-lesson", "update", old, cwd=work)
    assert sorted(path.stem for path in old.glob("*.ipynb")) == lessons
    assert sorted(path.stem for path in (work / "copy é").iterdir()) == lessons
    assert sorted(path.stem for path in (work / "handouts é").iterdir()) == sorted([*lessons, "index"])
    assert {path.name for path in (work / "figures é").iterdir()} == {
        p.name for p in (ROOT / "figures").iterdir()
    }
    with jupyter_server([scripts / "riccati-lesson", "lab"], work) as server:
        with build_opener(ProxyHandler({})).open(
            f"{server['url']}api/contents?token={server['token']}"
        ) as reply:
            assert sorted(Path(file["name"]).stem for file in json.load(reply)["content"]) == lessons
        assert Path(server["root_dir"]).samefile(work / "my-lessons")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", choices=["wheel", "git", "colab"])
    parser.add_argument("--python", default=sys.executable)
    parser.add_argument("--lowest", action="store_true")
    parser.add_argument("--all", action="store_true")
    options = parser.parse_args()
    os.environ.pop("PYTHONPATH", None)  # which could put a clone in the installed package's place
    with tempfile.TemporaryDirectory(prefix="mes leçons ") as scratch:
        work = Path(scratch)
        package = f"git+{ROOT.as_uri()}"
        if options.source != "git":
            run(sys.executable, "-m", "build", "--outdir", work / "dist")
            package = str(next((work / "dist").glob("*.whl")))
        run(options.python, "-m", "venv", work / "env")
        scripts = work / "env" / ("Scripts" if os.name == "nt" else "bin")
        if options.source == "colab":
            try_colab(scripts, package, work, options.all)
        else:
            pins = lowest_versions() if options.lowest else []
            run(scripts / "python", "-m", "pip", "install", "-q", package, *pins)
            check_data(work / "env")
            try_commands(scripts, work)
    print("The installation works.")


if __name__ == "__main__":
    main()
