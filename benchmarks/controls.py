"""The processor time from a change of a demo's control until its new picture is ready to send.

python -m benchmarks.controls [CHECKOUT]

With the path of a checkout of bf4b3d3, whose player sent a JPEG for each frame, the two are timed in turns.
"""

import inspect
import json
import statistics
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from riccati_lesson.course import show

from .checkouts import checkouts, environment
from .table import print_row


def start(checkout: Path) -> subprocess.Popen[str]:
    command, pipe = [sys.executable, Path(__file__).with_name("control_changes.py")], subprocess.PIPE
    return subprocess.Popen(
        list(map(str, command)), env=environment(checkout), stdin=pipe, stdout=pipe, text=True
    )


def timed(process: Any, name: str) -> list[float]:
    print(name, file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


def report(name: str, times: list[list[float]]) -> None:
    now, *before = map(statistics.median, times)
    cells = [f"{1e3 * statistics.median(seconds):.0f} ms, {1e3 * max(seconds):.0f} ms" for seconds in times]
    print_row([name, str(len(times[0])), *cells, *(f"{now / median:.2f}" for median in before)])


def main() -> None:
    versions = checkouts()
    heads = ["Changes", *(f"Median and longest, {name}" for name in versions)]
    if len(versions) > 1:
        heads.append("Ratio")
    print_row(["Demo", *heads])
    print_row(["---", *("---:" for _ in heads)])
    totals: list[list[float]] = [[] for _ in versions]
    with ExitStack() as stack:
        processes = [stack.enter_context(start(checkout)) for checkout in versions.values()]
        for name, _ in inspect.getmembers(show, inspect.isfunction):
            times = [timed(process, name) for process in processes]
            if all(times):
                report(name, times)
                totals = [total + seconds for total, seconds in zip(totals, times, strict=True)]
    report("all", totals)


if __name__ == "__main__":
    main()
