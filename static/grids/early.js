// Runs before a grid is drawn, and holds for grid.js what is done in the moment before that has loaded.
// Typed text needs no holding: it is still in its cell.
(() => {
  const early = (window.earlyGridEvents = { pastes: [], click: null, listening: new AbortController() });
  const on = (type, handler) => document.addEventListener(type, handler, { capture: true, signal: early.listening.signal });
  const isCell = ({ target }) => target.matches("[data-column]");
  let isTouched = false;

  on("input", (event) => {
    if (!isCell(event)) return;
    isTouched = true;
    if (event.target.type !== "checkbox") event.target.parentElement.dataset.face = event.target.value;
  });
  on("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!isCell(event) || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    early.pastes.push([event.target, text]);
    isTouched = true;
  });
  on("focusin", (event) => isCell(event) && event.target.select());
  on("keydown", (event) => {
    if (event.key !== "Enter" || !isCell(event)) return;
    const below = event.target.closest("tr").nextElementSibling?.querySelector(`[data-column="${event.target.dataset.column}"]`);
    below ? below.focus() : event.target.blur();
  });
  on("click", (event) => {
    const way = event.target.closest("a[href], button");
    if (!way || !isTouched) return;
    event.preventDefault();
    early.click = way;
  });
  addEventListener("load", () => early.listening.abort()); // even if grid.js never came
})();
