// Dragging a threshold along its chart. That types in the form's box, and preview.js does the rest.
import { ungrouped } from "../grids/numbers.js";

const form = document.getElementById("threshold");
const [chart, box] = [form.querySelector("[data-sweep]"), form.elements.value];
let plotted;
let dragging = false;

const position = () => Number(ungrouped(box.value.trim()).replace(/\s/g, "").replace(",", "."));

function draw() {
  if (Number.isFinite(position())) Object.assign(plotted.layout.shapes.at(-1), { x0: position(), x1: position() });
  return Plotly.react(chart, plotted.data, structuredClone(plotted.layout), { displayModeBar: false, responsive: true });
}

/** A round step of about a two-hundredth of the range. */
function step() {
  const [low, high] = plotted.layout.xaxis.range;
  return 10 ** Math.floor(Math.log10((high - low) / 50));
}

function moveTo(value) {
  const [[low, high], unit] = [plotted.layout.xaxis.range, step()];
  const steps = Math.min(Math.max(Math.round(value / unit), Math.floor(low / unit) + 1), Math.ceil(high / unit) - 1);
  const text = (steps * unit).toFixed(Math.max(0, -Math.round(Math.log10(unit)))).replace(/(\.\d*?)0+$/, "$1").replace(/\.$/, "");
  const styled = document.body.dataset.numbers === "comma" ? text.replace(".", ",") : text;
  if (styled === box.value) return;
  box.value = styled;
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

function follow({ clientX }) {
  const [plot, [low, high]] = [chart.querySelector(".nsewdrag").getBoundingClientRect(), plotted.layout.xaxis.range];
  moveTo(low + ((clientX - plot.left) / plot.width) * (high - low));
}

async function load() {
  if (!dragging) plotted = JSON.parse(document.querySelector("#curve script").textContent); // the scale holds still under the pointer
  await draw();
  chart.dataset.drawn = "";
}

chart.addEventListener("pointerdown", (event) => {
  dragging = true;
  chart.setPointerCapture(event.pointerId);
  event.preventDefault();
  follow(event);
});
chart.addEventListener("pointermove", (event) => dragging && follow(event));
chart.addEventListener("lostpointercapture", () => (dragging = false));
box.addEventListener("input", draw);
box.addEventListener("keydown", (event) => {
  const way = { ArrowUp: 1, ArrowDown: -1 }[event.key];
  if (!way || !Number.isFinite(position())) return;
  event.preventDefault();
  moveTo(position() + way * step());
});
form.addEventListener("htmx:load", load);
load();
