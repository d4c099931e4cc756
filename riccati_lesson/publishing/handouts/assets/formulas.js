"use strict";

window.MathJax = {
  tex: { inlineMath: [["$", "$"], ["\\(", "\\)"]] },
  svg: { fontCache: "global" },
  options: { enableMenu: false, processHtmlClass: "prose" },
  startup: {
    pageReady: () => MathJax.startup.defaultPageReady().then(() => {
      for (const link of document.querySelectorAll("mjx-container [href]")) { // \href must not bring in a script
        if (!/^(https?:|mailto:|#|[^:]*$)/i.test(link.getAttribute("href"))) link.removeAttribute("href");
      }
      const folded = unfold();
      document.querySelectorAll("mjx-container[display] > svg").forEach(makeShrinkable);
      folded.forEach((details) => (details.open = false));
      document.body.dataset.ready = "";
      dispatchEvent(new Event("typeset"));
    }),
  },
};

// The style sheet shrinks a wide equation to fit, given its width.
function makeShrinkable(equation) {
  if (equation.style.minWidth) { // numbered by MathJax, which then lays it out in pixels
    equation.setAttribute("width", equation.style.minWidth);
    const { width, height } = equation.getBoundingClientRect();
    const ex = height / parseFloat(equation.getAttribute("height"));
    equation.setAttribute("viewBox", `0 0 ${width} ${height}`);
    equation.setAttribute("width", `${width / ex}ex`);
    equation.style.minWidth = equation.parentNode.style.minWidth = "";
  }
  const em = parseFloat(getComputedStyle(equation).fontSize);
  equation.style.setProperty("--width", equation.getBoundingClientRect().width / em);
}

function unfold() {
  const folded = document.querySelectorAll("details:not([open])");
  for (const details of folded) details.open = true;
  return folded;
}
