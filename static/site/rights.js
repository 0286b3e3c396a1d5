// Takes away the controls that the user's role may not use. The server refuses them in any case.

const denied = JSON.parse(document.getElementById("denied").textContent);

function isDenied(action, address) {
  const path = new URL(address ?? "", location).pathname;
  return denied[action].some((pattern) => new RegExp(pattern).test(path));
}

function apply() {
  for (const link of document.querySelectorAll("a[href]")) if (isDenied("open", link.href)) link.hidden = true;
  for (const control of document.querySelectorAll("[hx-post]")) if (isDenied("post", control.getAttribute("hx-post"))) control.disabled = true;
  for (const form of document.querySelectorAll("form[method=post]")) {
    if (!isDenied("post", form.getAttribute("action"))) continue;
    for (const control of form.elements) control.disabled = true;
    for (const hint of form.querySelectorAll("[data-if-allowed]")) hint.hidden = true;
  }
  for (const grid of document.querySelectorAll("[data-grid]")) {
    if (!isDenied("post", grid.dataset.grid)) continue;
    for (const input of grid.querySelectorAll("[data-column]")) input[input.type === "checkbox" ? "disabled" : "readOnly"] = true;
    for (const part of grid.querySelectorAll("[data-delete], tr[data-row^=new]")) part.hidden = true;
    grid.querySelector("[data-status]").textContent = "Your role may look, but not edit";
  }
}

addEventListener("DOMContentLoaded", apply); // after every other module has built its part
document.addEventListener("htmx:load", apply);
