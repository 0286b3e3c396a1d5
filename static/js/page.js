// What every page does: menus, local times, live previews, and saying so when a request fails.
import { trouble, UNREACHABLE } from "./server.js";
import { preview } from "./preview.js";

function prepare(root) {
  for (const time of root.querySelectorAll("time[datetime]")) {
    time.textContent = new Date(time.dateTime).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  }
}

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".menu[open]")) if (menu !== except) menu.open = false;
}

prepare(document);
document.querySelectorAll("form[data-preview]").forEach(preview);
document.addEventListener("htmx:load", (event) => prepare(event.target));
document.addEventListener("click", (event) => closeMenus(event.target.closest("a") ? null : event.target.closest(".menu")));
document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus());
document.addEventListener("change", (event) => event.target.matches("[data-submit]") && event.target.form.requestSubmit());
document.addEventListener("focusin", ({ target }) => target.matches("[data-select]") && target.select());
document.addEventListener("htmx:sendError", () => trouble(UNREACHABLE));
document.addEventListener("htmx:responseError", (event) => {
  const { xhr } = event.detail;
  const said = xhr.getAllResponseHeaders().includes("x-refusal") && xhr.getResponseHeader("X-Refusal");
  trouble(said ? decodeURIComponent(said) : `That did not work (error ${xhr.status}). Load the page again.`);
});
document.addEventListener("htmx:afterRequest", (event) => {
  if (event.detail.successful) trouble("");
  else if (event.target.matches("[role=switch]")) event.target.checked = !event.target.checked;
});

// A second click on a slow form would make a second study or limit.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  if (Date.now() - (form.dataset.sent ?? 0) < 1500 && form.dataset.by === event.submitter?.textContent) event.preventDefault();
  Object.assign(form.dataset, { sent: Date.now(), by: event.submitter?.textContent });
});
