"""Markdown and foreign HTML, made fit for a page that runs no script of theirs and fetches nothing."""

import base64
import mimetypes
import re
from collections.abc import Collection, Mapping
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

import nh3
from bs4 import BeautifulSoup, Tag
from markdown_it import MarkdownIt
from markdown_it.common.utils import escapeHtml
from mdit_py_plugins.gfm_autolink import gfm_autolink_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import get_lexer_by_name
from pygments.util import ClassNotFound

from ...errors import RiccatiError
from .formulas import lay_out, lift, put_back

_TAGS = (
    {f"h{level}" for level in range(1, 7)}
    | {"p", "br", "hr", "div", "span", "blockquote", "pre", "code", "kbd", "a", "img", "details", "summary"}
    | {"b", "i", "u", "s", "em", "strong", "del", "sub", "sup", "small", "mark", "center"}
    | {"font", "big", "tt", "strike", "ins", "abbr", "cite", "dfn", "q", "samp", "var", "nobr", "wbr"}
    | {"section", "article", "aside", "header", "footer", "address", "fieldset", "legend", "label", "input"}
    | {"ul", "ol", "li", "dl", "dt", "dd", "figure", "figcaption"}
    | {"table", "caption", "colgroup", "col", "thead", "tbody", "tfoot", "tr", "th", "td"}
)
_ATTRIBUTES = {
    "*": {"id", "class", "style", "title", "lang", "dir", "hidden", "align", "valign", "width", "height"}
    | {"bgcolor", "border", "colspan", "rowspan", "span", "start", "reversed", "type", "value"},
    "a": {"href", "name"},
    "img": {"src", "alt"},
    "font": {"color", "face", "size"},
    "details": {"open"},
    "input": {"checked"},
}
_SCHEMES = {"http", "https", "ftp", "mailto", "tel", "data", "attachment"}


def clean(html: str) -> BeautifulSoup:
    """Harmless markup stays. Any other tag, such as <script> or the <x> in "speed <x>", is shown as text."""
    html = re.sub(r"(?is)<style\b.*?</style>", "", html)
    html = re.sub(
        r"<(/?([A-Za-z][^\s/>]*))", lambda tag: tag[0] if tag[2].lower() in _TAGS else f"&lt;{tag[1]}", html
    )
    safe = nh3.clean(
        html,
        tags=_TAGS,
        attributes=_ATTRIBUTES,
        set_tag_attribute_values={"input": {"disabled": ""}},
        url_schemes=_SCHEMES,
        link_rel=None,
    )
    soup = BeautifulSoup(f"<div>{safe}</div>", "html.parser")
    for table in soup.select("table:not(table table)"):
        table.wrap(soup.new_tag("div", attrs={"class": "wide"}))
    return soup


def markdown(source: str) -> BeautifulSoup:
    """GitHub's Markdown as JupyterLab shows it. Formulas pass through untouched, for MathJax to find."""
    text, formulas = lift(source)

    def words(_: Any, tokens: Any, index: int, *__: Any) -> str:
        return lay_out(escapeHtml(tokens[index].content), formulas)

    def code(block: str, language: str, _: str) -> str:
        try:
            lexer = get_lexer_by_name(language, stripnl=False)
        except ClassNotFound:
            return ""
        colored = highlight(unescape(put_back(escape(block), formulas)), lexer, HtmlFormatter(nowrap=True))
        return f'<pre class="highlight"><code>{colored}</code></pre>'.replace("@", "&#64;")

    options = {"tasklists": True, "strikethrough_single_tilde": True, "highlight": code}
    reader = MarkdownIt("commonmark", options).enable(["table", "strikethrough"]).use(gfm_autolink_plugin)
    reader.add_render_rule("text", words)
    soup = clean(put_back(reader.render(text), formulas))
    for heading in soup.select("h1, h2, h3, h4, h5, h6"):
        heading["id"] = heading.get_text().strip().replace(" ", "-")  # as in JupyterLab, so links carry over
    return soup


def embed_images(soup: Tag, folder: Path, attachments: Mapping[str, Mapping[str, str]]) -> None:
    for image in soup.select("img"):
        source = unquote(str(image.get("src", "")))
        image["alt"] = image.get("alt") or "Picture"
        if source.startswith("data:"):
            continue
        if bundle := attachments.get(source.removeprefix("attachment:")):
            kind, encoded = next(iter(bundle.items()))
        elif (kind := mimetypes.guess_type(source)[0] or "").startswith("image/") and (
            folder / source
        ).is_file():
            encoded = base64.b64encode((folder / source).read_bytes()).decode("ascii")
        else:
            raise RiccatiError(
                f"the picture '{source}' is not an attachment or a local image file. A handout works "
                "offline, so save the picture beside the notebook and refer to it by its file name."
            )
        image["src"] = f"data:{kind};base64,{encoded}"


def link_pages(soup: Tag, pages: Collection[str]) -> None:
    """Point links between notebooks at their handouts. A link to a lesson without one becomes plain text."""
    for link in soup.select("a[href]"):
        target = urlsplit(str(link["href"]))
        if not target.scheme and target.path.endswith(".ipynb"):
            if (page := f"{Path(unquote(target.path)).stem}.html") in pages:
                link["href"] = quote(page) + f"#{target.fragment}" * bool(target.fragment)
            else:
                link.unwrap()
