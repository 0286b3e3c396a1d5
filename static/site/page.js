// What every page does: menus, local times, live previews, and saying so when a request fails.
import "../grids/numbers.js";
import "./reloading.js";
import { replayChanges } from "./forms.js";
import { ownHeaders, SIGNED_OUT, trouble, UNREACHABLE } from "./server.js";
import { preview } from "./preview.js";

function prepare(root) {
  for (const time of root.querySelectorAll("time[datetime]")) {
    time.textContent = new Date(time.dateTime).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  }
}

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".menu[open]")) if (menu !== except) menu.open = false;
}

// A pinned card that is taller than the window scrolls on until its foot is in view.
const heights = new ResizeObserver((cards) => cards.forEach(({ target }) => target.style.setProperty("--height", `${target.offsetHeight}px`)));

prepare(document);
document.querySelectorAll("form[data-preview]").forEach(preview);
document.querySelectorAll(".pinned").forEach((card) => heights.observe(card));
document.addEventListener("htmx:load", (event) => prepare(event.target));
document.addEventListener("click", (event) => closeMenus(event.target.closest("a") ? null : event.target.closest(".menu")));
document.addEventListener("keydown", (event) => event.key === "Escape" && closeMenus());
document.addEventListener("change", (event) => event.target.matches("[data-submit]") && event.target.form.requestSubmit());
document.addEventListener("focusin", ({ target }) => target.matches("[data-select]") && target.select());
document.addEventListener("htmx:configRequest", ({ detail }) => {
  Object.assign(detail.headers, ownHeaders());
  delete detail.parameters.csrfmiddlewaretoken;
});
document.addEventListener("htmx:beforeOnLoad", (event) => {
  const { xhr } = event.detail;
  const header = (name) => xhr.getAllResponseHeaders().includes(name) && xhr.getResponseHeader(name);
  if (!(header("hx-redirect") || "").startsWith("/sign-in/") && (xhr.status !== 403 || header("x-refusal"))) return;
  event.preventDefault(); // going to the sign-in page would lose what is typed here
  trouble(SIGNED_OUT);
});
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
replayChanges(document.querySelectorAll("[data-submit]"));
