"""Set up the course in this folder and open it. It needs nothing but Python 3.11 or later.

python start.py [--solutions]     open your copy of the lessons in JupyterLab
python start.py test              run the tests
python start.py COMMAND ...       run lab, copy, update, handouts, figures or summary of riccati-lesson
"""

from __future__ import annotations

import hashlib
import os
import re
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
WINDOWS = os.name == "nt"
DEEPEST_FILE = 160  # characters in the longest path inside the environment, one of JupyterLab's
WINDOWS_PATH_LIMIT = 259
COMMANDS = ("lab", "copy", "update", "handouts", "figures", "summary")
ON_ALL_CORES = ("-n", "auto", "--maxprocesses=4", "--dist=loadgroup")


def python() -> str:
    return str(ENVIRONMENT / ("Scripts/python.exe" if WINDOWS else "bin/python"))


def has_pip() -> bool:
    try:
        return subprocess.run([python(), "-m", "pip", "--version"], capture_output=True).returncode == 0
    except OSError:
        return False


def has_its_python() -> bool:
    """Whether the environment still runs the Python 3.x it was made for. A system upgrade can replace it."""
    try:
        record = (ENVIRONMENT / "pyvenv.cfg").read_text(encoding="utf-8", errors="replace")
        today = subprocess.run([python(), "--version"], capture_output=True).stdout.decode(errors="replace")
    except OSError:
        return False
    made_for = re.search(r"(?m)^version\w* *= *(\d+\.\d+)", record)
    return made_for is not None and today.startswith(f"Python {made_for[1]}.")


def require_short_path() -> None:
    """Windows refuses long paths unless they are switched on, and pip would find that out minutes later."""
    probe = ROOT / ("x" * (len(ENVIRONMENT.name) + 1 + DEEPEST_FILE))
    if not WINDOWS or (excess := len(str(probe)) - WINDOWS_PATH_LIMIT) <= 0:
        return
    try:
        probe.touch()
    except OSError:
        sys.exit(
            f"The path of this folder is too long for Windows to install JupyterLab in it:\n{ROOT}\n"
            f"It has {len(str(ROOT))} characters, and {len(str(ROOT)) - excess} is the most that fits. "
            "Move the folder, say to C:\\riccati, or switch on long paths in Windows (LongPathsEnabled)."
        )
    probe.unlink()


def install(purpose: str) -> None:
    """Make the environment ready for "lessons" or "tests". Once it is, this needs no network and no time."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp, unfinished = ENVIRONMENT / f"ready-for-{purpose}", ENVIRONMENT / "install-unfinished"
    usable = has_its_python()
    if usable and stamp.is_file() and stamp.read_text(encoding="utf-8") == wanted:
        return
    require_short_path()

    # pip takes a half-written package for a whole one, so after an interruption only a fresh start is safe.
    if unfinished.exists() or not usable or not has_pip():
        print(f"[1/2] Making a Python environment in {ENVIRONMENT}", flush=True)
        try:
            venv.create(ENVIRONMENT, clear=True, symlinks=not WINDOWS, with_pip=True)
        except (OSError, subprocess.CalledProcessError, SystemExit) as error:
            sys.exit(
                f"That failed: {error}\nIs the folder writable? Debian and Ubuntu also need python3-venv."
            )
    print("[2/2] Installing the packages. The first time, this takes a few minutes.", flush=True)
    unfinished.touch()
    target = ".[test]" if purpose == "tests" else "."
    if subprocess.call(
        [python(), "-m", "pip", "install", "--disable-pip-version-check", "-e", target], cwd=ROOT
    ):
        sys.exit("The install failed, for the reason above. Check the network, then run this command again.")
    for ready in {stamp, ENVIRONMENT / "ready-for-lessons"}:
        ready.write_text(wanted, encoding="utf-8")
    unfinished.unlink()


def hand_over(arguments: list[str]) -> None:
    """Run the environment's Python in our place, so that Ctrl+C reaches it alone."""
    os.environ["PATH"] = os.pathsep.join([str(Path(python()).parent), os.environ.get("PATH", "")])
    if not WINDOWS:
        os.execv(python(), [python(), *arguments])
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call([python(), *arguments]))


def main(arguments: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if arguments[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return
    command, *rest = arguments if arguments and not arguments[0].startswith("-") else ["lab", *arguments]
    if command not in ("test", *COMMANDS):
        sys.exit(f"There is no command '{command}'.\n\n{__doc__}")
    try:
        install("tests" if command == "test" else "lessons")
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run the same command again to finish the install.")
    if command == "test":
        os.chdir(ROOT)
    program = ["pytest", *ON_ALL_CORES] if command == "test" else ["riccati_lesson", command]
    hand_over(["-m", *program, *rest])


if __name__ == "__main__":
    main(sys.argv[1:])
