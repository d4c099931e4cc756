"""The glossary's MATLAB, and every link from one notebook to another."""

import re
import shutil
import subprocess
from urllib.parse import unquote

import numpy as np
import pytest

from riccati_lesson.publishing.editions import bundled_lessons, lesson_files

from .test_teaching import cells

LINK = re.compile(r"\]\((\w+\.ipynb)?(?:#([^)]*))?\)")


def markdown(path):
    return "\n".join(cell.source for cell in cells(path) if cell.cell_type == "markdown")


@pytest.mark.parametrize("path", lesson_files(bundled_lessons()), ids=lambda path: path.stem)
def test_links_lead_to_one_heading(path):
    """JupyterLab names a heading by its text, with hyphens for spaces."""
    links = LINK.findall(markdown(path))
    assert links
    for file, anchor in links:
        headings = re.findall(r"(?m)^#+ (.*)", markdown(path.with_name(file or path.name)))
        names = [heading.replace(" ", "-") for heading in headings]
        assert not anchor or names.count(unquote(anchor)) == 1, f"{file}#{anchor}"


def test_the_matlab_lines_run_in_octave():
    octave = shutil.which("octave-cli")
    if not octave or subprocess.run([octave, "--eval", "pkg load control"], capture_output=True).returncode:
        pytest.skip("Octave with its control package is not installed")
    text = markdown(bundled_lessons() / "glossary.ipynb")
    data, *methods = re.findall(r"```matlab\n(.*?)```", text, re.DOTALL)
    runs = [f"clear\n{data}{method}printf('%.15g ', P)" for method in [*methods, "P = care(A, B, Q, R);\n"]]
    script = "\n".join(["pkg load control", *runs])
    printed = subprocess.run([octave, "--eval", script], capture_output=True, text=True, check=True).stdout
    assert np.allclose(np.array(printed.split(), dtype=float), [6, 2, 2, 3] * 4)
