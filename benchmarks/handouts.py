"""What the handouts cost: the time to build them, and their sizes.

python -m benchmarks.handouts [CHECKOUT]

With the path of another checkout, its handouts are built too.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .checkouts import checkouts, environment
from .table import print_row


def build(checkout: Path) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "riccati_lesson", "handouts", folder, "--solutions"]
        began = time.perf_counter()
        subprocess.run(
            command, cwd=checkout, env=environment(checkout), check=True, stdout=subprocess.DEVNULL
        )
        seconds = time.perf_counter() - began
        pages = sorted(Path(folder).glob("*.html"))
        sizes = {page.stem: f"{page.stat().st_size / 1e6:.1f} MB" for page in pages}
    return sizes | {"Time to build all, with solutions": f"{seconds:.0f} s"}


def main() -> None:
    results = {name: build(checkout) for name, checkout in checkouts().items()}
    print_row(["Page", *results])
    print_row(["---", *("---:" for _ in results)])
    for page in next(iter(results.values())):
        print_row([page, *(result.get(page, "") for result in results.values())])


if __name__ == "__main__":
    main()
