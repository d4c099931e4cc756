"use strict";

const DESIGN = { width: 1280, height: 720 }; // the screen that slides.css is written for, and the printed page
const FITTING_STEPS = 8;
const SMALLEST = 1 / 50;
const SWIPE_PIXELS = 60;
const slides = [...document.querySelectorAll(".slide")];
let current = 0;
let speaker = null; // the window with the notes

const windowSize = () => ({ width: innerWidth, height: innerHeight });

function overflows(content, { height }) {
  const scale = content.style.getPropertyValue("--scale");
  return content.offsetHeight * scale > height + 1 || content.scrollWidth > content.clientWidth + 1;
}

// The largest scale at which all of the slide is in view. The text is broken into lines anew at each.
function fit(slide, size = windowSize()) {
  const content = slide.querySelector(".content");
  const fitsAt = (scale) => {
    content.style.setProperty("--scale", scale);
    content.style.setProperty("--room", `${size.width / scale}px`);
    return !overflows(content, size);
  };
  let large = Math.min(size.width / DESIGN.width, size.height / DESIGN.height);
  let small = large * SMALLEST;
  if (fitsAt(large)) return;
  for (let step = 0; step < FITTING_STEPS; step++) {
    const between = Math.sqrt(small * large);
    if (fitsAt(between)) small = between;
    else large = between;
  }
  fitsAt(small);
}

function go(index) {
  slides[current].classList.remove("current");
  current = Math.max(0, Math.min(index, slides.length - 1));
  slides[current].classList.add("current");
  document.body.classList.remove("blank");
  document.querySelector(".remote output").textContent = `${current + 1} / ${slides.length}`;
  fit(slides[current]);
  history.replaceState(null, "", `#${current + 1}`);
  if (!document.activeElement.closest(".remote")) slides[current].focus({ preventScroll: true });
  writeNotes();
}

// The address ends in a slide's number, or in the name of a heading.
function followAddress() {
  const name = decodeURIComponent(location.hash.slice(1));
  const named = slides.indexOf(document.getElementById(name)?.closest(".slide"));
  if (/^\d+$/.test(name)) go(Number(name) - 1);
  else go(named < 0 ? current : named);
}

function openNotes() {
  if (!document.querySelector(".speaker-notes")) return;
  if (speaker && !speaker.closed) return speaker.focus();
  speaker = open("", "", "popup,width=720,height=540");
  if (!speaker) return;
  speaker.document.head.append(...[...document.querySelectorAll("style")].map((style) => style.cloneNode(true)));
  speaker.document.title = `Notes: ${document.title}`;
  speaker.document.body.className = "speaker";
  speaker.addEventListener("keydown", onKey);
  writeNotes();
}

function writeNotes() {
  if (!speaker || speaker.closed) return;
  const header = document.createElement("header");
  const next = slides[current + 1]?.querySelector("h1, h2, h3, p")?.textContent.slice(0, 60);
  header.textContent = `Slide ${current + 1} of ${slides.length}.${next ? ` Next: ${next}` : ""}`;
  const notes = slides[current].querySelector(".speaker-notes")?.children ?? [];
  const glyphs = document.querySelectorAll("#MJX-SVG-global-cache");
  speaker.document.body.replaceChildren(header, ...[...notes, ...glyphs].map((part) => part.cloneNode(true)));
}

const forward = () => go(current + 1);
const back = () => go(current - 1);
const blank = () => document.body.classList.toggle("blank");
const ACTIONS = {
  PageDown: forward, ArrowRight: forward, ArrowDown: forward, " ": forward,
  PageUp: back, ArrowLeft: back, ArrowUp: back,
  Home: () => go(0),
  End: () => go(slides.length - 1),
  b: blank, ".": blank, // what a remote's button for a dark screen sends
  f: () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()),
  n: openNotes,
};

function belongsToControl({ key, target }) {
  if (key.startsWith("Page")) return false;
  if (target.matches("select")) return true;
  if (target.matches("[type=range]")) return /^(Arrow|Home|End)/.test(key);
  return key === " " && target.matches("button, summary, input");
}

function onKey(event) {
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const action = key === " " && event.shiftKey ? back : ACTIONS[key];
  if (!action || event.ctrlKey || event.altKey || event.metaKey || belongsToControl(event)) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

addEventListener("keydown", onKey, { capture: true });
addEventListener("click", (event) => {
  const control = event.target.closest("button, summary, [type=checkbox]");
  if (control?.dataset.key) ACTIONS[control.dataset.key]();
  // After a click with the mouse, Space goes on. It does not press the same button again.
  if (control && event.detail) slides[current].focus({ preventScroll: true });
});
addEventListener("touchstart", ({ touches, target }) => {
  if (touches.length > 1 || target.closest("input, select") || visualViewport.scale > 1) return;
  const start = touches[0].clientX;
  addEventListener("touchend", ({ changedTouches }) => {
    const moved = changedTouches[0].clientX - start;
    if (Math.abs(moved) > SWIPE_PIXELS && visualViewport.scale === 1) go(current - Math.sign(moved));
  }, { once: true });
});
addEventListener("hashchange", followAddress);
addEventListener("pagehide", () => speaker?.close());
addEventListener("typeset", writeNotes);
for (const change of ["resize", "typeset", "toggle", "afterprint"]) {
  addEventListener(change, () => fit(slides[current]), { capture: true });
}
addEventListener("beforeprint", () => slides.forEach((slide) => fit(slide, DESIGN)));

// A player's caption may grow. The slide then shrinks, and does not grow back under the mouse.
const growth = new ResizeObserver(() => requestAnimationFrame(() => {
  if (overflows(slides[current].querySelector(".content"), windowSize())) fit(slides[current]);
}));
for (const content of document.querySelectorAll(".content")) growth.observe(content);
followAddress();
