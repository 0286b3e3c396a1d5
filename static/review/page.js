// Going to another page of rows, searching and importing first save what was typed.
import { isChanged } from "../site/drafts.js";

const form = document.getElementById("review");
const finding = document.getElementById("finding");
const state = form.querySelector("[data-state]");

const isUnsaved = () => Boolean(state) && (form.matches("[data-unsaved]") || [...form.elements].some((control) => control.matches("input:not([type=hidden]), select") && isChanged(control)));

function go(address) {
  if (!isUnsaved()) return location.assign(address);
  const { pathname, search, hash } = new URL(address, location);
  const button = Object.assign(document.createElement("button"), { name: "next", value: pathname + search + hash, hidden: true });
  form.append(button);
  form.requestSubmit(button);
}

form.addEventListener("click", (event) => {
  const link = event.target.closest(".pager a, a[data-saves]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const section = link.closest(".pager")?.closest("[id]:not(form)");
  go(link.href + (section ? `#${section.id}` : ""));
});

finding.addEventListener("submit", (event) => {
  event.preventDefault();
  go(`${location.pathname}?${new URLSearchParams(new FormData(finding))}#rows`);
});
finding.elements.differing.addEventListener("change", () => finding.requestSubmit());

form.addEventListener("input", () => state && (state.textContent = isUnsaved() ? "Not saved yet" : ""));
