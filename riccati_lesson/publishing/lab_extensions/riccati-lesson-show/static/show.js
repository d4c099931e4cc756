// A JupyterLab extension that makes jupyterlab-deck's show safe to lecture from. It needs no build step.
"use strict";

(() => {
  const NAME = "riccati-lesson-show";
  const STYLE = new URL("show.css", document.currentScript.src);
  const FORWARD = { direction: "down", alternate: "forward" }; // the next fragment, or else the next slide
  const BACK = { direction: "up", alternate: "back" };
  const PAGES = { PageDown: FORWARD, PageUp: BACK };
  const ARROWS = { ArrowRight: FORWARD, ArrowDown: FORWARD, ArrowLeft: BACK, ArrowUp: BACK };
  const TAKES_TEXT = ".cm-content, textarea, input:not([type=range], [type=checkbox], [type=radio])";
  const TAKES_ARROWS = "[type=range], [type=radio], [role=slider], select";
  const CONTENT = ".jp-OutputArea-output, .jp-RenderedMarkdown";
  const TEXT_SIZES = [28, 26, 24, 22, 20, 18, 16, 14]; // in pixels of a 1280 × 720 screen
  let app, fitted;

  const presented = () => {
    const notebook = app.shell.currentWidget?.content;
    return document.body.dataset.jpDeckMode === "presenting" && notebook?.activeCell ? notebook : null;
  };
  const inShow = (cell) => !["skip", "notes"].includes(cell.model.getMetadata("slideshow")?.slide_type);
  const cellsWith = (notebook, name) => notebook.widgets.filter((cell) => cell.hasClass(name));
  const revealed = (notebook) => cellsWith(notebook, "jp-deck-mod-visible");

  // A click makes its cell the active one, and the show would then hide the fragments below that cell.
  function keepRevealed(notebook) {
    for (const cell of revealed(notebook)) cell.addClass("riccati-revealed");
  }

  function returnToPlace(notebook) {
    const kept = cellsWith(notebook, "riccati-revealed");
    for (const cell of kept) cell.removeClass("riccati-revealed");
    if (kept.at(-1)?.hasClass("jp-deck-mod-onscreen")) notebook.activeCellIndex = notebook.widgets.indexOf(kept.at(-1));
  }

  function rest(notebook) {
    notebook.mode = "command";
    notebook.activeCell.node.focus({ preventScroll: true });
  }

  async function turn(notebook, where) {
    returnToPlace(notebook);
    const view = () => revealed(notebook).map((cell) => cell.model.id).join();
    const before = view();
    let from;
    do { // a cell with no slide type is in view already, and would cost a key press that changes nothing
      from = notebook.activeCellIndex;
      await app.commands.execute("deck:go", where);
    } while (notebook.activeCellIndex !== from && view() === before);
    rest(notebook);
  }

  // What a key does in the show, or nothing if it belongs to the focused control or to the browser.
  function actionFor({ key, shiftKey, ctrlKey, metaKey, altKey, target }, notebook) {
    if (ctrlKey || metaKey || altKey) return null;
    if (key in PAGES) return () => turn(notebook, PAGES[key]);
    if (key === "Enter" && shiftKey) return () => app.commands.execute("notebook:run-cell");
    if (target.matches(TAKES_TEXT)) return null;
    if (key === " ") return () => turn(notebook, shiftKey ? BACK : FORWARD);
    return key in ARROWS && !target.matches(TAKES_ARROWS) ? () => turn(notebook, ARROWS[key]) : null;
  }

  // To JupyterLab, a letter or Enter is a command that edits the notebook. A remote's blanking button sends B.
  function wouldEdit({ key, ctrlKey, metaKey, target }) {
    return (key.length === 1 || key === "Enter") && !ctrlKey && !metaKey && !target.matches(TAKES_TEXT);
  }

  function onKey(event) {
    const notebook = presented();
    if (!notebook || event.target.closest(".jp-Dialog, .lm-Menu, .lm-CommandPalette, .jp-SidePanel")) return;
    const action = actionFor(event, notebook);
    if (action || wouldEdit(event)) event.stopPropagation();
    if (!action) return;
    event.preventDefault();
    action();
  }

  function onPointer({ target }) {
    const notebook = presented();
    if (notebook) (target.closest(".jp-Deck-Remote") ? returnToPlace : keepRevealed)(notebook);
  }

  // A click on or beside code would put the caret there, and the next Space would be typed into it.
  function onMouseDown(event) {
    const notebook = presented();
    const free = notebook?.mode === "edit" ? `${CONTENT}, .cm-editor` : CONTENT;
    const onSlide = notebook && (notebook.node.contains(event.target) || event.target.contains(notebook.node));
    if (!onSlide || event.target.closest(free)) return;
    event.preventDefault();
    event.stopPropagation();
    rest(notebook);
  }

  // So it takes a double click to edit code. Text stays as it is.
  function onDoubleClick(event) {
    const notebook = presented();
    const index = notebook?.widgets.findIndex((cell) => cell.node.contains(event.target)) ?? -1;
    if (index < 0 || event.target.closest(".jp-OutputArea")) return;
    event.stopPropagation();
    if (notebook.widgets[index].model.type !== "code") return;
    notebook.activeCellIndex = index;
    notebook.mode = "edit";
  }

  // On a cell that is not in the show, the screen is blank and no key leads on. Run All often ends on one.
  function leaveHiddenCell(notebook) {
    if (inShow(notebook.activeCell)) return;
    const shown = notebook.widgets.flatMap((cell, index) => (inShow(cell) ? [index] : []));
    const above = shown.filter((index) => index < notebook.activeCellIndex);
    const pastTheEnd = above.length === shown.length;
    notebook.activeCellIndex = (pastTheEnd ? shown[0] : above.at(-1) ?? shown[0]) ?? notebook.activeCellIndex;
  }

  // The largest type in which the slide fits. It changes when an answer is unfolded, too.
  function fit(notebook) {
    const cells = cellsWith(notebook, "jp-deck-mod-onscreen").map((cell) => cell.node);
    const height = () => cells.reduce((sum, cell) => sum + cell.offsetHeight, 0);
    const state = () => [cells[0]?.textContent, height(), innerWidth, innerHeight].join();
    if (state() === fitted) return;
    const unbroken = cells.flatMap((cell) => [...cell.querySelectorAll("mjx-math, table, .cm-line")]);
    const tooWide = (part) => part.getBoundingClientRect().right > cells[0].getBoundingClientRect().right;
    for (const size of TEXT_SIZES) {
      // Not on the notebook, whose style jupyterlab-deck clears after each change of the window or the layout.
      document.documentElement.style.setProperty("--riccati-text", size);
      if (height() <= innerHeight && !unbroken.some(tooWide)) break;
    }
    fitted = state();
  }

  function watch() {
    const notebook = presented();
    if (notebook) {
      leaveHiddenCell(notebook);
      fit(notebook);
    }
    if (document.body.dataset.jpDeckMode) requestAnimationFrame(watch);
  }

  function activate(application) {
    app = application;
    document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: STYLE }));
    addEventListener("keydown", onKey, true);
    addEventListener("pointerdown", onPointer, true);
    addEventListener("mousedown", onMouseDown, true);
    addEventListener("dblclick", onDoubleClick, true);
    new MutationObserver(watch).observe(document.body, { attributeFilter: ["data-jp-deck-mode"] });
  }

  // JupyterLab loads an extension as a container of webpack's module federation: an `init` and a `get`.
  const module = { __esModule: true, default: { id: `${NAME}:plugin`, autoStart: true, activate } };
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB[NAME] = { init() {}, get: async () => () => module };
})();
