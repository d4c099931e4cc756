// The player of notebooks, handouts and slides. reel.py describes the data, and player.html is the markup.

const PATIENCE = 1500; // milliseconds, after which a wait for the kernel is explained
const PAPER_DELAY = 200; // frames for paper wait this long, so as not to hold up a moving control
const READ_AHEAD_DELAY = 80; // the neighbors of a frame are read only once it is on the screen
const WAITING = "Waiting for the kernel to draw this. If the kernel was restarted, choose Run All Cells.";
const MOVING_KEYS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown", "Home", "End"];

async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// The films that have arrived, whole or in part, by the values of their controls.
class Films {
  #films = new Map();

  get(values) {
    return this.#films.get(JSON.stringify(values));
  }

  add({ tags, films }) {
    for (const part of films) {
      const known = this.get(part.values);
      const film = known && known.take === part.take ? known : { ...part, tags, frames: [] };
      for (const frame of part.frames) film.frames[frame.k] = { ...frame, tags };
      this.#films.set(JSON.stringify(part.values), film);
    }
  }
}

function layer(film, numbers, tags) {
  const svg = film.root + numbers.map((i) => tags[i]).join("") + "</svg>";
  return "data:image/svg+xml," + encodeURIComponent(svg);
}

// What holds still is the image's background, so a step reads only what moves.
function drawBackground(view, film) {
  const panels = view.querySelector(".panels");
  const background = `url("${layer(film, film.still, film.tags)}")`;
  while (panels.children.length < film.panels) panels.append(panels.firstElementChild.cloneNode(true));
  while (panels.children.length > film.panels) panels.lastElementChild.remove();
  panels.dataset.count = film.panels;
  panels.style.setProperty("--shape", film.shape);
  panels.style.setProperty("--share", film.share);
  panels.querySelectorAll("img").forEach((image, i) => {
    image.style.backgroundImage = background;
    image.alt = i ? "" : film.alt;
  });
  view.querySelector(".setting").textContent = film.setting;
}

function drawFrame(view, film, frame) {
  const source = layer(film, frame.moving, frame.tags);
  for (const image of view.querySelectorAll("img")) image.src = source;
  view.querySelector(".caption").innerHTML = frame.caption;
}

// While these images are kept, the browser need not read their SVG again.
function loadFrames(film, numbers) {
  const frames = numbers.map((k) => film.frames[k]).filter(Boolean);
  return frames.map((frame) => Object.assign(new Image(), { src: layer(film, frame.moving, frame.tags) }));
}

function makeRoomForCaptions(view, film) {
  const spares = [...new Set(film.frames.filter(Boolean).map((frame) => frame.words))].map((words) => {
    const spare = document.createElement("span");
    spare.dataset.words = words;
    return spare;
  });
  view.querySelector(".headline").replaceChildren(view.querySelector(".caption"), ...spares);
}

// Paper gets the first frame, one from the middle, and the last.
function keyFrames(view, film) {
  const last = film.labels.length - 1;
  const middle = film.start > 0 && film.start < last ? film.start : Math.round(last / 2);
  return [...new Set([0, middle, last])].map((k) => {
    const copy = view.cloneNode(true);
    copy.classList.add("key-frame");
    drawFrame(copy, film, film.frames[k]);
    copy.querySelector(".setting").textContent = film.frames[k].setting;
    return copy;
  });
}

// A control's value is the number of its option, or the text that was typed.
function readValue(input) {
  if (input.type === "range") return input.valueAsNumber;
  if (input.type === "checkbox") return Number(input.checked);
  return input.type === "textarea" ? input.value : input.selectedIndex;
}

function showValue(slider) {
  const options = JSON.parse(slider.dataset.options);
  slider.nextElementSibling.textContent = options[slider.value];
  slider.nextElementSibling.dataset.all = options.join("\n");
  slider.setAttribute("aria-valuetext", options[slider.value]);
}

function usesKey(control, key) {
  if (control.matches("select, textarea")) return MOVING_KEYS.includes(key) || key === "Enter" || key.length === 1;
  if (control.matches("[type=range]")) return MOVING_KEYS.includes(key);
  return control.matches("button, input") && (key === " " || key === "Enter");
}

// A control keeps the keys that it uses from a notebook or a slide show. Page Up and Page Down are theirs.
function shareKeys(event) {
  if (!event.target.closest?.(".riccati-player")) return;
  if (event.key === "PageUp" || event.key === "PageDown") {
    // The control must not move. But a show ignores a key that was cancelled, so cancel it last of all.
    const cancel = (later) => later === event && event.preventDefault();
    if (event.target.matches("[type=range], select")) addEventListener("keydown", cancel, { once: true });
  } else if (usesKey(event.target, event.key)) {
    const runsCell = event.key === "Enter" && event.shiftKey;
    if (!(event.ctrlKey || event.metaKey || event.altKey || runsCell)) event.stopPropagation();
  }
}

class Player {
  #films = new Films();
  #steps = {}; // where the reader left the main slider, by its name. A shorter film does not change this
  #values; #film; #drawnFilm; #drawnFrame;
  #request = null; // the one that awaits its answer
  #playing = null;
  #overdue = null;
  #paper = null;
  #readAhead = null;

