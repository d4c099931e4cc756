"""A caption is text, in which `$\\lambda$` is a formula as it is in Matplotlib's labels."""

import re
from functools import lru_cache
from html import escape

from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from .style import plain

_FORMULA = re.compile(r"((?<!\\)\$[^\s$](?:[^$\n]*[^\s$])?\$(?!\d))")  # which "$5 or $6" is not
_EM = 100  # units in a formula's outline
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


def as_html(caption: str) -> str:
    return "".join(_drawn(part) if symbols else escape(part) for part, symbols in _parts(caption))


def as_words(caption: str) -> str:
    """For a screen reader, with a formula's symbols in a row."""
    return "".join(symbols or part for part, symbols in _parts(caption))


def for_matplotlib(caption: str, width: int) -> list[str]:
    """Lines of about `width` characters at most. No formula is broken."""
    lines = []
    for paragraph in caption.splitlines():
        lines.append("")
        length = 0
        for part, symbols in _parts(paragraph):
            for word in [part] if symbols else re.findall(r"\s*\S+|\s+", part):
                size = len(symbols or word)
                if length + size > width and word[0].isspace():
                    lines.append("")
                    length, word = 0, word.lstrip()
                lines[-1] += word if symbols else plain(word)
                length += size
    return lines


def _parts(caption: str) -> list[tuple[str, str]]:
    """Each stretch of the caption, and its symbols if it is a formula that Matplotlib can set."""
    parts = _FORMULA.split(caption)
    return [
        (part, _symbols(part)) if i % 2 else (part.replace(r"\$", "$"), "") for i, part in enumerate(parts)
    ]


@lru_cache(maxsize=256)
def _symbols(formula: str) -> str:
    try:
        glyphs = MathTextParser("path").parse(formula).glyphs
    except ValueError:
        return ""
    return "".join(chr(code) for _font, _size, code, *_place in glyphs)


@lru_cache(maxsize=256)
def _drawn(formula: str) -> str:
    """The formula's outline in the color and size of the text around it."""
    path = TextPath((0, 0), formula, prop=FontProperties(size=_EM))
    outline = "".join(
        _COMMANDS[code] + " ".join(f"{number:.1f}" for number in points)
        for points, code in path.iter_segments()
        if code != Path.CLOSEPOLY
    )
    box = path.get_extents()
    width = box.x1 + max(box.x0, 0)
    size = f"width:{width / _EM:.2f}em;height:{box.height / _EM:.2f}em;vertical-align:{box.y0 / _EM:.2f}em"
    return (
        f'<svg aria-hidden="true" viewBox="0 {-box.y1:.1f} {width:.1f} {box.height:.1f}" style="{size}">'
        f'<path transform="scale(1 -1)" d="{outline}"/></svg>'
        f'<span class="unseen">{escape(_symbols(formula))}</span>'
    )
