// What was typed and could not be saved waits in the tab's own storage, for the same user on the same page.
import { isTroubled } from "./server.js";

const PREFIX = "stratmatrix draft ";
const SENDING_MS = 1000; // from a form's submit event to the start of its navigation, at most
const place = `${PREFIX}${document.querySelector("[name=stratmatrix-user]")?.content} ${location.pathname}${location.search} `;
let isRestored = false;
let isStranded = false; // a form could not be sent, whatever requests have worked since
let isDiscarded = false;

/** A browser may refuse storage, or have no more room. The page then works without it. */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

const stored = (storage) => Object.keys(storage).filter((key) => key.startsWith(PREFIX));
/** The draft is dropped if a page that began to load by `until` arrives, and is no refusal: all went as meant. */
const keep = (name, content, until) => withStorage((storage) => storage.setItem(place + name, JSON.stringify({ content, until })));
export const forgetAll = () => withStorage((storage) => stored(storage).forEach((key) => storage.removeItem(key)));

export const markStranded = () => (isStranded = true);

export function take(name) {
  return withStorage((storage) => {
    const draft = JSON.parse(storage.getItem(place + name));
    storage.removeItem(place + name);
    return draft?.content;
  });
}

/** Leaving a page that works is the user's own choice, as long as the next one comes. In trouble it may be the only way on. */
export function keepOnLeaving(name, unsaved) {
  addEventListener("pagehide", () => {
    const content = isDiscarded ? null : unsaved();
    if (content) keep(name, content, isTroubled() || isStranded || isRestored ? 0 : Date.now());
  });
  addEventListener("pageshow", ({ persisted }) => persisted && take(name)); // the page itself still has it
}

withStorage((storage) => {
  for (const key of stored(storage)) {
    const { content, until } = JSON.parse(storage.getItem(key));
    if (performance.timeOrigin <= until && !document.querySelector("[data-refused]")) storage.removeItem(key);
    else storage.setItem(key, JSON.stringify({ content }));
  }
});

/** Whether the control holds something other than what the server drew in it. */
export function isChanged(control) {
  if (["checkbox", "radio"].includes(control.type)) return control.checked !== control.defaultChecked;
  if (control.options) {
    const options = [...control.options];
    const first = control.multiple || options.some((option) => option.defaultSelected) ? null : options[0];
    return options.some((option) => option.selected !== (option.defaultSelected || option === first));
  }
  return control.value !== drawnText(control);
}

/** A one-line box drops the line breaks of the text that it is given. */
export const drawnText = (control) => (control.type === "textarea" ? control.defaultValue : control.defaultValue.replace(/[\r\n]/g, ""));

const isKept = ({ name, type }) => name && name !== "csrfmiddlewaretoken" && !["password", "file", "submit", "button", "fieldset"].includes(type);
const controlsOf = (form) => [...form.elements].filter(isKept);
export const hasChanges = (form) => controlsOf(form).some((control) => control.type !== "hidden" && isChanged(control));
const postedForms = () => [...document.querySelectorAll("form[method=post]")];

function nameOf(form) {
  const action = form.getAttribute("action");
  return `${action} ${postedForms().filter((other) => other.getAttribute("action") === action).indexOf(form)}`;
}

/** With its hidden fields, which say what the user saw: a change by someone else is then still noticed. */
function draftOf(form) {
  if (!hasChanges(form) && !form.matches("[data-unsaved]")) return null;
  const names = new Set(controlsOf(form).map(({ name }) => name));
  return [...new FormData(form)].filter(([name]) => names.has(name));
}

export function keepSent(form) {
  if (draftOf(form)) keep(nameOf(form), draftOf(form), Date.now() + SENDING_MS);
}

function fill(form, entries) {
  const texts = new Map(entries.map(([name]) => [name, []]));
  for (const entry of entries) texts.get(entry[0]).push(entry);
  for (const control of controlsOf(form)) {
    const given = texts.get(control.name) ?? [];
    if (control.type === "hidden") control.remove();
    else if (["checkbox", "radio"].includes(control.type)) {
      const found = given.findIndex(([, text]) => text === control.value);
      control.checked = found >= 0 && Boolean(given.splice(found, 1));
    } else if (given.length) control.value = given.shift()[1];
  }
  for (const [name, value] of [...texts.values()].flat()) form.append(Object.assign(document.createElement("input"), { type: "hidden", name, value }));
}

function announce(form) {
  const notice = Object.assign(document.createElement("p"), { className: "notice warn", role: "status" });
  const discard = Object.assign(document.createElement("button"), { type: "button", textContent: "Discard it" });
  notice.append(Object.assign(document.createElement("span"), { textContent: "This is what you typed before. It is not saved yet." }), discard);
  if (!form.querySelector("button:not([type=button], [hidden])")) {
    const save = Object.assign(document.createElement("button"), { type: "button", className: "primary", textContent: "Save it" });
    save.addEventListener("click", () => controlsOf(form).find(isChanged)?.dispatchEvent(new Event("change", { bubbles: true })));
    discard.before(save);
  }
  form.addEventListener("stored", () => {
    isRestored = false;
    notice.remove();
  });
  discard.addEventListener("click", () => {
    form.dispatchEvent(new CustomEvent("leaving"));
    location.replace(location.pathname + location.search);
  });
  form.before(notice);
}

export function restoreForms() {
  for (const form of postedForms()) {
    const entries = take(nameOf(form));
    if (!entries || hasChanges(form)) continue;
    fill(form, entries);
    // The server draws such a form from its hidden state, which may hold rows that this page lacks.
    if (form.matches("[data-redrawn]")) {
      form.dispatchEvent(new CustomEvent("leaving"));
      form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "restored" }));
      return form.submit();
    }
    if (!hasChanges(form)) continue;
    isRestored = true;
    form.closest("details")?.setAttribute("open", "");
    form.dispatchEvent(new Event("input"));
    announce(form);
  }
}

export function keepForms() {
  document.addEventListener("click", ({ target }) => (isDiscarded ||= Boolean(target.closest("form .buttons a[href]"))));
  document.addEventListener("leaving", () => (isDiscarded = true), true);
  addEventListener("pageshow", () => (isDiscarded = false));
  // By name, since a script may have replaced the form.
  for (const name of postedForms().map(nameOf)) keepOnLeaving(name, () => postedForms().filter((form) => nameOf(form) === name).map(draftOf)[0]);
}
