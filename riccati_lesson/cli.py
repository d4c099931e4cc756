"""The `riccati-lesson` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from .errors import RiccatiError
from .publishing.copies import copy_lessons, default_folder
from .publishing.editions import bundled_lessons
from .publishing.updates.folder import update_lessons


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    options, others = parser.parse_known_args(argv)
    if others and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a Windows pipe cannot encode every folder name
        sys.stdout.reconfigure(errors="backslashreplace", line_buffering=True)
    try:
        _run(options, others)
    except RiccatiError as error:
        print(f"riccati-lesson: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"riccati-lesson: cannot use '{error.filename}': {error.strerror}.", file=sys.stderr)
        return 1
    except ModuleNotFoundError as error:  # as after the installation for Colab
        remedy = "Install the course again with pip, without --no-deps."
        print(
            f"riccati-lesson: this command needs '{error.name}', which is missing. {remedy}", file=sys.stderr
        )
        return 1
    except KeyboardInterrupt:
        print("riccati-lesson: interrupted.", file=sys.stderr)
        return 130
    return 0


def _run(options: argparse.Namespace, jupyter_options: list[str]) -> None:
    if options.command == "summary":
        from .publishing.summary import summarize

        summarize(options.folder)
        return
    folder = options.folder or default_folder(options.solutions)
    if folder.exists() and not folder.is_dir():
        raise RiccatiError(f"'{folder}' is a file. Name a folder, which need not exist yet.")
    # Each command imports only what it needs, because JupyterLab and Matplotlib are slow to load.
    if options.command == "copy":
        copy_lessons(options.source, folder, options.solutions, options.nbgrader)
    elif options.command == "update":
        update_lessons(options.source, folder, options.solutions)
    elif options.command == "lab":
        from .publishing.lab import open_lab

        open_lab(folder, options.solutions, jupyter_options)
    elif options.command == "handouts":
        from .publishing.handouts.build import build_handouts

        build_handouts(options.source, folder, options.solutions, options.lesson, options.form, options.title)
    else:
        from .publishing.figures import write_figures

        write_figures(folder)


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="riccati-lesson", description="Lessons on the Riccati equation.")
    commands = parser.add_subparsers(dest="command", required=True)
    lab, copy, update, handouts, figures, summary = (
        commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        for name, purpose in {
            "lab": "Open your own copy of the lessons in JupyterLab.",
            "copy": "Write a copy of the lessons. Files that are already there are kept.",
            "update": "Bring a copy of the lessons up to date, and keep the work that is in it.",
            "handouts": "Write the lessons as HTML pages that work offline.",
            "figures": "Write the pictures for slides and for the README.",
            "summary": "Say how a class did, from the notebooks under a folder.",
        }.items()
    )
    lab.epilog = "Other options go to JupyterLab. Join each to its value, as in --port=9000."
    for command in (lab, update):
        command.add_argument("folder", metavar="FOLDER", type=_path, nargs="?", help="default: my-lessons")
    for command in (copy, handouts, figures):
        command.add_argument("folder", metavar="FOLDER", type=_path, help="where to write")
    summary.add_argument("folder", metavar="FOLDER", type=_path, help="the students' notebooks")
    for command in (lab, copy, handouts):
        command.add_argument("--solutions", action="store_true", help="include the worked solutions")
    for command in (copy, handouts):
        about = "your own edited lessons: a folder of notebooks, or one notebook"
        command.add_argument("--source", metavar="PATH", type=_path, default=bundled_lessons(), help=about)
    update.add_argument("--solutions", action="store_true", help="add new lessons with their solutions")
    update.add_argument("--source", metavar="PATH", type=_path, help="a lecturer's edited lessons")
    copy.add_argument("--nbgrader", action="store_true", help="write source notebooks for nbgrader")
    about = "build only this lesson, such as 4 or 04_newton. Repeat it for several"
    handouts.add_argument("--lesson", metavar="NAME", action="append", default=[], help=about)
    handouts.set_defaults(form="handout")
    forms = handouts.add_mutually_exclusive_group()
    about = "write slide shows. With --solutions, the key N opens the speaker's notes"
    forms.add_argument("--slides", dest="form", action="store_const", const="slides", help=about)
    about = "write problem sheets. With --solutions, they are the answer key"
    forms.add_argument("--exercises", dest="form", action="store_const", const="exercises", help=about)
    handouts.add_argument("--title", metavar="TEXT", help="the course's name, for the index and each page")
    return parser
