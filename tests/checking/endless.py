"""Endless answers of many shapes: a loop, around a statement, inside a guard."""

import random
import sys
from itertools import product
from textwrap import indent

PRELUDE = """
import contextlib, itertools, logging, statistics, sys, threading, time, warnings
import numpy as np, scipy.integrate, scipy.linalg as la
from IPython.display import display
LOCK, KEPT = threading.Lock(), []
def spin():
    while True:
        try:
            x = 1
        except:
            pass
def fib(n):
    return n if n < 2 else fib(n - 1) + fib(n - 2)
def retry():
    try:
        retry()
    except:
        retry()
"""
STATEMENTS = [
    "pass",
    "M = -M",
    "print(M)",
    "print('k', end='', flush=True)",
    "print(1, file=sys.stderr)",
    "display(M)",
    "logging.warning('again')",
    "warnings.warn('again')",
    "la.inv(M)",
    "statistics.mean([1, 2])",
    "time.sleep(0.001)",
    "import json",
    "spin()",
    "fib(99)",
    "retry()",
    "[0 for _ in itertools.count() if False]",
    "any(False for _ in itertools.count())",
    "scipy.integrate.solve_ivp(lambda t, x: [x[1], -x[0]], (0, 1e12), [1, 0])",
]
LOOPS = [
    "while True: LINE",
    "while M is not None:\n    BLOCK",
    "for k in itertools.count():\n    BLOCK",
    "while True:\n    for k in range(3):\n        BLOCK",
    "while True:\n    try:\n        BLOCK\n    except:\n        pass",
    "while True:\n    try: LINE\n    except BaseException as error: KEPT[:] = [error]",
    "while True:\n    try:\n        BLOCK\n    finally:\n        continue",
    "while True:\n    with contextlib.suppress(BaseException): LINE",
    "while True:\n    BLOCK\n    if M is None: yield M",
]
# These versions of Python compile the turn of some loops as if it were outside the `with` around the loop.
HELD = "threading.Lock()" if (3, 12) <= sys.version_info < (3, 15) else "LOCK, np.printoptions(precision=1)"
GUARDS = [
    "BLOCK",
    f"with {HELD}:\n    BLOCK",
    "try:\n    BLOCK\nexcept:\n    return M",
    "while 1:\n    try:\n        BLOCK\n    except:\n        print('caught')",
    "try:\n    BLOCK\nfinally:\n    while True: pass",
]


def nested(outer, inner):
    lines = [
        indent(inner, line.removesuffix("BLOCK")) if line.endswith("BLOCK") else line.replace("LINE", inner)
        for line in outer.splitlines()
    ]
    return "\n".join(lines)


def answers():
    """The source of each f(M), in an order that is mixed, and the same on every run."""
    sources = [
        nested("def f(M):\n    BLOCK", nested(guard, nested(loop, statement)))
        for guard, loop, statement in product(GUARDS, LOOPS, STATEMENTS)
    ]
    random.Random(0).shuffle(sources)
    return sources
