"""A lecturer's Markdown in JupyterLab and in its handout, side by side."""

import shutil

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from riccati_lesson.cli import main

from ..publishing.handouts.course import Course, text
from .driver import open_handout

pytestmark = pytest.mark.xdist_group("lab")

WITHOUT_FORMULAS = [
    "# My notes\n\nSee [the proof](#A-proof,-in-short), [the top](#My-notes) and [this](#spot).",
    "It costs \\\\$5 or \\\\$6.\n\nA lone $ sign\n\nand *another* $.",
    "`$HOME` and `$PATH`\n\n```python\nprice = '$a_1$' + r'\\begin{x} < \\end{x}'\n```\n\n    $b$ & <c>",
    '<a id="spot"></a><font color="green">Green</font>, <tt>typed</tt>, <span style="color: red">red</span>',
    '<div align="center">Middle</div>\n\n<style>p { color: red }</style>\n\n<!-- unseen $x$ -->',
    "Go to https://example.org/a_b_c?x=1, (www.example.org) or me@example.org, but not scipy.io or setup.py.",
]
BROKEN_LINES = r"$$\dot x = Ax + Bu \\ y = Cx$$ and $$a = 1 \newline b = 2 \\[2ex] c = 3 \\ $$"
CELLS = [
    *WITHOUT_FORMULAS,
    "| size | of |\n|:-:|--:|\n| $\\|K\\|_F$ | gain |\n| $|s| < 1$ | $$\\frac{a}{b}$$ |",
    "With \\begin{pmatrix} a_1 & b_* \\\\ c_1 & d_* \\end{pmatrix} in a line.",
    "\\begin{align*}\nx &= y \\\\\n- z &= w\n\\end{align*}",
    "\\begin{equation} H = \\begin{bmatrix} A_1 & -S_1 \\\\ * & * \\end{bmatrix} \\end{equation}",
    "1. First\n   $$\n   a_1\n   * b_1\n   $$\n2. then **$c$**, [a link on $d$](https://example.org)",
    "> **Theorem.** If $A$ is stable, then\n> $$P = \\int_0^\\infty e^{A^*t} Q e^{At} dt$$\n> solves it.",
    "Größe &amp; 5 &lt; 6, $50\\%$, $\\{x : x_1 < y_1\\}$, ${}_1F_1$, $x'$ and $y'$,<br>at ~5 or ~6 s.",
    "Hence\n$$\nX\n=\nY\n+ Z\n- W\n$$\nand so on. $$u = -Kx \\tag{3}$$",
    "Both \\\\(U^*TU^*\\\\) and \\\\[a_1 + b_1\\\\] work, but \\(x\\) is text, as is @@0@@.",
    "Spaces $ a_1 * b_1 * c $, neighbors $a$$b$, the 2$n$th, *in $x^*$ italics*, and $\\text{if $y$}$.",
    "$\\newcommand{\\tr}{\\operatorname{tr}}$ Then $\\tr P$, $\\boldsymbol{x}$ and $\\color{blue}{y}$.",
    '<div class="alert alert-block alert-warning">\n<b>Careful.</b> If $p<q$ and $r>s$, stop.\n</div>',
    '<div class="alert alert-success">\n\n**Good:** $a_1$\n\n</div>',
    "<details open><summary>Hint on $K$</summary>\n\nTry\n$$K = 0$$\n\n</details>",
    "- [x] done $a$\n- [ ] ~~struck~~ and ~this~\n\n3. three\n   - inner  \n     broken\n\n> quoted $q$",
    BROKEN_LINES,
    r"\begin{equation*} a \\ \begin{matrix} 1 & 2 \end{matrix} \end{equation*} $$p \\ q \tag{4}$$",
    r"$$\boxed{a \\ b}$$ $$\def\next{\\} c \next d$$ $$\left[ e \\ f \right]$$ $$\mathbf{g \\ h}$$",
    r"In a line, $a \\ b$ breaks too. $$\begin{split} a &= b \\ &= c \end{split}$$",
    r"\begin{gather} a \\ b \end{gather} \begin{eqnarray} a &=& b \\ c &=& d \end{eqnarray}",
    r"$$f = \begin{cases} 1 & \text{if } x \\ 0 & \text{else} \end{cases}$$ $\cancel{a} \coloneqq \bra{b}$",
    r"$\DeclareMathOperator{\sep}{sep} \sep A$, $\textbf{a \emph{b}}$, $\mathbb R^n$, $\require{physics} x$",
    "<table><tr><td>$x^2$</td><td>$$y_1$$</td></tr></table>",
    "#### A proof, *in short*\n\nThe case $n=1$\n---\n\n***",
]
ASIDES = """Read <span class="notebook-only">*and* run $x_1$ </span>on.

<details><summary>Hint</summary>

Take $y$.

</details>"""
SCRIPTS = """<script>window.ran = true</script>

<b onclick="window.ran = true">bold</b> <a href="javascript:window.ran = true">link</a>
$\\href{javascript:window.ran = true}{x}$ $</span><script>window.ran = true</script>$
"""
# What a reader sees: words with the elements around them, and formulas as the characters they draw.
OUTLINE = r"""cells => cells.map(cell => {
    const same = {s: "del"}, plain = ["span", "div", "tbody"];
    const visit = node => {
        if (node.nodeType === Node.TEXT_NODE) return node.data;
        if (node.nodeType !== Node.ELEMENT_NODE || node.matches(".jp-InternalAnchorLink")) return "";
        const tag = same[node.localName] ?? node.localName, style = getComputedStyle(node);
        if (tag === "mjx-container") {
            const codes = [...node.querySelectorAll("use[data-c], mjx-c")].map(c => parseInt(
                c.dataset.c ?? c.className.match(/mjx-c(\w+)/)?.[1], 16));
            const text = String.fromCodePoint(...codes.filter(Boolean)).match(/[\p{L}\p{N}=<>+−]/gu) ?? [];
            const number = node.closest(".numbered")?.lastChild.textContent.slice(1, -1) ?? "";
            const wide = !text.length || node.getBoundingClientRect().width > 5;
            const kind = node.hasAttribute("display") ? "display " : "";
            return `{${kind}${text.join("")}${number} ${wide}}`;
        }
        if (node.matches(".numbered > span")) return "";
        const inner = tag === "pre" ? node.textContent : [...node.childNodes].map(visit).join("");
        const facts = [
            node.getAttribute("href") && decodeURI(node.getAttribute("href")),
            // JupyterLab's anchor for a heading with a formula depends on when that was typeset.
            !node.querySelector("mjx-container") && (node.dataset.jupyterId ?? node.id),
            node.getAttribute("start"), node.checked, node.open,
            node.matches("font, [style*=color]") && style.color,
            node.matches("td, th, [align]") && style.textAlign.replace("-webkit-", ""),
            node.matches(".alert") && style.backgroundColor !== "rgba(0, 0, 0, 0)" && node.className,
        ].filter(Boolean);
        return plain.includes(tag) && !facts.length ? inner : `<${[tag, ...facts].join(" ")}>${inner}</>`;
    };
    const outline = [...cell.childNodes].map(visit).join("");
    return outline.replace(/\s+/g, " ").replace(/ ?(<[^<>]*>) ?/g, "$1").trim();
})"""


