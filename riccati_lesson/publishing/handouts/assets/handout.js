"use strict";

function unfold() {
  const folded = document.querySelectorAll("details:not([open])");
  for (const details of folded) details.open = true;
  return folded;
}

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

addEventListener("typeset", () => {
  const folded = unfold();
  document.querySelectorAll("mjx-container[display]:not([hidden] *) > svg").forEach(makeShrinkable);
  folded.forEach((details) => (details.open = false));
});

// Paper cannot unfold a hint.
addEventListener("beforeprint", () => {
  const folded = unfold();
  addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)), { once: true });
});

// What is wider than the page says that it scrolls, and the keyboard can reach it.
function markScrolling() {
  for (const part of document.querySelectorAll("mjx-container[display], pre, .wide")) {
    const scrolls = part.scrollWidth > part.clientWidth + 1;
    part.toggleAttribute("data-scrolls", scrolls);
    if (scrolls) part.tabIndex = 0;
    else part.removeAttribute("tabindex");
  }
}
for (const change of ["typeset", "resize", "toggle"]) addEventListener(change, markScrolling, { capture: true });

// The formulas above a linked heading have just changed their size.
addEventListener("typeset", () => {
  if (performance.getEntriesByType("navigation")[0]?.type === "navigate") document.querySelector(":target")?.scrollIntoView();
});
