import pytest

from riccati_lesson.player.captions import as_html, as_words, for_matplotlib


@pytest.mark.parametrize(
    ("caption", "words"),
    [
        (r"$\lambda$ = 1", "λ = 1"),
        ("first\nsecond", "first\nsecond"),
        ("from $5 to $6", "from $5 to $6"),
        (r"\$x\$", "$x$"),
        (r"$\nosuch$", r"$\nosuch$"),
        (r"$\,$", r"$\,$"),
    ],
)
def test_only_a_formula_is_set_as_one(caption, words):
    assert as_words(caption) == words
    assert ("<svg" in as_html(caption)) == ("λ" in words)


def test_text_stays_text():
    assert "<b>" not in as_html("<b> and $a<b>c$")


def test_lines_break_between_words_and_never_in_a_formula():
    assert for_matplotlib("one two $a + b$ costs $5\nend", 9) == ["one two $a + b$", r"costs \$5", "end"]