# For each formula, which of its letters start a new line.
LINE_STARTS = """cells => cells.map(cell => [...cell.querySelectorAll("mjx-container")].map(formula => {
    const letters = [...formula.querySelectorAll("mjx-mi, [data-mml-node=mi]")];
    const boxes = letters.map(letter => letter.getBoundingClientRect());
    return boxes.flatMap((box, i) => i && box.top > boxes[i - 1].bottom - 1 ? [i] : []);
}))"""


@pytest.fixture(scope="module")
def folder(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("markdown")
    cells = list(map(new_markdown_cell, [*CELLS, ASIDES, SCRIPTS]))
    kernel = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), folder / "notes.ipynb")
    assert main(["handouts", str(folder / "site"), "--source", str(folder / "notes.ipynb")]) == 0
    return folder


def test_the_handout_shows_what_jupyterlab_shows(folder, lab, desk):
    shutil.copy(folder / "notes.ipynb", lab.folder)
    lab.page.set_viewport_size({"width": 1280, "height": 4000})  # JupyterLab renders only what is in view
    lab.open("notes.ipynb")
    cells = lab.page.locator(".jp-MarkdownOutput")
    for i in range(len(WITHOUT_FORMULAS), len(CELLS)):
        cells.nth(i).locator("mjx-container").first.wait_for(state="attached")
    expected = cells.evaluate_all(OUTLINE)[: len(CELLS)]
    broken = [i for i, cell in enumerate(CELLS) if r" \\ " in cell]
    line_starts = cells.evaluate_all(LINE_STARTS)

    trouble = open_handout(desk, folder / "site" / "notes.html")
    desk.evaluate("document.querySelector('main > .prose').prepend(document.querySelector('h1'))")
    assert desk.locator("main > .prose").evaluate_all(OUTLINE)[: len(CELLS)] == expected
    ours = desk.locator("main > .prose").evaluate_all(LINE_STARTS)
    assert {CELLS[i]: ours[i] for i in broken} == {CELLS[i]: line_starts[i] for i in broken}
    assert ours[CELLS.index(BROKEN_LINES)] == [[5], [1, 2]]
    assert sum(cell.count(" true}") for cell in expected) >= 25
    assert not trouble and not desk.locator("mjx-container [fill=red], [data-mjx-error]").count()
    for link in desk.locator("main > .prose a[href^='#']").all():
        link.click()
        assert desk.locator(":target").count() == 1


