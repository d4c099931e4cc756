"""Open JupyterLab on the reader's own copy of the lessons."""

import os
import re
from contextlib import suppress
from pathlib import Path

from jupyterlab.commands import get_user_settings_dir
from jupyterlab.labapp import LabApp

from .copies import copy_lessons
from .editions import START_PAGE, bundled_lessons
from .updates.folder import announce_update

_SETTINGS = Path(__file__).parent / "lab_settings"  # no news pop-up during a lecture
# pip installs a copy for every server. In a clone that copy goes stale, so `lab` serves the source.
_EXTENSIONS = Path(__file__).parent / "lab_extensions"
# The tests install nbgrader beside the lessons. Its pages are off in page_config.json, and its services here.
_NBGRADER = ("formgrader", "validate_assignment", "assignment_list", "course_list")
# A user's configuration can name another folder under any of these, and it must not win over the lessons'.
_FILE_MANAGERS = ("ContentsManager", "FileContentsManager", "AsyncLargeFileManager")
_DECK_SETTINGS = "@deathbeds/jupyterlab-deck/plugin.jupyterlab-settings"


def open_lab(folder: Path, solutions: bool, options: list[str]) -> None:
    copy_lessons(bundled_lessons(), folder, solutions)
    announce_update(folder)
    _end_last_show()
    print("Starting JupyterLab. To stop it, press Ctrl+C twice in this window.")
    print("If no page opens, or an error page does, open the link below that begins http://127.0.0.1.")
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")  # our kernel, not another one named "python3"
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the lessons' small matrices are slower on more
    LabApp.launch_instance(
        argv=[
            *(f"--{owner}.root_dir={folder.resolve()}" for owner in ("ServerApp", *_FILE_MANAGERS)),
            f"--ServerApp.preferred_dir={folder.resolve()}",
            *(f"--{owner}.preferred_dir=/" for owner in _FILE_MANAGERS),  # relative to the root
            "--ServerApp.ip=127.0.0.1",
            "--ServerApp.allow_root=True",  # in a container there is often no other user
            f"--LabApp.default_url=/lab/tree/{START_PAGE}",
            f"--LabApp.app_settings_dir={_SETTINGS}",
            f"--LabApp.extra_labextensions_path={_EXTENSIONS}",
            *(f"--ServerApp.jpserver_extensions=nbgrader.server_extensions.{n}=False" for n in _NBGRADER),
            *options,
        ]
    )


def _end_last_show() -> None:
    """jupyterlab-deck saves "presenting" as a user setting, and would resume a show that was never ended."""
    file = Path(get_user_settings_dir(), _DECK_SETTINGS)
    with suppress(OSError):
        # The file is JSON with comments, and everything else in it is the user's.
        settings, shows = re.subn(rb'("active"\s*:\s*)true', rb"\1false", file.read_bytes())
        if shows:
            file.write_bytes(settings)
