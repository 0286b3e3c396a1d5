// What the page adds to the server's drawing: a crowd's dots, and rings round what is found.
import { endsOf } from "./diagram.js";

const ACCENT = "#1d5aa6";
const [MUTED, UNDER_WAY, AHEAD] = ["#566372", "#fbd98a", "#9a6400"];
const TRAILED = 300; // with more objects than this, a crowd has no trails
const DENSE = 1000; // with more dots than this, they are faint and thin
const MOST_RINGS = 500;

export function svgElement(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/** A crowd's dots in pixels, solid ones last. */
export function spotsOf(diagram, crowd, view, frame) {
  const ends = crowd.flatMap((mark) => endsOf(mark, view)).filter(({ point }) => diagram.shows(point));
  return ends.sort((a, b) => a.solid - b.solid).map(({ mark, point, ...look }) => {
    const [x, y] = diagram.pixelOf(point, frame);
    return { mark, x, y, radius: mark.diameter / 2, ...look };
  });
}

/** The legs of a crowd's trails, in pixels. */
export function legsOf(diagram, crowd, view, frame) {
  if (view !== "both" || crowd.length > TRAILED) return [];
  const legs = crowd.flatMap(({ at, trail }) => (trail ?? []).map(([to, isDrift], k) => ({ ends: [trail[k - 1]?.[0] ?? at, to], isDrift })));
  const seen = legs.filter(({ ends }) => ends.every((point) => diagram.shows(point)));
  return seen.map(({ ends, isDrift }) => ({ ends: ends.map((point) => diagram.pixelOf(point, frame)), isDrift }));
}

function paintTrails(pen, legs) {
  pen.save();
  pen.globalAlpha = 0.35;
  for (const { ends, isDrift } of legs) {
    pen.beginPath();
    for (const end of ends) pen.lineTo(...end);
    pen.strokeStyle = isDrift ? MUTED : ACCENT;
    pen.setLineDash(isDrift ? [3, 3] : []);
    pen.stroke();
  }
  pen.restore();
}

export function paintCrowd(svg, spots, legs) {
  if (!spots.length) return;
  const { width, height } = svg.viewBox.baseVal;
  const canvas = Object.assign(document.createElement("canvas"), { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext("2d");
  const isDense = spots.length > DENSE;
  pen.scale(devicePixelRatio, devicePixelRatio);
  paintTrails(pen, legs);
  pen.globalAlpha = isDense ? 0.55 : 0.92;
  pen.lineWidth = isDense ? 0.6 : 1.2;
  for (const { x, y, radius, solid, diamond, isUnderWay } of spots) {
    pen.beginPath();
    if (diamond) for (const [dx, dy] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) pen.lineTo(x + 1.25 * radius * dx, y + 1.25 * radius * dy);
    else pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.closePath();
    [pen.fillStyle, pen.strokeStyle] = isUnderWay ? [UNDER_WAY, AHEAD] : solid ? [ACCENT, "white"] : ["white", ACCENT];
    pen.fill();
    if (!solid || !isDense) pen.stroke();
  }
  const holder = svgElement("foreignObject", { width, height });
  holder.append(canvas);
  svg.querySelector(".crowd").append(holder);
}

/** Ring the markers of the objects with these names, and colour their text. `kind` is the class of both. */
export function highlight(svg, spots, names, kind) {
  for (const ring of svg.querySelectorAll(`.ring.${kind}`)) ring.remove();
  for (const text of svg.querySelectorAll("text[data-name]")) text.classList.toggle(kind, names.has(text.dataset.name));
  for (const { x, y, radius } of spots.filter(({ mark }) => names.has(mark.name)).slice(0, MOST_RINGS)) {
    svg.append(svgElement("circle", { class: `ring ${kind}`, cx: x, cy: y, r: radius + 2.5 }));
  }
}

/** Labels are laid out for Arial. In a wider font, they are squeezed into the room that they were given. */
export function squeeze(svg) {
  const lines = [...svg.querySelectorAll("text:not(:has([x])), tspan[x]")].map((line) => [line, Number(line.closest("text").dataset.width)]);
  for (const [line, room] of lines.filter(([line, room]) => line.getComputedTextLength() > room + 1)) {
    line.setAttribute("textLength", room);
    line.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }
}
