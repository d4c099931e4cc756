"""Every numbered lesson fits a class: a core, short slides, concept questions, and exercises with a level."""

import re
from statistics import median

import nbformat
import pytest

from riccati_lesson.publishing.editions import START_PAGE, bundled_lessons, lesson_files, read_lesson
from riccati_lesson.publishing.handouts.equations import cited_but_absent
from riccati_lesson.publishing.handouts.sheet import remove_answers, sheet_cells

LESSONS = [
    path for path in lesson_files(bundled_lessons()) if path.name[0].isdigit() and path.name != START_PAGE
]
CLASSES = {"11_horizon": 2}  # every other lesson is one class
CORE = "**In class (75 minutes).**"
MEDIAN_WORDS = 45
QUESTION = re.compile(
    r"\*\*Question\.\*\* .+?\n\n(?P<choices>(?:- \*\*[A-Z]\.\*\* [^\n]+\n)+)\n"
    r"<details><summary>Answer</summary>\n\n(?P<answer>.+)</details>\s*",
    re.DOTALL,
)

each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def cells(path, tag=None):
    notebook = nbformat.read(path, as_version=4)
    return [cell for cell in notebook.cells if tag is None or tag in cell.metadata.get("tags", [])]


def slide_type(cell):
    return cell.metadata.get("slideshow", {}).get("slide_type")


def in_show(cell):
    return slide_type(cell) not in ("skip", "notes")


def visible_words(markdown):
    """A formula is one word, a closed fold has only its summary, and a picture has none."""
    text = re.sub(r"<details>\s*<summary>(.*?)</summary>.*?</details>", r"\1", markdown, flags=re.DOTALL)
    text = re.sub(r"\$\$.*?\$\$|\$.*?\$", "formula", text, flags=re.DOTALL)
    text = re.sub(r"<[^>]*>|!\[.*?\]\(.*?\)", " ", text, flags=re.DOTALL)
    return sum(any(letter.isalnum() for letter in word) for word in text.replace("|", " ").split())


def words_by_slide(path):
    counts = []
    for cell in filter(in_show, cells(path)):
        if not counts or slide_type(cell) in ("slide", "subslide"):
            counts.append(0)
        if cell.cell_type == "markdown":
            counts[-1] += visible_words(cell.source)
    return counts


@pytest.mark.parametrize(
    ("markdown", "words"),
    [
        ("## Two words", 2),
        ("> So\n>\n> $$a + b\n= c$$\n\n- and $x < y$, too", 5),
        ("Why?\n\n<details><summary>The answer</summary>\n\nBecause of this.\n\n</details>", 3),
        ("|a|b|\n|:--|--|\n| c | d |", 4),
        ("![A long description](attachment:sketch.svg)", 0),
    ],
)
def test_words_are_counted_as_the_room_sees_them(markdown, words):
    assert visible_words(markdown) == words


@each_lesson
def test_each_class_has_a_core(path):
    cores = [cell for cell in cells(path) if cell.source.startswith(CORE)]
    assert [slide_type(cell) for cell in cores] == ["skip"] * CLASSES.get(path.stem, 1)


@each_lesson
def test_slides_are_short(path):
    counts = words_by_slide(path)
    assert median(counts) <= MEDIAN_WORDS, counts


@each_lesson
def test_a_class_has_two_or_three_concept_questions(path):
    questions = cells(path, "question")
    assert 2 <= len(questions) <= 3 * CLASSES.get(path.stem, 1)
    for cell in questions:
        assert cell.cell_type == "markdown" and in_show(cell), cell.source
        parts = QUESTION.fullmatch(cell.source)
        assert parts, f"Not a question, a list of choices and a folded answer:\n{cell.source}"
        letters = "".join(re.findall(r"^- \*\*(.)", parts["choices"], re.MULTILINE))
        assert letters in ("ABC", "ABCD"), cell.source
        for letter in letters:
            assert re.search(rf"\b{letter}\b", parts["answer"]), f"The answer omits {letter}:\n{cell.source}"


@each_lesson
def test_each_exercise_says_how_hard_it_is(path):
    exercises = cells(path, "exercise")
    assert exercises
    for cell in exercises:
        assert re.match(r"#+ Exercise .*\n+\*(Easy|Medium|Hard)\.\* ", cell.source), cell.source


@each_lesson
def test_a_problem_sheet_has_each_equation_that_it_cites(path):
    notebook = read_lesson(path, solutions=False)
    remove_answers(notebook)
    assert not cited_but_absent(sheet_cells(notebook), notebook)
