// The import page. The file stays in the browser, and goes with every preview and with Confirm.
// Only what the user has chosen is sent, so that the server goes on guessing, and asking about, the rest.
import { keepOnLeaving, take } from "../site/drafts.js";
import { request, trouble } from "../site/server.js";

const form = document.getElementById("import");
const preview = document.getElementById("preview");
const choices = new Map();
const OF_TABLE = ["role-", "year", "skip:", "keep:"];
const OF_SHEET = [...OF_TABLE, "block", "header_row", "last_row", "template"];
/** The beginnings of the names of the choices that no longer hold once this one is made. */
const UNDOES = { template: ["role-"], header_row: [...OF_TABLE, "block"], block: OF_TABLE, layout: OF_SHEET, sheet: OF_SHEET, delimiter: [...OF_SHEET, "cell:"] };
const TYPED = "[data-still], [data-correction]"; // boxes that count as they are typed in, with no new preview
const NEXT = ".question button, [data-correction], [aria-label=Result] :is(input:not([type=hidden]), button):enabled";
let isRedrawing = false;
let leadsOn = false; // the keyboard has used a control that the next preview will no longer have
let latest = 0;
let timer;
let lastTick;

function choose(name, value) {
  for (const other of [...choices.keys()]) if (UNDOES[name]?.some((start) => other.startsWith(start))) choices.delete(other);
  if (name.startsWith("role-")) settleRoles();
  if (value === null) choices.delete(name);
  else choices.set(name, value);
}

/** Once one column is corrected, the kind of study and the ratings on show stay as they are. */
function settleRoles() {
  const template = document.getElementById("template");
  if (template) choices.set("template", template.value);
  for (const { name, value } of preview.querySelectorAll("select[name^=role-]")) {
    if (value.startsWith("criterion:") && !choices.has(name)) choices.set(name, value);
  }
}

/** What was typed while the answer was on its way stays, and so does the caret. */
function show(html) {
  const [focused, wasOpen] = [document.activeElement, document.getElementById("more")?.open];
  isRedrawing = true;
  preview.innerHTML = html;
  isRedrawing = false;
  for (const box of preview.querySelectorAll(TYPED)) box.value = choices.get(box.name) ?? box.value;
  if (wasOpen) document.getElementById("more")?.setAttribute("open", "");
  const again = focused.name ? form.elements.namedItem(focused.name) : document.getElementById(focused.id);
  if (again?.focus && again !== focused) {
    again.focus();
    if (again.matches(TYPED)) again.setSelectionRange(focused.selectionStart, focused.selectionEnd);
  } else if (leadsOn && document.activeElement === document.body) preview.querySelector(NEXT)?.focus();
  leadsOn = false;
  preview.dispatchEvent(new CustomEvent("htmx:load", { bubbles: true }));
}

async function send(confirm) {
  if (!form.file.files.length && !form.pasted.value.trim()) return;
  const data = new FormData();
  data.set(...(form.file.files.length ? ["file", form.file.files[0]] : ["pasted", form.pasted.value]));
  for (const [name, value] of choices) data.set(name, value);
  if (confirm) {
    data.set("confirm", confirm);
    for (const name of ["revision", "scenario_revision"]) data.set(name, document.getElementById(name).value);
  }
  const turn = ++latest;
  const buttons = preview.querySelectorAll("[data-confirm]:enabled");
  preview.ariaBusy = "true";
  for (const button of buttons) button.disabled = true;
  try {
    const response = await request(location.href, data);
    if (response.headers.has("HX-Redirect")) {
      form.dispatchEvent(new CustomEvent("leaving"));
      return location.assign(response.headers.get("HX-Redirect"));
    }
    const html = await response.text();
    if (turn !== latest) return;
    show(html);
    trouble("");
  } catch (error) {
    // A browser refuses to send a file that has been saved again since it was chosen.
    trouble(form.file.files.length ? `${error.message} If you have changed the file, choose it again.` : error.message);
    for (const button of confirm ? buttons : []) button.disabled = false;
  }
  preview.ariaBusy = "false";
}

/** The name that the user typed outlasts a change of file. */
function afresh() {
  for (const name of [...choices.keys()]) if (name !== "name") choices.delete(name);
  send();
}

function tick(box, { shiftKey }) {
  const boxes = [...preview.querySelectorAll("[data-tick]")];
  const [from, to] = [boxes.indexOf(lastTick), boxes.indexOf(box)].sort((a, b) => a - b);
  for (const other of shiftKey && from >= 0 ? boxes.slice(from, to + 1) : []) other.checked = box.checked;
  lastTick = box;
  document.getElementById("together").disabled = !boxes.some(({ checked }) => checked);
}

form.file.addEventListener("click", () => (form.file.value = "")); // so that the same file can be chosen again
form.file.addEventListener("change", afresh);
form.pasted.addEventListener("input", () => {
  form.file.value = "";
  clearTimeout(timer);
  timer = setTimeout(afresh, 300);
});
preview.addEventListener("input", ({ target }) => target.matches(TYPED) && choose(target.name, target.value));
preview.addEventListener("keydown", ({ key, target }) => {
  leadsOn ||= (key === "Enter" || key === " ") && target.matches("[data-set], [data-correction]");
  if (key === "Enter" && target.matches("[data-correction]")) target.blur();
});
preview.addEventListener("focusout", ({ target }) => {
  if (!isRedrawing && target.matches("[data-correction]") && target.value !== target.defaultValue) send();
});
preview.addEventListener("change", ({ target }) => {
  if (target.id === "together") {
    for (const box of preview.querySelectorAll("[data-tick]:checked")) choose(box.dataset.tick, target.value);
  } else if (target.name && !target.matches(TYPED)) {
    choose(target.name, target.type !== "checkbox" ? target.value : target.checked ? "yes" : null);
  } else return;
  send();
});
preview.addEventListener("click", (event) => {
  const { dataset } = event.target;
  if (dataset.set) {
    for (const [name, value] of Object.entries(JSON.parse(dataset.set))) choose(name, value);
    send();
  } else if (dataset.confirm) send(dataset.confirm);
  else if (dataset.tick) tick(event.target, event);
  else if ("afresh" in dataset) afresh();
});
form.addEventListener("submit", (event) => event.preventDefault());
addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  form.file.files = event.dataTransfer.files;
  afresh();
});
// Pasted cells come back with what was chosen about them. A browser lets no page choose a file again.
keepOnLeaving("import", () => form.pasted.value.trim() && { pasted: form.pasted.value, chosen: [...choices] });
const draft = take("import");
if (draft && !form.pasted.value) {
  form.pasted.value = draft.pasted;
  for (const [name, value] of draft.chosen) choices.set(name, value);
}
send(); // a file may have been chosen while the scripts were loading
