"""A folder of pages over several builds, and its index."""

import base64
import shutil
from io import BytesIO
from zipfile import ZipFile

import nbformat

from riccati_lesson.cli import main
from riccati_lesson.publishing.editions import START_PAGE, bundled_lessons, read_lesson
from riccati_lesson.publishing.handouts.entries import Entry, describe

from .course import SOLUTION, text


def test_one_lesson_alone_keeps_its_place_among_the_others(course):
    course.write("01_a", "# A\n[next](02_b.ipynb)")
    course.write("02_b", "# B")
    course.build("--lesson", "1")
    assert not course.page("01_a").select("a[href*='02_b']") and not (course.out / "02_b.html").exists()
    course.build("--lesson", "02_b")
    assert course.page("02_b").select_one("[rel=prev]")["href"] == "01_a.html"
    assert [link.text for link in course.page("index").select(".lessons a")] == ["A", "B"]
    assert course.build("--lesson", "3") == 1


def test_a_course_sites_own_index_is_not_replaced(course, capsys):
    course.write("a", "# A")
    course.out.mkdir()
    (course.out / "index.html").write_bytes(b"mine")
    assert course.build() == 1 and "not a handout" in capsys.readouterr().err
    assert (course.out / "index.html").read_bytes() == b"mine"


def test_neighbors_and_the_courses_title_follow_a_build_of_one_lesson(course):
    for name in ("01_a", "02_b", "03_c"):
        course.write(name, f"# {name}")
    course.build("--title", "Old course")
    course.write("02_b", r"# New \\1 & better")
    course.build("--lesson", "2", "--title", "ME 233 <fall>")
    course.build("--lesson", "2")
    assert r"New \1 & better" in course.page("01_a").select_one("[rel=next]").text
    assert r"New \1 & better" in course.page("03_c").select_one("[rel=prev]").text
    assert course.page("01_a").select_one(".series a").text == course.page("index").h1.text == "ME 233 <fall>"


def test_a_page_goes_with_its_notebook(course, capsys):
    for name in "abc":
        course.write(name, f"# {name}", text(SOLUTION))
    course.build("--solutions")
    (course.out / "mine.html").write_bytes(b"mine")
    (course.source / "a.ipynb").rename(course.source / "d.ipynb")
    course.build("--lesson", "d")
    assert course.files() == ["b.html", "c.html", "d.html", "index.html", "mine.html"]
    printed = capsys.readouterr().out
    assert "gone: a.html" in printed and "have solutions: b.html, c.html" in printed
    assert not course.page("b").select("[rel=prev]")
    (course.source / "b.ipynb").unlink()
    course.build()
    assert not [file for file in course.out.iterdir() if b"SECRET" in file.read_bytes()]


def test_pages_from_another_source_stay_and_those_of_the_first_release_do_not(course, tmp_path, capsys):
    course.write("a", "# A")
    shutil.copy(course.source / "a.ipynb", tmp_path / "homework.ipynb")
    assert main(["handouts", str(course.out), "--source", str(tmp_path / "homework.ipynb")]) == 0
    old = '<meta name="generator" content="riccati-lesson"><title>Old</title><style></style>'
    (course.out / "old.html").write_text(old, encoding="utf-8")
    course.build("--lesson", "a")
    assert [link.text for link in course.page("index").select(".lessons a")] == ["A", "A", "Old"]
    course.build()
    assert course.files() == ["a.html", "homework.html", "index.html"]
    assert "another source: homework.html\n" in capsys.readouterr().out


def test_the_index_leads_to_the_lecture_first_and_marks_the_routes(course):
    course.write("00_start", "# Start\n\n| Classes | Lessons |\n|--|--|\n| Two | 1, 10 |\n| Three | 1 to 3 |")
    for name in ("01_a", "02_b", "10_c", "glossary", "homework"):
        course.write(name, f"# {name}")
    course.write("lecture", "# Lecture", "import matplotlib.pyplot as plt\nplt.plot([1, 2]);")
    course.build()
    rows = course.page("index").select(".lessons li")
    assert [(row.a.text, [route.text for route in row.select(".route")]) for row in rows] == [
        ("Lecture", []),
        ("Start", []),
        ("01_a", ["Two classes", "Three classes"]),
        ("02_b", ["Three classes"]),
        ("10_c", ["Two classes"]),
        ("homework", []),
        ("glossary", []),
    ]
    assert rows[0].img["src"].startswith("data:image/png")


def test_the_routes_of_our_start_page_are_understood():
    path = bundled_lessons() / START_PAGE
    routes = describe(path, read_lesson(path, solutions=False)).routes
    assert [n for n in range(13) if Entry(f"{n:02}.html", "").is_on_route(routes["Three classes"])] == [
        1,
        2,
        9,
    ]


def test_every_form_offers_the_student_notebook(course):
    course.write("a b", "# A", text("### Exercise 1"), text(SOLUTION), text("SECRET", "notes"))
    for options in ([], ["--slides"], ["--exercises"]):
        course.build("--solutions", *options)
        link = course.page("a b").select_one("a[download='a b.ipynb']")
        content = base64.b64decode(link["href"].partition(",")[2]).decode()
        assert nbformat.reads(content, 4).cells[1].source == "### Exercise 1" and "SECRET" not in content


def test_the_download_brings_the_files_that_the_notebook_uses(course):
    (course.source / "plant.py").write_text("a = 1", encoding="utf-8")
    (course.source / "marks.csv").write_text("SECRET", encoding="utf-8")
    course.write("a", "# A", "import plant")
    course.build()
    link = course.page("a").select_one("a[download='a.zip']")
    assert ZipFile(BytesIO(base64.b64decode(link["href"].partition(",")[2]))).namelist() == [
        "a.ipynb",
        "plant.py",
    ]
