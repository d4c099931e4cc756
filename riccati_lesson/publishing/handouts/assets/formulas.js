"use strict";

window.MathJax = {
  tex: { inlineMath: [["$", "$"], ["\\(", "\\)"]] },
  svg: { fontCache: "global" },
  options: { enableMenu: false, processHtmlClass: "prose|typeset" },
  startup: {
    ready() {
      MathJax.startup.defaultReady();
      MathJax.startup.input[0].postFilters.add(({ math, data }) => breakLines(data.root, math.display));
    },
    pageReady: () => MathJax.startup.defaultPageReady().then(() => {
      for (const link of document.querySelectorAll("mjx-container [href]")) { // \href must not bring in a script
        if (!/^(https?:|mailto:|#|[^:]*$)/i.test(link.getAttribute("href"))) link.removeAttribute("href");
      }
      document.body.dataset.ready = "";
      dispatchEvent(new Event("typeset"));
    }),
  },
};

// JupyterLab's MathJax 4 starts a new line at every \\ and \newline. MathJax 3 does so only in a table.
function breakLines(node, display) {
  if (!node || node.isToken) return;
  node.childNodes.forEach((child) => breakLines(child, display));
  const isBreak = (child) => child?.isKind("mspace") && child.attributes.get("linebreak") === "newline";
  if (!node.childNodes.some(isBreak)) return;
  const lines = [[]];
  for (const child of node.childNodes) {
    if (isBreak(child)) lines.push([]);
    else lines.at(-1).push(child);
  }
  const create = (kind, children, attributes = {}) => {
    const created = node.factory.create(kind, {}, children);
    created.attributes.setList(attributes);
    return created;
  };
  const rows = lines.filter((line) => line.length).map((line) => create("mtr", [create("mtd", line)]));
  const table = create("mtable", rows, { displaystyle: display, columnalign: display ? "center" : "left", rowspacing: ".3em" });
  node.setChildren([table]);
  table.setInheritedAttributes({}, display, 0, false);
}
