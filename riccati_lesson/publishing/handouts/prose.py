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
_UNSEEN = re.compile(r"(?is)<style\b.*?</style>|<(?:link|meta)\s[^>]*>")
_EMBEDDED = re.compile(
    r"(?is)<(iframe|video|audio|object|canvas|svg)\b(?:.*?</\1>|\s[^>]*=[^>]*>)|<embed\s[^>]*>"
)
_WEB_ADDRESS = re.compile(r"""\b(?:src|data)\s*=\s*["']?(https?://[^\s"'>]+)""")


def omission(words: str, address: str = "") -> str:
    """A note in place of what a page cannot show. The build prints it too."""
    link = f' <a href="{escape(address)}">{escape(address)}</a>' if address else ""
    return f'<span class="note omitted mathjax_ignore">{escape(words)}{link}</span>'


def _in_place_of(embedded: re.Match[str]) -> str:
    kind = {"video": "a video", "audio": "a sound", "svg": "a drawing"}.get(embedded[1], "embedded content")
    address = _WEB_ADDRESS.search(embedded[0])
    words = f"The notebook has {kind} here, which this page cannot show."
    return omission(words, unescape(address[1]) if address else "")


def clean(html: str, typed: bool = True) -> BeautifulSoup:
    """Harmless markup stays. In what a person `typed`, an unknown tag is text, as in "speed <x>"."""
    html = _EMBEDDED.sub(_in_place_of, _UNSEEN.sub("", html))
    if typed:
        tag = r"<(/?([A-Za-z][^\s/>]*))"
        html = re.sub(tag, lambda found: found[0] if found[2].lower() in _TAGS else f"&lt;{found[1]}", html)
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
    for diagram in soup.select("pre:has(> code.language-mermaid)"):
        diagram.insert_after(BeautifulSoup(omission("The notebook draws this as a diagram."), "html.parser"))
    for heading in soup.select("h1, h2, h3, h4, h5, h6"):
        # As in JupyterLab, so that links carry over.
        heading["id"] = heading.get_text().strip().replace(" ", "-")
    return soup


def embed_images(soup: Tag, folder: Path, attachments: Mapping[str, Mapping[str, str]]) -> None:
    """A page works offline, so a picture must be an attachment or a local file. Any other gets a note."""
    attached = {f"attachment:{unquote(name)}": bundle for name, bundle in attachments.items()}
    for image in soup.select("img:not(figure.riccati-player img, [src^='data:'])"):
        address = str(image.get("src", ""))
        source = unquote(address)
        kind = mimetypes.guess_type(source)[0] or ""
        if bundle := attached.get(source):
            kind, encoded = next(iter(bundle.items()))
            if encoded.lstrip().startswith("<"):  # some tools attach SVG as text
                encoded = base64.b64encode(encoded.encode()).decode("ascii")
        elif address.startswith(("http://", "https://")):
            note = omission(
                "The notebook has a picture from the web here, which this page cannot show.", address
            )
            image.replace_with(BeautifulSoup(note, "html.parser"))
            continue
        elif kind.startswith("image/") and (folder / source).is_file():
            encoded = base64.b64encode((folder / source).read_bytes()).decode("ascii")
        else:
            note = omission(f"The picture '{source}' is missing: it is no attachment, and no image file.")
            image.replace_with(BeautifulSoup(note, "html.parser"))
            continue
        image["src"] = f"data:{kind};base64,{encoded}"
    for image in soup.select("img"):
        image["alt"] = image.get("alt") or "Picture"


def linked_files(soup: Tag) -> list[str]:
    """The local files that links lead to, apart from pages."""
    targets = (urlsplit(str(link["href"])) for link in soup.select("a[href]"))
    paths = (unquote(target.path) for target in targets if not target.scheme and not target.netloc)
    return [path for path in paths if path and not path.endswith(".html")]


def link_pages(soup: Tag, pages: Collection[str]) -> None:
    """Point links between notebooks at their handouts. A link to a lesson without one becomes plain text."""
    for link in soup.select("a[href]"):
        target = urlsplit(str(link["href"]))
        if not target.scheme and target.path.endswith(".ipynb"):
            if (page := f"{Path(unquote(target.path)).stem}.html") in pages:
                link["href"] = target._replace(path=quote(page), query="").geturl()
            else:
                link.unwrap()
