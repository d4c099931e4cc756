"""axe-core's checks of accessibility. `npm install` brings it, as .ci/run does."""

import os

import pytest

from ..plants import ROOT

_SCRIPT = ROOT / "node_modules" / "axe-core" / "axe.min.js"
_RUN = """async part => (await axe.run(part)).violations.map(
    ({id, nodes}) => [id, ...nodes.slice(0, 3).map(node => node.html.slice(0, 150) + node.failureSummary)]
)"""


def violations(page, part="html"):
    """The rules that this part of the page breaks, each with a few examples."""
    if not _SCRIPT.is_file():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("axe-core is not installed: run npm install")
    page.evaluate(_SCRIPT.read_text(encoding="utf-8") + "; null")
    return page.evaluate(_RUN, part)
