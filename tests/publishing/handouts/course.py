"""A lecturer's folder of notebooks, and the pages that are built from it."""

import nbformat
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from riccati_lesson.cli import main

QUESTION = """**Question.** Is $a = -2$ stable?

- **A.** Yes, since $e^{at}$ decays whatever the initial state may be, and so does every solution.
- **B.** No.
- **C.** It depends on $b$.

<details><summary>Answer</summary>

It is A. REVEALED

</details>"""
SELF_CHECK = "<details><summary>Check your answer</summary>\n\nCHECKED with $x^2$.\n\n</details>"
SOLUTION = "<!-- BEGIN SOLUTION -->\nSECRET\n<!-- END SOLUTION -->"


def text(source, slide=None, tag=None):
    return new_markdown_cell(source, metadata=_metadata(slide, tag))


def code(source, slide=None, tag=None):
    return new_code_cell(source, metadata=_metadata(slide, tag))


def _metadata(slide, tag):
    return {"slideshow": {"slide_type": slide or "-"}, "tags": [tag] if tag else []}


class Course:
    def __init__(self, folder):
        self.source, self.out = folder / "source", folder / "polycopiés de cours"
        self.source.mkdir()

    def write(self, name, first, *others):
        """A string stands for Markdown in the first cell, and for code in the others."""
        cells = [text(first) if isinstance(first, str) else first]
        cells += [code(cell) if isinstance(cell, str) else cell for cell in others]
        nbformat.write(new_notebook(cells=cells), self.source / f"{name}.ipynb")

    def build(self, *options):
        return main(["handouts", str(self.out), "--source", str(self.source), *options])

    def html(self, name):
        return (self.out / f"{name}.html").read_text(encoding="utf-8")

    def page(self, name):
        return BeautifulSoup(self.html(name), "html.parser")

    def files(self):
        return sorted(path.name for path in self.out.iterdir())
