// A form that shows its effect while it is typed: the parts marked data-live are fetched again.
// So is the part that a changed control names in data-redraws.
import { hasChanges, isChanged } from "./drafts.js";
import { request, trouble } from "./server.js";

/** Whoever is typing in the part carries on where they were. */
function replace(part, replacement) {
  const focused = part.contains(document.activeElement) ? document.activeElement : {};
  const { id, selectionStart, selectionEnd, value } = focused;
  part.replaceChildren(...replacement.childNodes);
  const successor = id && document.getElementById(id);
  if (!successor) return;
  successor.focus({ preventScroll: true });
  if (successor.type !== "text") return;
  if (successor.value === value) successor.setSelectionRange(selectionStart, selectionEnd);
  else successor.select();
}

/** A restored draft keeps in hidden fields what the page had no box for. Once it has, the box decides. */
function dropStandIns(form, part) {
  const drawn = new Set([...part.querySelectorAll("[name]")].map(({ name }) => name));
  for (const field of form.querySelectorAll(":scope > [type=hidden]")) if (drawn.has(field.name)) field.remove();
}

export function preview(form) {
  const redraw = new Set();
  let timer;
  let latest = 0;
  let leaving = false;

  async function refresh() {
    const turn = ++latest;
    try {
      const response = await request(location.href, new FormData(form), { "HX-Request": "true" });
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
      if (turn !== latest || leaving) return;
      for (const id of [...redraw, ...[...form.querySelectorAll("[data-live]")].map((part) => part.id)]) {
        const [part, replacement] = [document.getElementById(id), fresh.getElementById(id)];
        if (!part || !replacement) continue;
        replace(part, replacement);
        if (redraw.has(id)) dropStandIns(form, part);
      }
      redraw.clear();
      trouble("");
      form.dispatchEvent(new CustomEvent("htmx:load", { bubbles: true }));
    } catch (error) {
      if (!leaving) trouble(error.message);
    }
  }

  form.addEventListener("input", ({ target }) => {
    if (target.matches("[data-still]")) return;
    // The form itself reports a restored draft, and what was typed before this script came.
    const edited = target === form ? [...form.querySelectorAll("[data-redraws]")].filter(isChanged) : [target];
    for (const { dataset } of edited) if (dataset.redraws) redraw.add(dataset.redraws);
    form.dataset.unsaved = "";
    latest++;
    clearTimeout(timer);
    timer = setTimeout(refresh, 250);
  });
  // Something may have been typed while the scripts were loading.
  if (hasChanges(form)) form.dispatchEvent(new Event("input"));
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.type === "search") event.preventDefault();
  });
  form.addEventListener("leaving", () => {
    leaving = true;
    clearTimeout(timer);
  });
  form.addEventListener("click", ({ target }) => {
    if (target.matches("[data-discard]")) leaving = true;
  });
  addEventListener("pageshow", () => (leaving = false));
  addEventListener("beforeunload", (event) => {
    if (form.matches("[data-guarded][data-unsaved]") && !leaving) event.preventDefault();
  });
}
