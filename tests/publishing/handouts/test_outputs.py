"""What other libraries display, and what a page cannot show."""

import base64

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output, new_raw_cell

from riccati_lesson.publishing.handouts.cells import cell_html

SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>'


def displayed(data):
    return new_code_cell("", outputs=[new_output("display_data", data)])


@pytest.fixture
def shown(course):
    course.write("a", "# A")

    def shown(cell):
        cell.source = cell.source or "x"
        return BeautifulSoup(str(cell_html(cell, course.source / "a.ipynb", ())), "html.parser")

    return shown


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (
            displayed({"text/html": '<iframe\n src="https://example.org/v?a=1"></iframe>'}),
            "example.org/v?a=1",
        ),
        (displayed({"text/html": '<audio controls><source src="data:,">No sound</audio>'}), "a sound"),
        (displayed({"text/html": '<div id="plot"></div><script>draw()</script>'}), "interactive"),
        (displayed({"text/html": '<img src="absent.png">'}), "absent.png"),
        (displayed({"text/html": "<svg width=5><rect width=5 /></svg>"}), "a drawing"),
        (displayed({"application/vnd.plotly.v1+json": {}}), "plotly"),
        (displayed({"application/javascript": "f()", "text/plain": "<a.Javascript object>"}), "javascript"),
        (new_markdown_cell("![logo](https://example.org/logo.png)"), "example.org/logo.png"),
        (new_markdown_cell('<video src="run.mp4" controls></video>'), "a video"),
        (new_markdown_cell("```mermaid\ngraph LR\n```"), "diagram"),
    ],
)
def test_what_cannot_be_shown_gets_a_note_and_a_line(shown, capsys, cell, words):
    html = shown(cell)
    (note,) = html.select(".omitted")
    assert words in note.text and "<" not in html.text
    assert (
        f"a.ipynb, cell (it begins: {cell.source[:5]}" in (line := capsys.readouterr().out) and words in line
    )


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (displayed({"text/html": "<link rel=stylesheet href=a.css><style>p {}</style>"}), "x"),
        (displayed({"text/html": "<html><body><time>noon</time></body></html>"}), "x noon"),
        (displayed({"application/json": {"a": 1}, "text/plain": "<a.JSON object>"}), 'x { "a": 1 }'),
        (new_code_cell("x", outputs=[new_output("stream", text="10%\r100%\r\ndone")]), "x 100% done"),
        (
            new_markdown_cell("The <video> tag, and `<iframe src=a></iframe>`"),
            "The <video> tag, and <iframe src=a></iframe>",
        ),
        (new_raw_cell("a <b> c"), "a <b> c"),
    ],
)
def test_what_can_be_shown_is(shown, capsys, cell, words):
    assert shown(cell).text.split() == words.split() and not capsys.readouterr().out


@pytest.mark.parametrize("name", ["my%20plot.svg", "my plot.svg"])
@pytest.mark.parametrize("content", [SVG, base64.b64encode(SVG.encode()).decode()])
def test_attachments_as_different_tools_store_them(shown, name, content):
    cell = new_markdown_cell("![](attachment:my%20plot.svg)", attachments={name: {"image/svg+xml": content}})
    assert base64.b64decode(shown(cell).img["src"].partition(",")[2]).decode() == SVG


def test_widgets_and_animations_keep_their_text_and_pictures(course):
    course.write(
        "a",
        "# A",
        "import ipywidgets as w\nlog = w.Output()\n"
        "text = w.VBox([w.HTML('<b>bold</b>'), w.HTMLMath('$x^2$'), w.Label('a < b'), log])\n"
        "speed = w.Dropdown(options=['slow', 'fast'], index=1, description='Speed')\n"
        "w.Accordion([text, speed], titles=['Fold'])",
        "with log:\n    print('later')",
        "import matplotlib.pyplot as plt\nfrom matplotlib.animation import FuncAnimation\n"
        "from IPython.display import HTML\nfig = plt.figure(figsize=(1, 1))\nplt.close()\n"
        "HTML(FuncAnimation(fig, lambda k: None, frames=2).to_jshtml())",
        "w.interact(lambda k: print(2 * k), k=1.5);",
    )
    assert course.build() == 0
    page = course.page("a")
    outputs = [output.text.strip() for output in page.select(".output")]
    assert outputs == ["Fold", "bold", "$x^2$", "a < b", "later", "Speed: fast", "k: 1.5", "3.0"]
    assert base64.b64decode(page.main.img["src"].partition(",")[2], validate=True).startswith(b"\x89PNG")
    assert len(page.select(".omitted")) == 3
