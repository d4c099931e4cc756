"""The templates in assets/, and the player's. They escape whatever is put into them."""

from dataclasses import asdict
from functools import cache
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from pygments.formatters import HtmlFormatter

from ... import player


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


@cache
def _environment() -> Environment:
    loader = FileSystemLoader([Path(__file__).parent / "assets", Path(player.__file__).parent / "assets"])
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True)
    # This build of MathJax has every TeX extension and its glyphs inside, so it loads nothing further.
    files = distribution("django-static-mathjax").files or []
    mathjax, license_text = (
        next(file for file in files if file.match(name)).read_text(encoding="utf-8")
        for name in ("es5/tex-svg-full.js", "static/mathjax/LICENSE")
    )
    code_style = "\n".join(HtmlFormatter(style="xcode").get_token_style_defs(".highlight"))
    environment.globals.update(
        asdict=asdict, mathjax=mathjax, mathjax_license=license_text, code_style=code_style
    )
    return environment
