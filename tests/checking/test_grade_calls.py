import pytest

from riccati_lesson.checking.grade_calls import graded_names, is_only_checks


@pytest.mark.parametrize(
    ("source", "names", "only_checks"),
    [
        ('grade("a", f)', ["a"], True),
        ("# Run this.\ngrade(\n    'a',  # (the gain)\n    f,\n)\nprogress()", ["a"], True),
        ('grade(answer=f, exercise="b"); course.grade("a", g)\ngrade("b", h)', ["b", "a"], True),
        ("progress()", [], True),
        ("grade(name, f)", [], True),
        ('grade("a", f)\nplt.plot(x)', ["a"], False),
        ('if ready:\n    !ls\n    display(grade("a", f))\ngrade("b", f)', ["a", "b"], False),
        ('%matplotlib inline\nfiles = !ls\nf?\n# grade("b", f)\ngrade("a", f)', ["a"], False),
        ('%time grade("a", f)', ["a"], True),
        ('x = (7\n% 2)\ngrade("a", x)', ["a"], False),
        ('def f(:\n# grade("b", f)\ngrade("a", f)', ["a"], False),
        ('\0grade("a", f)', ["a"], False),
        ('"""grade("a", f)"""\nupgrade("b", f)\nroad.grade("c")', [], False),
        ('# grade("a", f)', [], False),
        ("", [], False),
    ],
)
def test_calls_are_found_by_syntax(source, names, only_checks):
    assert graded_names(source) == names
    assert is_only_checks(source) is only_checks
