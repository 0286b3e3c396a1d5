// The plan page: solving again when a number changes, and following a search while it runs.
// Parts of the page are replaced one by one, so that a box being typed in is never touched.
import { hasChanges } from "../site/drafts.js";
import { replayChanges } from "../site/forms.js";
import { request, trouble } from "../site/server.js";

const POLL_MS = 300;
const REDRAW_MS = 2000; // the least time between charts while a search runs
const page = document.getElementById("plan");
/** A form's token is spelt differently in every answer, which is no reason to replace its part. */
const markupOf = (part) => part.innerHTML.replace(/(name="csrfmiddlewaretoken" value=")\w*/g, "$1");
const shown = new Map([...page.querySelectorAll("[data-part]")].map((part) => [part.id, markupOf(part)]));
let queue = Promise.resolve();
let sending = 0; // forms that are waiting for their turn or their answer
let redrawAt = 0;
let note = ""; // for accepting a plan: it outlasts the plan that it was begun for

const boxes = (form) => [...form.querySelectorAll("input[name]:not([type=hidden])")].map(({ name }) => name).join();

/** A box that the user has not touched takes another person's number, or else it would later undo that. */
function catchUp(form, freshForm) {
  for (const box of form.querySelectorAll("input[name]:not([type=hidden], [data-typing])")) {
    if (box.value === form.elements[`was-${box.name}`]?.value) box.value = box.defaultValue = freshForm.elements[box.name].value;
  }
}

function show(html) {
  const fresh = new DOMParser().parseFromString(html, "text/html").getElementById("plan");
  if (!fresh || "periods" in fresh.dataset !== "periods" in page.dataset) return location.reload();
  note = page.querySelector("#note")?.value ?? note;
  const [form, freshForm] = [page, fresh].map((root) => root.querySelector(".gauges"));
  if (form && freshForm && boxes(form) !== boxes(freshForm)) form.replaceWith(freshForm);
  else if (form && freshForm) catchUp(form, freshForm);
  for (const part of page.querySelectorAll("[data-part]")) {
    const next = fresh.querySelector(`#${CSS.escape(part.id)}`);
    if (!next || markupOf(next) === shown.get(part.id)) continue;
    shown.set(part.id, markupOf(next));
    part.replaceChildren(...next.childNodes);
  }
  const noteBox = page.querySelector("#note");
  if (noteBox && !noteBox.value) noteBox.value = note;
  Object.assign(page.dataset, fresh.dataset);
  htmx.process(page);
  page.dispatchEvent(new CustomEvent("htmx:load", { bubbles: true }));
}

/** One request at a time, so that an older answer never replaces a newer one. */
function enqueue(job) {
  queue = queue.then(job).then(() => trouble(""), (error) => trouble(error.message));
  return queue;
}

function markStored(form, data) {
  for (const box of form.querySelectorAll("input[name]:not([type=hidden])")) if (box.value === data.get(box.name)) box.defaultValue = box.value;
  form.dispatchEvent(new CustomEvent("stored"));
}

function send(form) {
  sending++;
  enqueue(async () => {
    // Read now, after any earlier answer. A number that is still being typed waits for its own turn.
    const data = new FormData(form);
    for (const box of form.querySelectorAll("input[data-typing]")) data.delete(box.name);
    page.ariaBusy = "true";
    try {
      show(await (await request(form.action, data)).text());
      if (!form.querySelector(".fault")) markStored(form, data);
    } finally {
      sending--;
      page.ariaBusy = "false";
      page.dispatchEvent(new CustomEvent("sent"));
    }
  });
}

async function follow() {
  if (!page.dataset.progress) return;
  const state = await (await request(page.dataset.progress)).json();
  const bar = page.querySelector("progress");
  if (bar) {
    bar.value = state.seconds;
    page.querySelector("[data-words]").textContent = state.words;
    page.querySelector("[data-clock]").textContent = state.clock;
  }
  if (state.active && (String(state.version) === page.dataset.version || Date.now() < redrawAt)) return;
  const began = Date.now();
  show(await (await request(page.dataset.run)).text());
  redrawAt = Date.now() + Math.max(REDRAW_MS, 4 * (Date.now() - began));
}

page.addEventListener("input", ({ target }) => target.closest(".gauges") && (target.dataset.typing = ""));
page.addEventListener("focusout", ({ target }) => delete target.dataset.typing);
page.addEventListener("change", ({ target }) => {
  if (!target.closest(".gauges")) return;
  delete target.dataset.typing;
  send(target.form);
});
page.addEventListener("click", ({ target }) => target.matches("[data-again]") && send(target.form));
page.addEventListener("submit", (event) => {
  if (!event.target.matches(".gauges, [data-in-place]")) return;
  event.preventDefault();
  // Enter in a box has sent its change already. No change is heard for a number that was refused, never
  // arrived, or was entered before this script had loaded.
  const isUnsent = !sending && (hasChanges(event.target) || event.target.querySelector(".gauge:focus-within .fault"));
  if (isUnsent || !event.target.matches(".gauges")) send(event.target);
});
replayChanges(page.querySelectorAll(".gauges input[name]:not([type=hidden])"));

(async () => {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    if (page.dataset.progress) await enqueue(follow);
  }
})();
