"""Results as HTML."""

import riccati_lesson as rl
from riccati_lesson.publishing.handouts.prose import clean


def test_matrices_keep_their_brackets_in_a_handout():
    html = clean(rl.solve(rl.examples.double_integrator())._repr_html_())
    P, K = html.select("table table")
    for matrix, rows, entries in (P, "2", ["2", "1", "1", "2"]), (K, "1", ["1", "2"]):
        left, right = matrix.select(f'td[rowspan="{rows}"][style*="solid"]')
        assert "border-right-width:0" in left["style"] and "border-left-width:0" in right["style"]
        assert list(matrix.strings) == entries
