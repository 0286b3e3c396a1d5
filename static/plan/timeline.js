// Pinning a step by dragging its bar, or with the arrow keys and Enter. Either way, the step's own form is sent.

const LEAST_DRAG = 5; // pixels; less is a click, which opens the form
const KEYS = { ArrowLeft: -1, ArrowRight: 1 };
const page = document.getElementById("plan");
const status = document.getElementById("pin-status");
let dragged = null; // the step under the pointer, and where it was grabbed
let wasDragged = false; // the click that ends a drag opens nothing
let followed = null; // the token of the step that gets the focus back once the plan is drawn again

class Step {
  constructor(element) {
    const lane = element.closest(".lane");
    this.track = lane.querySelector("summary");
    this.bar = lane.querySelector(".step-bar");
    this.select = lane.querySelector("select");
  }

  get start() {
    return Number(this.select.selectedOptions[0].dataset.start);
  }

  get isMoved() {
    return this.start !== Number(this.bar.dataset.start);
  }

  /** To that period, or the nearest in which the step may start. */
  moveTo(start) {
    const { options } = this.select;
    this.select.selectedIndex = Math.min(Math.max(start - options[0].dataset.start, 0), options.length - 1);
    this.show();
  }

  putBack() {
    this.moveTo(Number(this.bar.dataset.start));
  }

  show() {
    this.bar.style.setProperty("--start", this.start);
    this.bar.classList.toggle("moved", this.isMoved);
  }

  /** With many periods, the bar may have been scrolled out of sight. */
  reveal() {
    this.bar.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  pin() {
    this.select.form.requestSubmit();
  }
}

const tell = (words) => (status.textContent = words);

page.addEventListener("pointerdown", (event) => {
  wasDragged = false;
  if (event.button || !event.target.closest("summary .step-bar")) return;
  const step = new Step(event.target);
  dragged = { step, x: event.clientX, start: step.start };
  step.bar.setPointerCapture(event.pointerId);
});
page.addEventListener("pointermove", ({ clientX }) => {
  if (!dragged || (!wasDragged && Math.abs(clientX - dragged.x) < LEAST_DRAG)) return;
  wasDragged = true;
  const { step, x, start } = dragged;
  const pitch = step.track.clientWidth / getComputedStyle(step.track).getPropertyValue("--periods");
  step.moveTo(start + Math.round((clientX - x) / pitch));
});
page.addEventListener("pointerup", () => {
  if (wasDragged && dragged?.step.isMoved && dragged.step.bar.isConnected) dragged.step.pin();
  dragged = null;
});
page.addEventListener("pointercancel", () => {
  dragged?.step.putBack();
  dragged = null;
});
page.addEventListener("click", (event) => {
  if (wasDragged) event.preventDefault();
  wasDragged = false;
});

page.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && dragged) {
    dragged.step.putBack();
    dragged = null;
  }
  if (!event.target.matches(".lane summary") || event.altKey || event.ctrlKey || event.metaKey) return;
  const step = new Step(event.target);
  if (event.key in KEYS) {
    step.moveTo(step.start + KEYS[event.key]);
    step.reveal();
    tell(`Start in ${step.select.selectedOptions[0].text}.${step.isMoved ? " Enter pins it, Escape puts it back." : ""}`);
  } else if (event.key === "Enter" && step.isMoved) step.pin();
  else if (event.key === "Escape") step.putBack();
  else return;
  event.preventDefault();
});
page.addEventListener("focusout", ({ target }) => {
  const isLeftHalfWay = target.matches(".lane details:not([open]) summary") && !followed && !dragged;
  if (isLeftHalfWay) new Step(target).putBack();
});
page.addEventListener("change", ({ target }) => target.matches(".lane select") && new Step(target).show());

page.addEventListener("submit", ({ target: form }) => {
  if (!form.closest(".lane")) return;
  followed = (form.elements.pin ?? form.elements.unpin).value;
  tell("Solving again");
});
// page.js says when the answer is shown, or has failed. A search may still go on, and draw the timeline again.
page.addEventListener("sent", () => {
  for (const bar of page.querySelectorAll(".step-bar.moved")) new Step(bar).putBack();
  if (!page.dataset.progress) followed = null;
});
page.addEventListener("htmx:load", () => {
  if (!followed) return;
  const lane = [...page.querySelectorAll(".lane")].find(({ dataset }) => dataset.step === followed);
  if (document.activeElement === document.body) {
    const track = lane?.querySelector("summary");
    (track ?? page.querySelector(".pins button"))?.focus();
    if (track) new Step(track).reveal();
  }
  if (page.dataset.progress) return;
  followed = null;
  tell(page.querySelector(".headline").textContent);
});
