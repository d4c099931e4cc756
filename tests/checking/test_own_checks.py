"""A lecturer's own checks, from a cell or a module."""

import importlib
import sys
from textwrap import indent

import numpy as np
import pytest

import riccati_lesson as rl
from riccati_lesson.checking import attempt as running
from riccati_lesson.checking import grading, registry
from riccati_lesson.course import Wrong, compare, grade

IMPORTS = "from riccati_lesson.course import Wrong, attempt, compare, exercise\n"


@pytest.fixture(autouse=True)
def _fresh_kernel(monkeypatch):
    monkeypatch.setattr(grading, "_LATEST", {})
    monkeypatch.setattr(registry, "_CHECKS", dict(registry.checks()))
    monkeypatch.setattr(registry, "_MODULES", {})


def check(body, name="mine"):
    return f"{IMPORTS}@exercise\ndef {name}(answer):\n{indent(body, '    ')}\n"


def run_cell(code):
    exec(code, {"__name__": "__main__"})


def endless(_):
    while True:
        pass


def stub(_):
    raise NotImplementedError


def test_a_cell_may_run_again_after_an_edit():
    run_cell(check("return compare(answer, 1)"))
    assert grade("mine", 1) and not grade("mine", 2)
    run_cell(check("return compare(answer, 2)"))
    assert grade("mine", 2) and not grade("mine", 1)


def test_an_edit_of_a_module_counts_at_once(tmp_path, monkeypatch):
    path = tmp_path / "week_checks.py"
    path.write_text(check("return compare(answer, 1)"), encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    importlib.import_module("week_checks")
    del sys.modules["week_checks"]
    assert grade("mine", 1)
    path.write_text(check("return compare(answer, 2)") + check("return 'Yes.'", "more"), encoding="utf-8")
    assert grade("more", 0) and grade("mine", 2) and not grade("mine", 1)
    path.write_text(check("return ("), encoding="utf-8")
    assert grade("mine", 2).status == "not checked" and "week_checks.py" in grade("mine", 2).message
    assert grade("scalar_regulator", [10, 2.5, -3])
    path.write_text(check("return compare(answer, 3)"), encoding="utf-8")
    assert grade("mine", 3)


def test_the_courses_checks_cannot_be_replaced():
    with pytest.raises(rl.RiccatiError, match="another name"):
        run_cell(check("return 'Yes.'", "scalar_regulator"))
    assert not grade("scalar_regulator", [1, 1, 1])


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (
            "return compare(attempt(answer, 1), expected)",
            "NameError: name 'expected' is not defined\nin mine, line 4",
        ),
        ("assert attempt(answer, 1) == 2", "AssertionError"),
        ("return attempt(answer, 1) == 2", "It returned False"),
        ("if attempt(answer, 1) == 2: return 'Yes.'", "It returned None"),
        ("return compare(1, float('nan'))", "finite numbers"),
        ("raise NotImplementedError", "NotImplementedError"),
        ("while True: pass", "It was still running"),
    ],
)
def test_a_fault_in_a_check_is_the_checks(body, words, monkeypatch):
    monkeypatch.setattr(grading, "OWN_CHECK_LIMIT", 0.05 if "while" in body else 60)
    run_cell(check(body))
    result = grade("mine", lambda x: x)
    assert not result and result.status == "not checked"
    assert result.message.startswith("The check itself has a fault") and words in result.message
    assert "not checked" in result._repr_html_()


@pytest.mark.parametrize("call", ["attempt(answer, 1)", "answer(1)"])
def test_a_fault_in_an_answer_is_the_answers(call, monkeypatch):
    run_cell(check(f"return compare({call}, 1)"))
    assert "not yet right. Your code raised ZeroDivisionError" in repr(grade("mine", lambda x: x / 0))
    assert grade("mine", stub).status == "not attempted yet"
    monkeypatch.setattr(
        *((running, "TIME_LIMIT") if "attempt" in call else (grading, "OWN_CHECK_LIMIT")), 0.05
    )
    assert "not yet right. Your function was still running" in repr(grade("mine", endless))


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("[1 2]", np.array([[1, 2]])),
        (np.array([[2.0000001]]), 2),
        ([[1], [2]], [1, 2]),
        (1e-12, 0),
        ([-1 + 2j, -1 - 2j], [-1 + 2j, -1 - 2j]),
        (True, np.True_),
    ],
)
def test_compare_takes_a_value_in_any_form(value, expected):
    assert compare(value, expected, name="K") == "K is right."


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ([[2, 4], [6, 8]], "Twice"),
        ([[-1, -2], [-3, -4]], "wrong sign"),
        ([[1, 3], [2, 4]], "transpose"),
        ([[1, 2], [3, 4.001]], "more digits"),
        ([1, 2], "should be 2 × 2"),
        ([[1, 2], [3, np.nan]], "NaN"),
        (np.eye(2), "not the expected"),
    ],
)
def test_compare_names_the_mistake(value, words):
    with pytest.raises(Wrong, match=words):
        compare(value, [[1, 2], [3, 4]], {"Another shape.": [1, 2, 3], "Twice too large.": [[2, 4], [6, 8]]})
