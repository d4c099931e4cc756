"""Numbers and references. tests/browser/test_markdown.py compares the formulas with JupyterLab's."""

import pytest
from nbformat.v4 import new_notebook

from riccati_lesson.publishing.handouts.equations import number_equations

from .course import text


def numbered(*cells):
    notebook = new_notebook(cells=list(cells))
    assert not number_equations(notebook)
    return [cell.source for cell in notebook.cells]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\eqref{a_1} $$x\label{a_1}$$ $\ref{a_1}$", r"(1) $$x \tag{1}$$ $\textrm{1}$"),
        (r"\begin{equation}x\end{equation}", r"\begin{equation}x \tag{1}\end{equation}"),
        (r"$$x\tag{1}$$ \\[y\label{b}\\] \eqref{b}", r"$$x\tag{1}$$ \\[y \tag{2}\\] (2)"),
        (r"$$x\tag{CARE}\label{a}$$ \eqref{a}", r"$$x\tag{CARE}$$ (CARE)"),
        (
            r"$$\begin{aligned}x\label{a}\\y\end{aligned}$$",
            r"$$\begin{aligned}x\\y\end{aligned} \tag{1}$$",
        ),
        (
            r"\begin{align}\label{a}\begin{matrix}1\\2\end{matrix}\\y\\z\label{b}\end{align}\eqref{b}",
            r"\begin{align}\begin{matrix}1\\2\end{matrix} \tag{1}\\y\\z \tag{2}\end{align}(2)",
        ),
    ],
)
def test_numbers(source, expected):
    assert numbered(text(source)) == [expected]


@pytest.mark.parametrize(
    "source",
    [
        r"\begin{equation*}x\end{equation*} \begin{equation}x\nonumber\end{equation}",
        r"$$x\tag{3}$$ \begin{equation}y\end{equation}",
        "`\\eqref{a}` @@0@@ \\\\(x\\\\)\n\n```\n$$x\\label{a}$$\n```",
    ],
)
def test_what_is_left_alone(source):
    assert numbered(text(source)) == [source]


def test_private_cells_do_not_shift_the_numbers_that_students_see():
    note, public = numbered(text(r"$$x\label{a}$$", "notes"), text(r"$$y\label{b}$$"))
    assert r"\tag{1}" in public and r"\tag{2}" in note


def test_a_reference_to_nothing_is_reported(course, capsys):
    course.write("a", "# A", text(r"See $\eqref{lost}$."))
    assert course.build() == 0
    assert "a.ipynb, cell 2" in (printed := capsys.readouterr().out) and "label 'lost'" in printed
