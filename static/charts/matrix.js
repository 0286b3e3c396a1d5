// Shows a study's main chart. The server lays it out, for each size, view, search and zoom.
import { request } from "../site/server.js";
import { Diagram } from "./diagram.js";
import { highlight, legsOf, paintCrowd, spotsOf, squeeze } from "./painting.js";
import { Periods } from "./periods.js";
import { showNotes, zoomOnDrag } from "./pointing.js";

const REMEMBERED = 24; // drawings
const SCROLL_BAR = 20; // pixels. A chart that widens by less stays, or its key could bring the bar back for ever
const LONG_KEY = 150; // pixels. On a narrow screen, a taller key is folded away
const NARROW = matchMedia("(max-width: 900px)"); // where the pages have one column
const RETRY_MS = 5000;
const DEEPEST = 1e-6; // of a scale that a zoom may show

const charts = new Map(); // by element
const drawings = new Map(); // by the request for them
const latest = new WeakMap(); // each card's drawing, which stands in while its next chart is fetched
const chosen = { view: null, period: null, query: "", isKeyOpen: false }; // outlives a chart, so that solving again keeps them

async function fetchDrawing(order) {
  if (!drawings.has(order)) {
    const response = await request("/chart/", new Blob([order], { type: "application/json" }));
    drawings.set(order, await response.json());
    if (drawings.size > REMEMBERED) drawings.delete(drawings.keys().next().value);
  }
  return drawings.get(order);
}

const clamp = (pixels) => Math.min(Math.max(pixels, 100), 10_000);

class Chart {
  constructor(element) {
    this.element = element;
    this.diagram = new Diagram(element.querySelector("script").textContent);
    this.card = element.closest(".card") ?? element.parentElement;
    this.find = this.card.querySelector("[data-find]");
    this.switches = [...this.card.querySelectorAll("[name=view]")];
    if (this.find) this.find.value = chosen.query;
    for (const input of this.switches) input.checked = input.value === (chosen.view ?? element.dataset.view);
    this.periods = new Periods(this.card, this.diagram, chosen.period);
    this.isKeyOpen = chosen.isKeyOpen;
    this.keyButton = Object.assign(document.createElement("button"), { type: "button", className: "chart-key" });
    this.keyButton.addEventListener("click", () => this.toggleKey());
    if (latest.has(this.card) && this.card.querySelectorAll("[data-chart]").length === 1) this.put(latest.get(this.card));

    this.listening = new AbortController();
    this.card.addEventListener("input", (event) => this.choose(event.target), { signal: this.listening.signal });
    element.addEventListener("dblclick", () => this.zoom(null));
    this.observer = new ResizeObserver(() => this.resize());
    this.observer.observe(element);
  }

  stop() {
    this.observer.disconnect();
    this.listening.abort();
  }

  toggleKey() {
    chosen.isKeyOpen = this.isKeyOpen = !this.isKeyOpen;
    this.redraw().then(() => this.isKeyOpen || this.keyButton.scrollIntoView({ block: "nearest" }));
  }

  choose(control) {
    if (control === this.find) chosen.query = control.value;
    else if (this.switches.includes(control)) chosen.view = control.value;
    else if (this.periods.has(control)) chosen.period = control.value;
    else return;
    this.redraw();
  }

  resize() {
    const [width, height] = [this.element.clientWidth, this.element.clientHeight];
    const wider = width - this.width;
    if (!width || (height === this.height && wider >= 0 && wider < SCROLL_BAR)) return;
    Object.assign(this, { width, height });
    this.redraw();
  }

  zoom(ranges) {
    this.ranges = ranges;
    this.redraw();
  }

  zoomBetween(frame, ...corners) {
    const [[left, bottom], [right, top]] = corners.map((pixel) => this.diagram.pointOf(pixel, frame));
    const { across, up } = this.diagram.rest;
    if (right - left < DEEPEST * (across.high - across.low) || top - bottom < DEEPEST * (up.high - up.low)) return;
    this.zoom({ across: { low: left, high: right }, up: { low: bottom, high: top } });
  }

