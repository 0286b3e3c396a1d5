// Draws the charts of matrixapp/charts, and redraws them for a view, a search, a zoom or a new size.
import { annotate, safe } from "./labels.js";

const CONFIG = { displayModeBar: false, doubleClick: "reset", showTips: false };
const MOST_FOUND = 12;
const drawn = new Map(); // element → what stops it
const chosen = { view: null, query: "" }; // outlives a chart, so that solving again keeps them

function matches(traces, query) {
  if (!query) return [];
  const found = [];
  for (const trace of traces) {
    trace.meta.names.forEach((name, k) => {
      const folded = name.toLowerCase();
      if (folded.includes(query)) found.push({ trace, k, name, exact: folded === query });
    });
  }
  return found.sort((a, b) => b.exact - a.exact);
}

function rings(found, type) {
  return {
    type,
    mode: "markers",
    hoverinfo: "skip",
    x: found.map(({ trace, k }) => trace.x[k]),
    y: found.map(({ trace, k }) => trace.y[k]),
    marker: {
      size: found.map(({ trace, k }) => trace.marker.size[k] + 12),
      color: "rgba(0,0,0,0)",
      line: { color: "#c75300", width: 3 },
    },
  };
}

/** On a narrow chart only the thresholds, which are in bold, keep their numbers. */
function thinTicks({ xaxis }, width) {
  if (!xaxis.tickvals || width > 70 * xaxis.tickvals.length) return;
  xaxis.tickvals = xaxis.tickvals.filter((_, k) => xaxis.ticktext[k].startsWith("<b>"));
  xaxis.ticktext = xaxis.ticktext.filter((text) => text.startsWith("<b>"));
}

function mount(element) {
  const chart = JSON.parse(element.querySelector("script").textContent);
  for (const trace of chart.data) {
    const { names, notes, note } = trace.meta;
    trace.text = names.map((name, k) => `<b>${safe(name).replace(/(.{50,}?, )/g, "$1<br>")}</b><br>${notes[note[k]]}`);
  }
  const card = element.closest(".card");
  const [find, count] = [card.querySelector("[data-find]"), card.querySelector("[data-found]")];
  const switches = [...card.querySelectorAll("[name=view]")];
  const layout = chart.layout;
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false; // a finger scrolls the page
  if (find) find.value = chosen.query;
  for (const input of switches) input.checked = input.value === (chosen.view ?? element.dataset.view);

  async function draw() {
    if (!element.isConnected || !element.clientWidth) return;
    const view = switches.find((input) => input.checked)?.value ?? element.dataset.view;
    const traces = chart.data.filter((trace) => trace.meta.views.includes(view));
    const query = find?.value.trim().toLowerCase() ?? "";
    const all = matches(traces, query);
    const found = all.slice(0, MOST_FOUND);
    const names = new Set(all.map(({ name }) => name)).size;
    if (count) count.textContent = query ? `${names.toLocaleString(document.body.dataset.numbers === "comma" ? "fr" : "en")} found` : "";
    if (chart.sides) thinTicks(element.layout ?? layout, element.clientWidth);
    const data = [...traces, rings(all.slice(0, 500), traces[0].type)];
    const current = element.layout ?? layout;
    const sized = { ...current, width: element.clientWidth, height: element.clientHeight, annotations: [] };
    if (!current.xaxis.range) await Plotly.react(element, data, sized, CONFIG); // lets Plotly choose the ranges
    const ranged = current.xaxis.range && element.layout ? sized : { ...sized, ...element.layout };
    await Plotly.react(element, data, { ...ranged, annotations: annotate(chart, ranged, traces, view, found) }, CONFIG);
    element.dataset.drawn = view;
  }

  let queue = Promise.resolve();
  const redraw = () => (queue = queue.then(draw));
  const observer = new ResizeObserver(redraw);
  redraw().then(() => {
    element.on?.("plotly_relayout", redraw);
    observer.observe(element);
  });
  const listening = new AbortController();
  card.addEventListener(
    "input",
    ({ target }) => {
      if (target === find) chosen.query = find.value;
      else if (switches.includes(target)) chosen.view = target.value;
      else return;
      redraw();
    },
    { signal: listening.signal },
  );
  drawn.set(element, () => {
    observer.disconnect();
    listening.abort();
    queue.then(() => Plotly.purge(element));
  });
}

function mountAll() {
  for (const [element, stop] of drawn) if (!element.isConnected && drawn.delete(element)) stop();
  for (const element of document.querySelectorAll("[data-chart]")) if (!drawn.has(element)) mount(element);
}

mountAll();
document.addEventListener("htmx:load", mountAll);