  constructor(root, reel, ask) {
    this.find = (selector) => root.querySelector(selector);
    this.root = root;
    this.ask = ask;
    this.view = this.find(".frame");
    this.slider = this.find(".transport input");
    this.inputs = [...root.querySelectorAll(".settings :is(input, select, textarea)")];
    this.#films.add(reel);

    const settings = this.find(".settings");
    settings.hidden = !this.inputs.length;
    settings.addEventListener("input", ({ target }) => target.type !== "textarea" && this.#choose());
    settings.addEventListener("change", ({ target }) => target.type === "textarea" && this.#choose());
    this.slider.addEventListener("input", () => this.#step(0));
    this.find(".back").addEventListener("click", () => this.#step(-1));
    this.find(".forward").addEventListener("click", () => this.#step(1));
    this.find(".play").addEventListener("click", () => (this.#playing ? this.pause() : this.#play()));
    addEventListener("keydown", shareKeys, { capture: true }); // Notebook 7 takes a key on its way down
    this.#choose();
  }

  receive = (reel) => {
    if (reel.request === this.#request?.id) this.#request = null;
    this.#films.add(reel);
    this.#load();
    this.#askForMore(false);
  };

  pause = () => {
    clearInterval(this.#playing);
    this.#playing = null;
    this.find(".play").textContent = "Play";
  };

  get #last() {
    return this.#film.labels.length - 1;
  }

  get #k() {
    return Math.min(this.#steps[this.#film.control] ?? this.#film.start, this.#last);
  }

  #choose() {
    this.pause();
    this.inputs.filter((input) => input.type === "range").forEach(showValue);
    this.#values = this.inputs.map(readValue);
    this.#load();
    this.#askForMore(true);
    if (this.ask) this.root.dataset.ready = "";
    else this.#drawForPaper();
  }

  #load() {
    const film = (this.#film = this.#films.get(this.#values));
    if (film) {
      this.find(".transport").hidden = film.labels.length < 2;
      this.view.hidden = !film.labels.length;
    }
    if (film?.labels.length) {
      this.find(".transport label span").textContent = film.control;
      this.find(".transport .readout").dataset.all = film.labels.join("\n");
      this.slider.max = this.#last;
      makeRoomForCaptions(this.view, film);
    }
    this.#show();
  }

  #show() {
    const film = this.#film;
    const frame = film?.frames[this.#k];
    const waiting = !film || (film.labels.length > 0 && !frame);
    this.#wait(waiting);
    if (!waiting) this.#say(film.note);
    if (!film?.labels.length) return;

    const label = film.labels[this.#k];
    this.slider.value = this.#k;
    this.slider.setAttribute("aria-valuetext", frame ? `${label}. ${frame.words}` : label);
    this.find(".transport .readout").textContent = label;
    if (!frame || frame === this.#drawnFrame) return;
    // A screen reader hears a caption once: from the slider if that has the focus, and not while playing.
    const quiet = this.#playing || this.slider.matches(":focus") || !this.#drawnFrame;
    this.find(".caption").setAttribute("aria-live", quiet ? "off" : "polite");
    if (film !== this.#drawnFilm) drawBackground(this.view, film);
    drawFrame(this.view, film, frame);
    [this.#drawnFilm, this.#drawnFrame] = [film, frame];
    clearTimeout(this.#readAhead);
    this.#readAhead = setTimeout(() => { this.neighbors = loadFrames(film, [frame.k - 1, frame.k + 1]); }, READ_AHEAD_DELAY);
  }

  #say(words) {
    if (this.find(".note").textContent !== words) this.find(".note").textContent = words;
  }

  // A picture that no longer belongs to the controls fades at once, and goes if the next is long in coming.
  #wait(waiting) {
    this.view.setAttribute("aria-busy", waiting);
    if (waiting) {
      this.#overdue ??= setTimeout(() => {
        this.view.dataset.overdue = "";
        this.#say(WAITING);
      }, PATIENCE);
    } else {
      clearTimeout(this.#overdue);
      this.#overdue = null;
      delete this.view.dataset.overdue;
    }
  }

  // One request at a time, so a drag leaves no queue in the kernel. With `insist`, a slow one is given up.
  #askForMore(insist) {
    const film = this.#film;
    const have = film?.frames.filter(Boolean).map((frame) => frame.k) ?? [];
    if (!this.ask || have.length === film?.labels.length) return;
    if (this.#request && (!insist || performance.now() - this.#request.sent < PATIENCE)) return;
    this.#request = { id: String(Math.random()), sent: performance.now() };
    this.ask({ id: this.#request.id, values: this.#values, steps: this.#steps, take: film?.take ?? null, have });
  }

  #goTo(k) {
    this.#steps[this.#film.control] = Math.max(0, Math.min(k, this.#last));
    this.#show();
  }

  #step(move) {
    this.pause();
    if (this.#film) this.#goTo(this.slider.valueAsNumber + move);
  }

  #play() {
    if (!this.#film) return;
    this.find(".play").textContent = "Pause";
    this.#playing = setInterval(() => {
      if (this.#film.frames[this.#k + 1]) this.#goTo(this.#k + 1);
      if (this.#k === this.#last) this.pause();
    }, this.#film.interval);
    if (this.#k === this.#last) this.#goTo(0);
  }

  // Until the key frames are drawn, paper gets the live picture.
  #drawForPaper() {
    const draw = () => {
      if (!this.view.hidden) this.find(".key-frames").append(...keyFrames(this.view, this.#film));
      this.root.dataset.ready = "";
    };
    this.find(".key-frames").replaceChildren();
    delete this.root.dataset.ready;
    clearTimeout(this.#paper);
    this.#paper = setTimeout(draw, this.#paper === null ? 0 : PAPER_DELAY);
  }
}

// `ask` sends a request to a kernel, whose answer goes to `receive`. A page has all its films, and no `ask`.
export async function mount(root, ask) {
  return new Player(root, await unpack(JSON.parse(root.querySelector("script").textContent)), ask);
}