def test_a_macro_works_in_the_title_and_the_contents_and_a_reference_has_its_number(tmp_path, desk):
    course = Course(tmp_path)
    course.write(
        "a",
        r"# On $\R$",
        text(r"$\newcommand{\R}{\mathbb R}$ See $\eqref{care}$."),
        text("## In $\\R^n$\n\n" r"\begin{equation} P = 0 \label{care} \end{equation}"),
        "from IPython.display import HTML\nHTML('<table><tr><td>$x^2$</td></tr></table>')",
    )
    course.build()
    for name in ("index", "a"):
        open_handout(desk, course.out / f"{name}.html")
        assert not desk.locator("mjx-container [fill=red], [data-mjx-error]").count()
    assert desk.locator(".contents mjx-container, .output mjx-container").count() == 2
    assert desk.locator("main mjx-assistive-mml", has_text="(1)").count() == 2


def test_scripts_stay_text(folder, desk):
    open_handout(desk, folder / "site" / "notes.html")
    cell = desk.locator("main > .prose").last
    assert "<script>window.ran = true</script>" in cell.inner_text()
    assert cell.locator("mjx-container a").count() == 1
    assert not cell.locator("script, [onclick], [href^=javascript]").count()
    assert desk.evaluate("window.ran") is None


def test_what_is_for_the_notebook_only_is_left_out_and_a_hint_is_folded(folder, desk):
    open_handout(desk, folder / "site" / "notes.html")
    cell = desk.locator("main > .prose").nth(len(CELLS))
    assert cell.inner_text().split() == ["Read", "on.", "Hint"]
    cell.locator("summary").click()
    assert cell.locator("mjx-container").count() == 1 and cell.locator("mjx-container").is_visible()


def test_every_page_carries_the_license_of_mathjax(folder):
    for name in ("index.html", "notes.html"):
        text = (folder / "site" / name).read_text(encoding="utf-8")
        assert "TERMS AND CONDITIONS FOR USE" in text and "END OF TERMS AND CONDITIONS" in text
