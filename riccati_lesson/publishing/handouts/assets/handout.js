"use strict";

// Paper cannot unfold a hint.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  for (const details of folded) details.open = true;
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
