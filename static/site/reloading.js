// A part that loads itself again while its search runs (parts/reloading.html) waits for a click in it to end.
// A browser makes no click of a press on one button and a release on the button that has replaced it.
let pressed = null;
const postponed = new Set();

function release() {
  pressed = null;
  for (const part of postponed) htmx.trigger(part, "answered");
  postponed.clear();
}

document.addEventListener("pointerdown", ({ button, target }) => {
  pressed = button === 0 ? target.closest("a, button, summary") : null;
});
for (const ending of ["pointerup", "pointercancel", "contextmenu"]) document.addEventListener(ending, release);

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const part = detail.requestConfig.elt;
  if (!part.matches("[hx-trigger=answered]") || !part.contains(pressed)) return;
  detail.shouldSwap = false;
  postponed.add(part);
});
