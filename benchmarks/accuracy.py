"""Relative errors on the CAREX collection, as a Markdown table.

python -m benchmarks.accuracy FOLDER

FOLDER holds files carex_G_N.npz with the arrays A, B, Q, R and, where there is one, the true solution P.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np

import riccati_lesson as rl

from .solvers import SOLVERS, print_header
from .table import print_row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    if not (files := sorted(parser.parse_args().folder.glob("carex_*.npz"))):
        parser.error("that folder has no files named carex_G_N.npz")
    accurate = dict.fromkeys(SOLVERS, 0)
    print_header("CAREX")
    for path in files:
        data, cells = dict(np.load(path)), []
        for name, solver in SOLVERS.items():
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                try:
                    P = solver(*(data[key] for key in "ABQR"))
                except (ValueError, ArithmeticError):
                    cells.append("refused")
                    continue
            error = np.linalg.norm(P - data["P"]) / np.linalg.norm(data["P"]) if "P" in data else np.nan
            accurate[name] += bool(error <= 1e-14)
            words = "a P" if np.isnan(error) else "< 1e-16" if error < 1e-16 else f"{error:.0e}"
            warned = any(warning.category is rl.AccuracyWarning for warning in caught)
            cells.append(f"{words} w" if warned else words)
        print_row([path.stem.removeprefix("carex_").replace("_", "."), *cells])
    print_row(["within 1e-14", *map(str, accurate.values())])


if __name__ == "__main__":
    main()
