"""This checkout, and the one that the command line names for comparison."""

import os
import sys
from pathlib import Path


def checkouts() -> dict[str, Path]:
    found = {"now": Path(__file__).parent.parent}
    for argument in sys.argv[1:2]:
        if not Path(argument, "riccati_lesson").is_dir():
            sys.exit(f"'{argument}' is not a checkout. Make one with: git worktree add FOLDER bf4b3d3")
        found["before"] = Path(argument).resolve()
    return found


def environment(checkout: Path) -> dict[str, str]:
    """For a process, and its kernels, that must import the package from there."""
    return os.environ | {"PYTHONPATH": str(checkout), "OPENBLAS_NUM_THREADS": "1"}