  /** One request at a time. What changes meanwhile is drawn next. */
  async redraw() {
    this.isStale = true;
    if (this.isDrawing) return;
    this.isDrawing = true;
    try {
      while (this.isStale && this.width && this.element.isConnected) {
        this.isStale = false;
        await this.draw();
      }
    } finally {
      this.isDrawing = false;
    }
  }

  async draw() {
    const { element } = this;
    const period = this.periods.current;
    const diagram = await this.periods.diagramOf(period).catch((error) => this.fail(error));
    if (!diagram) return;
    diagram.zoom(this.ranges);
    const view = period?.dataset.view ?? this.switches.find((input) => input.checked)?.value ?? element.dataset.view;
    const query = this.find?.value.trim().toLowerCase() ?? "";
    const found = diagram.find(query);
    const count = this.card.querySelector("[data-found]");
    if (count) count.textContent = query ? `${found.size.toLocaleString(document.body.dataset.numbers === "comma" ? "fr" : "en")} found` : "";
    const parts = diagram.split(view, found);
    const drawing = await fetchDrawing(diagram.order(parts, view, clamp(this.width), clamp(this.height))).catch((error) => this.fail(error));
    if (!drawing || this.isStale || !element.isConnected) return;

    this.diagram = diagram;
    const svg = this.put(drawing);
    const crowd = spotsOf(diagram, parts.crowd, view, drawing.frame);
    const named = new Map(parts.marks.map((mark) => [mark.name, mark]));
    const spots = [...crowd, ...drawing.spots.map((spot) => ({ ...spot, mark: named.get(spot.name) }))];
    paintCrowd(svg, crowd, legsOf(diagram, parts.crowd, view, drawing.frame));
    highlight(svg, spots, found, "found");
    showNotes(element, svg, spots);
    zoomOnDrag(svg, drawing.frame, (...corners) => this.zoomBetween(drawing.frame, ...corners));
    if (diagram.isZoomed) this.note("Double-click to zoom out");
    latest.set(this.card, drawing);
    element.dataset.drawn = view;
    if (period) element.dataset.period = period.value;
  }

  fail(error) {
    this.note("The chart cannot be drawn just now.");
    if (!error.final) setTimeout(() => this.redraw(), RETRY_MS);
  }

  /** A drawing that its key makes taller than the element pushes down what follows. */
  put(drawing) {
    const svg = new DOMParser().parseFromString(drawing.svg, "image/svg+xml").documentElement;
    svg.querySelector("title").remove();
    svg.setAttribute("aria-hidden", "true"); // the element has the role and the label
    this.element.replaceChildren(svg);
    const height = this.fold(svg, drawing);
    const beyond = Math.max(0, Math.ceil(height - 0.001) - this.element.clientHeight);
    this.element.style.marginBottom = `${beyond}px`;
    this.element.toggleAttribute("data-tall", beyond > 0);
    squeeze(svg);
    return svg;
  }

  /** Put a long key behind a button, so that what follows the chart stays near. Gives the height that is shown. */
  fold(svg, { height, key_top: keyTop }) {
    const { keyButton, isKeyOpen } = this;
    if (!NARROW.matches || !keyTop || height - keyTop < LONG_KEY) {
      keyButton.remove();
      return height;
    }
    keyButton.textContent = isKeyOpen ? "Hide the key" : "Show the key";
    keyButton.setAttribute("aria-expanded", isKeyOpen);
    if (!keyButton.isConnected) this.element.after(keyButton);
    if (isKeyOpen) return height;
    svg.viewBox.baseVal.height = keyTop;
    svg.setAttribute("height", keyTop);
    return keyTop;
  }

  note(textContent) {
    this.element.querySelector(".chart-note")?.remove();
    this.element.append(Object.assign(document.createElement("p"), { className: "chart-note", textContent }));
  }
}

function mountAll() {
  for (const [element, chart] of charts) if (!element.isConnected && charts.delete(element)) chart.stop();
  for (const element of document.querySelectorAll("[data-chart]")) if (!charts.has(element)) charts.set(element, new Chart(element));
}

mountAll();
document.addEventListener("htmx:load", mountAll);
