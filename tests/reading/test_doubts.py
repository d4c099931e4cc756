"""Text that can be read in two ways is settled by the other matrices, or else read with a warning."""

import json
import warnings

import numpy as np
import pytest

import riccati_lesson as rl

from ..plants import shared

TYPED = {"A": "[0 1; -2.5 -3]", "B": "[0; 1]", "Q": "eye(2)", "R": "1"}
LONG = np.arange(1, 13) / 9


@pytest.mark.parametrize(
    ("given", "name", "matrix"),
    [
        ({"A": "-0,5\t1\n-2\t-3", "B": "0,5\n1,5"}, "B", [[0.5], [1.5]]),
        ({"A": "0;1\r\n-2,5;-3\r\n", "B": "Input\r\n0,5\r\n-1,5\r\n"}, "B", [[0.5], [-1.5]]),
        ({"Q": '"1,5","0"\n"0","1"', "B": "0,5\n1,5"}, "B", [[0.5], [1.5]]),
        ({"B": "0\n1,5"}, "B", [[0], [1.5]]),
        ({"R": "0,5"}, "R", [[0.5]]),
        ({"B": "0,5\n1,5", "R": "eye(2)"}, "B", [[0, 5], [1, 5]]),
        ({"B": "0,5\n1,5", "cross": [0, 0]}, "B", [[0.5], [1.5]]),
        ({"A": "0,1\n-2,-3", "B": "0,5\n1,5"}, "B", [[0, 5], [1, 5]]),
        ({"Q": "1,0\n0,1"}, "Q", [[1, 0], [0, 1]]),
        ({"B": "[0,5\n1,5]"}, "B", [[0, 5], [1, 5]]),
        ({"B": "   u  v\n0  0.0  2.0\n1  1.0  3.0", "R": "eye(2)"}, "B", [[0, 2], [1, 3]]),
        ({"B": "u\tv\n1\t0\n2\t1", "R": "eye(2)"}, "B", [[1, 0], [2, 1]]),
        ({"B": "\tu\tv\nx1\t0\t5\nx2\t1\t5"}, "B", [[0, 5], [1, 5]]),
        ({"B": "0 5\n1 5"}, "B", [[0, 5], [1, 5]]),
        ({"A": "x1\tx2\n0\t1\n1\t0"}, "A", [[0, 1], [1, 0]]),
        ({"B": "[[0,1] [2,3] [4,5]]"}, "B", [[0, 2, 4], [1, 3, 5]]),
        ({"Q": "[[2,1] [1,2]]"}, "Q", [[2, 1], [1, 2]]),
        ({"A": "[[0 1] [-2 -3]]"}, "A", [[0, 1], [-2, -3]]),
        ({"A": "Table 10\n\n0\t1\n-2\t-3"}, "A", [[0, 1], [-2, -3]]),
    ],
)
def test_a_doubt_that_is_settled_needs_no_warning(given, name, matrix):
    assert getattr(rl.Problem(**TYPED | given), name).tolist() == matrix


@pytest.mark.parametrize(
    ("name", "text", "said", "matrix"),
    [
        ("B", "0,5\n2,5", "2 × 2: its commas part two columns", [[0, 5], [2, 5]]),
        ("B", "0,5;\n2,5;\n", "its commas part two columns", [[0, 5], [2, 5]]),
        ("B", "1,500\n2,500", "its commas part two columns", [[1, 500], [2, 500]]),
        ("B", "    gain\n0   0.5\n1   2.0", "first column is data", [[0, 0.5], [1, 2]]),
        ("B", ",u\n0,0.5\n1,2.0\n", "first column is data", [[0, 0.5], [1, 2]]),
        ("B", "no.;u\n1;0,5\n2;2", "first column is data", [[1, 0.5], [2, 2]]),
        ("A", "[[0,-2] [1,-3]]", "inner brackets are rows", [[0, -2], [1, -3]]),
        ("A", "A x100\n0\t1\n-2\t-3", "without its title 'A x100'", [[0, 1], [-2, -3]]),
        ("A", "In thousands\nA = [0 1; -2 -3]", "without its title", [[0, 1], [-2, -3]]),
    ],
)
def test_a_doubt_that_stays_is_told_once_at_the_callers_line(name, text, said, matrix):
    with pytest.warns(rl.AccuracyWarning, match=said) as caught:
        problem = rl.Problem(**TYPED | {name: text})
    assert getattr(problem, name).tolist() == matrix
    assert [warning.filename for warning in caught] == [__file__]


def test_a_thousands_separator_is_never_taken_for_a_decimal_comma():
    for text in ("1,000", "1,500"):
        with pytest.raises(rl.RiccatiError):
            rl.Problem(**TYPED | {"R": text})


@pytest.mark.parametrize("n", [7, 12])
@pytest.mark.parametrize("printed", [str, repr])
def test_a_wrapped_vector(n, printed):
    problem = rl.Problem(-np.eye(n), printed(LONG[:n]), f"np.diag({printed(LONG[:n])})", 1)
    assert np.allclose(problem.B[:, 0], LONG[:n]) and np.allclose(problem.Q, np.diag(LONG[:n]))


def test_the_collected_misreads():
    for case in json.loads(shared("cases/misreads.json").read_text(encoding="utf-8")):
        n = len(case["matrix"])
        data = {"A": case.get("A", -np.eye(n)), "B": np.ones(n), "Q": np.eye(n), "R": 1}
        with warnings.catch_warnings(action="error"):
            try:
                found = getattr(rl.Problem(**data | {case["name"]: case["text"]}), case["name"])
            except (rl.RiccatiError, rl.AccuracyWarning) as told:
                assert case["may_refuse_or_warn"] and case.get("cause", "") in str(told)
            else:
                assert np.allclose(found, case["matrix"], rtol=1e-15, atol=0)
