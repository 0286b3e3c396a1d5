// A form that shows its effect while it is typed: the parts marked data-live are fetched again.
import { hasChanges } from "./drafts.js";
import { request, trouble } from "./server.js";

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
        if (part && replacement) part.replaceChildren(...replacement.childNodes);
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
    if (target.dataset.redraws) redraw.add(target.dataset.redraws);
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
