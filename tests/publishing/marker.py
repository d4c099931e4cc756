"""nbgrader's command, as a lecturer runs it."""

import subprocess
import sys


def run_nbgrader(course, *arguments):
    command = [sys.executable, "-m", "nbgrader", *arguments]
    result = subprocess.run(command, cwd=course, capture_output=True, encoding="utf-8", errors="replace")
    assert result.returncode == 0, result.stderr
