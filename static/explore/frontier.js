// The step chart. A click anywhere on it shows the plan of the step at that amount.

const CONFIG = { displayModeBar: false, doubleClick: "reset", showTips: false, responsive: true };
const RING = { size: 22, color: "rgba(0,0,0,0)", line: { color: "#c75300", width: 3 } };
const SNAP = 12; // pixels within which a click means a step's marker, not the step before it
let chart = null;
let chosen = null; // outlives a chart, which is replaced as the search finds more steps

function draw() {
  const { data, layout } = chart.plotted;
  const k = data[1].customdata.indexOf(chosen);
  const ring = { x: k < 0 ? [] : [data[1].x[k]], y: k < 0 ? [] : [data[1].y[k]], mode: "markers", marker: RING };
  return Plotly.react(chart, [...data, { ...ring, hoverinfo: "skip", showlegend: false }], layout, CONFIG);
}

async function choose(used) {
  chosen = used;
  draw();
  await htmx.ajax("GET", `${chart.dataset.frontier}&used=${encodeURIComponent(used)}`, { target: "#step", source: "#step" });
}

function clicked(event) {
  const [steps, plot] = [chart.plotted.data[1], chart.querySelector(".nsewdrag").getBoundingClientRect()];
  if (event.clientY < plot.top || event.clientY > plot.bottom) return;
  const [[left, right], [low, high]] = [chart.layout.xaxis.range, chart.layout.yaxis.range];
  const across = steps.x.map((x) => plot.left + ((x - left) / (right - left)) * plot.width - event.clientX);
  const away = steps.y.map((y, k) => Math.hypot(across[k], plot.bottom - ((y - low) / (high - low)) * plot.height - event.clientY));
  const nearest = away.indexOf(Math.min(...away));
  choose(steps.customdata[away[nearest] <= SNAP ? nearest : Math.max(0, across.findLastIndex((x) => x <= 0))]);
}

async function mount() {
  const element = document.querySelector("[data-frontier]");
  if (element === chart) return;
  if (chart) Plotly.purge(chart);
  if (!(chart = element)) return;
  chart.plotted = JSON.parse(chart.querySelector("script").textContent);
  chart.plotted.layout.dragmode = false;
  await draw();
  element.addEventListener("click", clicked);
  element.dataset.drawn = "";
}

mount();
document.addEventListener("htmx:load", mount);
document.addEventListener("click", async ({ target }) => {
  if (!target.dataset.used) return;
  await choose(target.dataset.used);
  document.getElementById("step").focus();
});
