"""Which cells a slide show, a problem sheet and a handout have."""

import base64
import re

from riccati_lesson.publishing.editions import parse_notebook
from riccati_lesson.publishing.origin import recorded_origin

from .course import QUESTION, SELF_CHECK, SOLUTION, code, text


def slides(page):
    return [" ".join(slide.get_text(" ").split()) for slide in page.select(".slide .content")]


def test_slide_types_decide(course):
    course.write(
        "a",
        "# One",
        code("x = 6", "skip"),
        text("more", "fragment"),
        text("SECRET", "notes"),
        text("book", "skip"),
        code("7 * x", "slide"),
        text("for the notebook", "slide", "notebook-only"),
        text("Three", "subslide"),
        text("untyped"),
    )
    for options in ([], ["--solutions"]):
        assert course.build("--slides", *options) == 0
        assert slides(course.page("a")) == ["One more", "7 * x 42", "Three untyped"]
        assert ("SECRET" in course.html("a")) == bool(options)
    assert course.page("a").select_one(".slide .speaker-notes[hidden]").text.strip() == "SECRET"


def test_without_slide_types_headings_and_length_decide(course):
    paragraphs = [f"Paragraph {n}, " + "which is long. " * 15 for n in range(12)]
    course.write("a", "# Title\n\n## First\n\nShort.\n\n## Second", text("\n\n".join(paragraphs)))
    course.build("--slides")
    first, second, *others = slides(course.page("a"))
    assert first == "Title First Short." and second.startswith("Second Paragraph 0")
    assert 2 <= len(others) <= 4 and " ".join([second, *others]).count("Paragraph") == 12


def test_a_sheet_has_the_exercises_and_what_is_given_and_its_key_the_answers(course):
    course.write(
        "a",
        "# Lesson\n\nTHEORY",
        text(r"$\newcommand{\tr}{\operatorname{tr}}$ THEORY"),
        text(r"$$\tr P = 1 \label{trace}$$", tag="given"),
        text(QUESTION, tag="question"),
        text(
            "### Exercise 1\n\nUse $\\eqref{trace}$. <details><summary>Hint</summary>HINT</details>",
            tag="exercise",
        ),
        text(SOLUTION),
        text(SELF_CHECK, tag="self-check"),
        text("NOTE", "notes"),
        text("## Further reading\n\nTHEORY"),
    )
    course.write("b", "# No exercise")
    markers = ("THEORY", "REVEALED", "NOTE", "HINT", "SECRET", "CHECKED")
    for options, expected in ([], ["HINT"]), (["--solutions"], ["HINT", "SECRET", "CHECKED"]):
        assert course.build("--exercises", *options) == 0
        page = course.page("a")
        assert [marker for marker in markers if marker in page.main.text] == expected
        assert r"\tr P = 1" in page.main.text and "newcommand" in page.select_one("body > [hidden]").text
    assert not page.select("details:not([open])") and course.files() == ["a.html", "index.html"]
    assert course.build("--exercises", "--lesson", "b") == 1


def test_the_notebook_on_a_sheet_has_no_answer_either(course):
    (course.source / "SECRET.png").write_bytes(b"")
    exercise = text(
        "## Exercise 1\n\n<details><summary>Answer</summary><details>SECRET</details>\n\n"
        "![](SECRET.png) ![](attachment:SECRET.gif)\n\n</details>"
        "<details><summary>Hint</summary>HINT</details>"
    )
    exercise.attachments = {"SECRET.gif": {"image/gif": ""}}
    unclosed = text(SELF_CHECK.removesuffix("</details>"))
    course.write("a", "# A", text(QUESTION, tag="question"), exercise, text(SELF_CHECK), unclosed)
    assert course.build("--exercises") == 0
    link = course.page("a").select_one("a[download='a.ipynb']")
    notebook = parse_notebook(base64.b64decode(link["href"].partition(",")[2]), "a")
    for words in map(str, (notebook, recorded_origin(notebook).given)):
        assert [word for word in ("REVEALED", "SECRET", "CHECKED", "HINT") if word in words] == ["HINT"]
    assert len(notebook.cells) == 3


def test_a_sheet_shows_no_check_and_its_build_names_an_equation_that_it_lacks(course, capsys):
    course.write(
        "a",
        r"$$x = 1 \label{x}$$ $$y = 2 \label{y}$$ $$z = 3 \tag{3}$$",
        text(r"$$w = 4 \tag{4}$$", tag="given"),
        text(r"## Exercise 1: use \eqref{x}, $\eqref{y}$ and (4) to find $f(3)$ (twice)"),
        "from riccati_lesson.course import exercise\n@exercise\ndef mine(answer):\n    return 'EXPECTED'",
    )
    assert course.build("--exercises") == 0
    assert re.findall(r"cites equation (\S+),", capsys.readouterr().out) == ["(1)", "(2)"]
    assert "EXPECTED" not in course.page("a").main.text


def test_several_lessons_can_be_named(course, capsys):
    for name in "abc":
        course.write(name, "# Title")
    assert course.build("--lesson", "a", "--lesson", "d") == 1
    assert "no lesson 'd'" in capsys.readouterr().err
    assert course.build("--lesson", "c", "--lesson", "a") == 0
    assert course.files() == ["a.html", "c.html", "index.html"]


def test_exercises_without_our_tag_make_a_sheet_too(course):
    course.write("a", "# A\n\nTHEORY", text("## Problem 1\n\nProve it."), text(SOLUTION))
    course.write("b", "# Homework\n\nProve it.", text(SOLUTION))
    course.build("--exercises")
    for name in "ab":
        words = course.page(name).main.text
        assert "Prove it." in words and "THEORY" not in words and "SECRET" not in words


def test_a_handout_loses_no_cell_for_its_tag_or_its_call_of_grade(course):
    course.write(
        "a",
        "# A",
        text("KEPT", tag="answer"),
        "from riccati_lesson.course import grade",
        'grade("sign_by_hand", ...)\nprint("ALSO" + " KEPT")',
        '# A check\ngrade(\n    "newton_by_hand", ...\n)',
    )
    course.build()
    words = course.page("a").main.text
    assert words.count("KEPT") == 3 and "newton_by_hand" not in words
