"""Every lesson, run in JupyterLab: its players and its slides. nbval compares its results."""

import re

import pytest
from playwright.sync_api import expect

from riccati_lesson.publishing.editions import bundled_lessons, lesson_files

pytestmark = pytest.mark.xdist_group("lab")


@pytest.mark.parametrize("path", lesson_files(bundled_lessons()), ids=lambda path: path.stem)
def test_a_lesson_runs_and_every_slide_fits(lab, path):
    lab.run(path.name)
    notebook = lab.contents()
    for cell in notebook.cells:
        if cell.cell_type == "code" and "raises-exception" not in cell.metadata.get("tags", []):
            assert cell.execution_count and "error" not in [out.output_type for out in cell.outputs], (
                cell.source
            )
    calls = re.findall(r'"(?:show\.|play\()', path.read_text(encoding="utf-8"))
    expect(lab.page.locator(".riccati-player .panel:first-child img[src]")).to_have_count(len(calls))

    slides = list(lab.slides())
    assert not [words for words, overflow in slides if overflow] and not lab.outside
    assert len(slides) == sum(cell.metadata.slideshow.slide_type == "slide" for cell in notebook.cells) >= 5
    assert not lab.page.locator("mjx-merror, [data-mime-type*='stderr']").count()
