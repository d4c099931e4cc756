"use strict";

// The players of a handout. riccati_lesson/player/reel.py writes the data.

async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

// Each panel is an image of its own, so that a phone can stack them.
function draw(frame, { tags, panels }, film, k) {
  const { moving, caption } = film.frames[k];
  const body = encodeURIComponent([...film.still, ...moving].map((i) => tags[i]).join("") + "</svg>");
  frame.querySelector(".caption").textContent = caption;
  frame.querySelector(".setting").textContent = film.setting;
  frame.querySelectorAll("img").forEach((image, i) => {
    image.src = "data:image/svg+xml," + encodeURIComponent(panels[i]) + body;
    image.alt = i ? "" : film.alt;
  });
}

// The films are in the order of all combinations, with the last control changing fastest.
function chosenFilm(inputs, films) {
  let index = 0;
  for (const input of inputs) {
    if (input.type === "range") {
      const options = JSON.parse(input.dataset.options);
      input.nextElementSibling.textContent = options[input.value];
      input.setAttribute("aria-valuetext", options[input.value]);
      index = index * options.length + input.valueAsNumber;
    } else if (input.type === "checkbox") index = index * 2 + input.checked;
    else index = index * input.length + input.selectedIndex;
  }
  return films[index];
}

// Paper gets the first frame, one from the middle, and the last.
function keyFrames(frame, reel, film) {
  const last = film.frames.length - 1;
  const middle = film.start > 0 && film.start < last ? film.start : Math.round(last / 2);
  return [...new Set([0, middle, last])].map((k) => {
    const copy = frame.cloneNode(true);
    copy.classList.add("key-frame");
    draw(copy, reel, film, k);
    return copy;
  });
}

async function setUp(player) {
  const find = (selector) => player.querySelector(selector);
  const reel = await unpack(JSON.parse(find("script").textContent));
  const frame = find(".frame"), slider = find(".transport input");
  const inputs = player.querySelectorAll(".settings input, .settings select");
  let film = null, timer = null, paper = null;

  const show = (k) => {
    slider.value = k;
    const now = film.frames[slider.value];
    draw(frame, reel, film, slider.valueAsNumber);
    find(".transport output").textContent = now.label;
    slider.setAttribute("aria-valuetext", `${now.label}. ${now.caption}`);
  };
  const pause = () => {
    clearInterval(timer);
    timer = null;
    find(".play").textContent = "Play";
  };
  const play = () => {
    if (slider.value === slider.max) show(0);
    find(".play").textContent = "Pause";
    timer = setInterval(() => {
      show(slider.valueAsNumber + 1);
      if (slider.value === slider.max) pause();
    }, film.interval);
  };
  const move = (steps) => () => {
    pause();
    show(slider.valueAsNumber + steps);
  };
  const drawForPaper = () => {
    find(".key-frames").replaceChildren(...(frame.hidden ? [] : keyFrames(frame, reel, film)));
    player.dataset.ready = "";
  };
  const choose = () => {
    pause();
    const before = film;
    film = chosenFilm(inputs, reel.films);
    find(".note").textContent = film.note;
    find(".note").hidden = !film.note;
    find(".transport").hidden = film.frames.length < 2;
    frame.hidden = !film.frames.length;
    delete player.dataset.ready; // until the key frames are drawn, paper gets the live picture
    clearTimeout(paper); // they wait, so as not to hold up a moving control
    paper = setTimeout(drawForPaper, before ? 200 : 0);
    if (frame.hidden) return;
    find(".transport span").textContent = film.control;
    slider.max = film.frames.length - 1;
    show(before?.control === film.control ? slider.valueAsNumber : film.start);
  };

  find(".panels").replaceChildren(...reel.panels.map(() => new Image()));
  find(".panels").dataset.count = reel.panels.length;
  find(".settings").hidden = !inputs.length;
  choose();
  find(".settings").addEventListener("input", choose);
  slider.addEventListener("input", move(0));
  find(".back").addEventListener("click", move(-1));
  find(".forward").addEventListener("click", move(1));
  find(".play").addEventListener("click", () => (timer === null ? play() : pause()));
}

document.querySelectorAll(".player").forEach(setUp);
