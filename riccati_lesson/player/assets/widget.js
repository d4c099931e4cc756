// Follows player.js in a notebook, where the kernel draws the films that the player does not have.

async function render({ model, el }) {
  el.classList.add("riccati-widget");
  el.innerHTML = model.get("html");
  const player = await mount(el.querySelector(".riccati-player"), (request) => model.send(request));
  model.on("msg:custom", player.receive);
  return player.pause;
}

export default { render };
