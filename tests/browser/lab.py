"""Work in JupyterLab as a user would: open notebooks, run them and present them."""

import re

import nbformat

from riccati_lesson.publishing.editions import START_PAGE, bundled_lessons, read_lesson

_PANEL = "window.jupyterapp.shell.currentWidget"
_MEASURE_SLIDE = """async () => {
    await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
    const cells = [...document.querySelectorAll(".jp-Cell.jp-deck-mod-onscreen")];
    const boxes = cells.map(cell => cell.getBoundingClientRect());
    const wide = cells.flatMap(cell => [...cell.querySelectorAll("mjx-math, pre, table, .cm-line")]);
    const text = getComputedStyle(cells[0]).getPropertyValue("--riccati-text");
    return [
        cells[0].innerText.trim().slice(0, 50),
        Math.round(Math.max(
            (22 / text - 1) * innerHeight, // it must fit in type of 22 pixels
            Math.max(0, -boxes[0].top) + Math.max(0, boxes.at(-1).bottom - innerHeight),
            ...wide.map(part => part.getBoundingClientRect().right - boxes[0].right),
        )),
    ];
}"""
# Goes forward, if asked to or while a fragment is hidden. Returns whether the show could go on.
_NEXT_WHOLE_SLIDE = """async move => {
    const {commands, shell} = window.jupyterapp, notebook = shell.currentWidget.content;
    for (; move || document.querySelector(".jp-deck-mod-onscreen:not(.jp-deck-mod-visible)"); move = false) {
        const index = notebook.activeCellIndex;
        await commands.execute("deck:forward");
        if (notebook.activeCellIndex === index) return false;
    }
    return true;
}"""
_CLOSE_ALL = """async () => {
    const {commands, shell} = window.jupyterapp;
    if (document.body.dataset.jpDeckMode) await commands.execute("deck:stop");
    for (const panel of [...shell.widgets("main")].filter(widget => widget.sessionContext)) {
        await panel.sessionContext.ready;
        await panel.sessionContext.shutdown();
        panel.dispose();
    }
}"""


class Lab:
    """A page on the `server` of `folder`. Requests to other hosts fail and go in `outside`."""

    def __init__(self, page, server, folder):
        self.page, self.server, self.folder, self.outside = page, server, folder, []
        page.set_default_timeout(180_000)
        page.route(
            re.compile(f"^(?!attachment:|{re.escape(server['url'])})"),
            lambda route: (self.outside.append(route.request.url), route.abort()),
        )

    def visit(self, notebook):
        """Load JupyterLab afresh, with this notebook alone."""
        self.page.goto(f"{self.server['url']}lab/tree/{notebook}?reset&token={self.server['token']}")
        self.wait_for_kernel(notebook)

    def arrive(self):
        """Follow the link that the server prints, which should lead to the start page."""
        self.page.goto(f"{self.server['url']}?token={self.server['token']}")
        self.wait_for_kernel(START_PAGE)

    def open(self, notebook):
        if self.page.url == "about:blank":
            self.visit(notebook)
        else:
            self.command("docmanager:open", path=notebook)
            self.wait_for_kernel(notebook)

    def run(self, notebook):
        self.open(notebook)
        self.command("notebook:run-all-cells")

    def run_to_first_player(self):
        """Run a copy of Newton's lesson that ends with its first player, and return that."""
        notebook = read_lesson(bundled_lessons() / "04_newton.ipynb", solutions=True)
        last = next(k for k, cell in enumerate(notebook.cells) if cell.source.startswith("show."))
        del notebook.cells[last + 1 :]
        nbformat.write(notebook, self.folder / "opening.ipynb")
        self.run("opening.ipynb")
        return self.page.locator(".riccati-player")

    def command(self, name, **arguments):
        script = "([name, args]) => window.jupyterapp.commands.execute(name, args).then(() => null)"
        self.page.evaluate(script, [name, arguments])

    def wait_for_kernel(self, notebook):
        """Needed before the server stops, too: it hangs if a kernel is still starting."""
        self.page.wait_for_function(
            """name => {
                const context = window.jupyterapp?.shell.currentWidget?.sessionContext;
                return context?.path === name && context.session?.kernel?.status === "idle";
            }""",
            arg=notebook,
        )

    def close_all(self):
        """End the show and the kernels, and close the notebooks without saving."""
        if self.page.url != "about:blank":
            self.page.evaluate(_CLOSE_ALL)

    def contents(self):
        """The notebook in front, with its outputs, as it would be saved."""
        return nbformat.reads(self.page.evaluate(f"JSON.stringify({_PANEL}.model.toJSON())"), 4)

    def slides(self):
        """Enter lecture mode. On each slide, yield its first words and the pixels by which it overflows."""
        self.page.evaluate(f"{_PANEL}.content.activeCellIndex = 0")
        # At each move JupyterLab resets the cursor in every other cell's editor, which doubles the time.
        self.page.evaluate(f"void ({_PANEL}.content._trimSelections = () => {{}})")
        self.command("deck:start")
        self.page.wait_for_selector(".jp-deck-mod-onscreen")
        move = False
        while self.page.evaluate(_NEXT_WHOLE_SLIDE, move):
            words, overflow = self.page.evaluate(_MEASURE_SLIDE)
            if overflow:  # or it has not settled yet
                self.page.wait_for_timeout(1000)
                words, overflow = self.page.evaluate(_MEASURE_SLIDE)
            yield words, overflow
            move = True
