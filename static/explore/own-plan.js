// My plan: an object is picked up by dragging, a click or Enter, and put down in an area that it may go to.
// The server works out every figure, and its answer replaces the parts marked data-fresh.
import { request, trouble } from "../site/server.js";

const DRAG_PIXELS = 5;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const page = document.getElementById("own");
const tiles = () => [...page.querySelectorAll(".tile")];
const read = (chip) => JSON.parse(chip.dataset.chip);
let held = null; // the chip that is picked up
let drag = null;
let queue = Promise.resolve();

/** Shows in each area what moving the chip there would add and cost; null puts it back. */
function hold(chip) {
  held?.querySelector(".grip").setAttribute("aria-pressed", "false");
  held = chip;
  chip?.querySelector(".grip").setAttribute("aria-pressed", "true");
  const [name, ways] = chip ? read(chip) : [];
  for (const tile of tiles()) {
    const [target, way] = [tile.querySelector(".target"), ways?.[tile.dataset.number]];
    Object.assign(target, { hidden: !chip, disabled: !way, textContent: way ?? "Not possible" });
    target.ariaLabel = `Put ${name} in ${tile.ariaLabel}: ${target.textContent}`;
    tile.classList.toggle("closed", Boolean(chip) && !way);
    tile.classList.remove("over");
  }
}

function send(drop) {
  hold(null);
  queue = queue.then(async () => {
    try {
      const html = await (await request(page.dataset.address, JSON.stringify(drop))).text();
      const fresh = new DOMParser().parseFromString(html, "text/html");
      while (drag) await new Promise(requestAnimationFrame); // never take a chip from under the pointer
      const next = held && read(held)[0];
      for (const part of page.querySelectorAll("[data-fresh]")) part.replaceChildren(...fresh.getElementById(part.id).childNodes);
      page.querySelector("#completion")?.remove();
      const find = (name) => [...page.querySelectorAll(".chip")].find((chip) => read(chip)[0] === name);
      if (next) hold(find(next));
      find(next ?? drop.object)?.querySelector(".grip").focus({ preventScroll: true });
      trouble("");
    } catch (error) {
      trouble(error.message);
    }
  });
}

function put(tile) {
  if (!tile) return hold(null);
  const drop = { object: read(held)[0], area: JSON.parse(tile.dataset.area) };
  if (!tile.classList.contains("closed")) tile.querySelector(".chips").append(held);
  send(drop); // the server says why an area is closed
}

/** The nearest open area in a direction from the one that has the focus. */
function step([dx, dy]) {
  const middle = (tile) => {
    const { left, top, width, height } = tile.getBoundingClientRect();
    return [left + width / 2, top + height / 2];
  };
  const [x0, y0] = middle(document.activeElement.closest(".tile") ?? held.closest(".tile"));
  const ahead = tiles()
    .filter((tile) => tile.offsetParent && !tile.classList.contains("closed"))
    .map((tile) => {
      const [x, y] = middle(tile);
      return { tile, along: (x - x0) * dx + (y - y0) * dy, aside: Math.abs((x - x0) * dy + (y - y0) * dx) };
    })
    .filter(({ along }) => along > 1)
    .sort((a, b) => a.along + 3 * a.aside - b.along - 3 * b.aside);
  ahead[0]?.tile.querySelector(".target").focus();
}

const tileAt = ({ clientX, clientY }) => document.elementsFromPoint(clientX, clientY).find((each) => each.matches(".tile"));

page.addEventListener("pointerdown", (event) => {
  const grip = event.target.closest(".grip");
  if (!grip || event.button) return;
  drag = { chip: grip.closest(".chip"), x: event.pageX, y: event.pageY, moved: false };
  grip.setPointerCapture(event.pointerId);
});
page.addEventListener("pointermove", (event) => {
  if (!drag) return;
  const [x, y] = [event.pageX - drag.x, event.pageY - drag.y];
  if (!drag.moved && Math.hypot(x, y) < DRAG_PIXELS) return;
  if (!drag.moved) hold(drag.chip);
  drag.moved = true;
  drag.chip.style.translate = `${x}px ${y}px`;
  const over = tileAt(event);
  for (const tile of tiles()) tile.classList.toggle("over", tile.dataset.number === over?.dataset.number);
});
for (const type of ["pointerup", "pointercancel"]) {
  page.addEventListener(type, (event) => {
    const { chip, moved } = drag ?? {};
    drag = null;
    if (!moved) return;
    chip.style.translate = "";
    page.dataset.dropped = event.timeStamp;
    if (held) put(type === "pointerup" ? tileAt(event) : null);
  });
}
page.addEventListener("click", ({ target, timeStamp }) => {
  if (timeStamp - page.dataset.dropped < 50) return; // the click that ends a drag
  const [chip, tile] = [target.closest(".chip"), target.closest(".tile")];
  if (target.matches(".release")) send({ object: read(chip)[0] });
  else if (chip) hold(chip === held ? null : chip);
  else if (held && tile) put(tile);
});
document.addEventListener("keydown", (event) => {
  if (!held) return;
  if (event.key === "Escape") {
    held.querySelector(".grip").focus();
    hold(null);
  } else if (ARROWS[event.key]) {
    event.preventDefault();
    step(ARROWS[event.key]);
  }
});
