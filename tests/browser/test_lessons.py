"""Every lesson, run once in JupyterLab: its results, its players and its slides."""

import re

import pytest
from nbval.plugin import IPyNbFile, coalesce_streams
from playwright.sync_api import expect

from riccati_lesson.publishing.editions import bundled_lessons, lesson_files

pytestmark = pytest.mark.xdist_group("lab")
LESSONS = [
    pytest.param(path, id=path.stem, marks=pytest.mark.runs_notebook(path))
    for path in lesson_files(bundled_lessons())
]


def assert_stored_results(notebook, path, session):
    """nbval's verdict on a run that it did not make."""
    stored = IPyNbFile.from_parent(session, path=path).collect()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for count, (test, cell) in enumerate(zip(stored, cells, strict=True), 1):
        errors = [f"{out.ename}: {out.evalue}" for out in cell.outputs if out.output_type == "error"]
        assert not errors or test.options["check_exception"], cell.source
        assert cell.execution_count == count, f"This did not run:\n{cell.source}"
        if test.options["check"]:
            same = test.compare_outputs(coalesce_streams(cell.outputs), coalesce_streams(test.cell.outputs))
            assert same, "\n".join([cell.source, *test.comparison_traceback])


@pytest.mark.parametrize("path", LESSONS)
def test_a_lesson_gives_its_stored_results_and_every_slide_fits(lab, path, request):
    lab.run(path.name)
    notebook = lab.contents()
    assert_stored_results(notebook, path, request.session)
    calls = re.findall(r'"(?:show\.|play\()', path.read_text(encoding="utf-8"))
    expect(lab.page.locator(".riccati-player img")).to_have_count(len(calls))

    slides = list(lab.slides())
    assert not [words for words, overflow in slides if overflow] and not lab.outside
    assert len(slides) == sum(cell.metadata.slideshow.slide_type == "slide" for cell in notebook.cells) >= 5
    assert not lab.page.locator("mjx-merror, [data-mime-type*='stderr']").count()
