// A chart's text and arrows, placed in pixels so that no two labels overlap at any size or zoom.

const [ACCENT, INK, MUTED] = ["#1d5aa6", "#1c2733", "#566372"];
const LINE = 15;
const ruler = document.createElement("canvas").getContext("2d");

/** Plotly interprets HTML in every label. */
export const safe = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const box = (left, top, width, height) => ({ left, top, right: left + width, bottom: top + height });

class Sheet {
  constructor(layout) {
    this.layout = layout;
    this.width = layout.width - layout.margin.l - layout.margin.r;
    this.height = layout.height - layout.margin.t - layout.margin.b;
    this.notes = [];
    this.taken = []; // boxes that a label must not touch
    this.crossed = []; // boxes that a label should avoid
  }

  /** Pixels from the plot's top left corner. */
  pixel(x, y) {
    const [[x0, x1], [y0, y1]] = [this.layout.xaxis.range, this.layout.yaxis.range];
    return [((x - x0) / (x1 - x0)) * this.width, (1 - (y - y0) / (y1 - y0)) * this.height];
  }

  holds({ left, top, right, bottom }) {
    return left >= -1 && top >= -1 && right <= this.width + 1 && bottom <= this.height + 1;
  }

  measure(text, size, weight = 400) {
    ruler.font = `${weight} ${size}px ${this.layout.font.family}`;
    return ruler.measureText(text).width;
  }

  /** The last `tail` letters are kept, to tell names apart. */
  shortened(text, room, size, weight, tail = 0) {
    const letters = [...text.replace(/\s+/g, " ")].slice(0, 120);
    const end = tail ? [...text].slice(-tail).join("").trimStart() : "";
    let shown = letters.join("");
    while (letters.length && this.measure(shown, size, weight) > room) {
      letters.pop();
      shown = letters.length ? `${letters.join("").trimEnd()}…${end}` : "";
    }
    return shown;
  }

  /** Text whose anchor is at the given pixel. */
  write(text, x, y, font, more = {}) {
    const place = { xref: "paper", yref: "paper", x: 0, y: 1, xshift: x, yshift: -y, xanchor: "left", yanchor: "middle" };
    if (text) this.notes.push({ ...place, text: safe(text), font, showarrow: false, borderpad: 0, borderwidth: 0, ...more });
  }
}

/** A title on one line, or on two, in the largest type that fits. */
function fitTitle(sheet, title, room) {
  const words = title.split(/\s+/);
  const fits = (lines, size) => lines.every((line) => sheet.measure(line, size, 700) <= room);
  const breaks = words.map((_, k) => [words.slice(0, words.length - k).join(" "), words.slice(words.length - k).join(" ")]);
  for (const size of [13, 11, 9.5]) {
    const lines = breaks.find((pair) => fits(pair, size));
    if (lines) return { size, lines: lines.filter(Boolean) };
  }
  return { size: 11, lines: [sheet.shortened(title, room, 11, 700)] };
}

function writeCaption(sheet, caption, view) {
  const [x, y] = sheet.pixel(caption.x, caption.y);
  const across = sheet.pixel(caption.x + caption.width, 0)[0] - x;
  const inset = across < 110 ? 4 : 8;
  const room = across - 2 * inset;
  if (!sheet.holds(box(x, y, 30, 36))) return;
  const put = (text, left, line, font) => {
    sheet.write(text, x + inset + left, y + 14 + 15 * line, font, { bgcolor: caption.colour }); // arrows pass behind
    if (text) sheet.taken.push(box(x + inset + left, y + 6 + 15 * line, sheet.measure(text, font.size, font.weight), 16));
  };
  const { size, lines } = fitTitle(sheet, caption.title, room);
  lines.forEach((line, k) => put(line, 0, k, { size, color: INK, weight: 700 }));
  if (lines.length > 1) return;
  const beside = sheet.measure(lines[0], size, 700) + 8;
  const rankBeside = caption.rank && beside + sheet.measure(caption.rank, 12) <= room;
  const parts = [rankBeside ? "" : caption.rank, ...(caption.counts[view] ?? "").split(" · ")].filter(Boolean);
  while (parts.length && sheet.measure(parts.join(" · "), 12) > room) parts.pop();
  if (rankBeside) put(caption.rank, beside, 0, { size: 12, color: MUTED });
  const band = sheet.pixel(0, caption.y - caption.band)[1] - y; // markers keep below this
  if (band >= 36) put(parts.join(" · "), 0, 1.05, { size: 12, color: MUTED });
}

function writeSide(sheet, { axis, offset, title, bands, labels }) {
  const along = (at) => (axis === "x" ? sheet.pixel(at, 0)[0] : sheet.pixel(0, at)[1]);
  const length = axis === "x" ? sheet.width : sheet.height;
  const put = (text, at, out, font) => {
    if (at < 0 || at > length) return;
    if (axis === "x") sheet.write(text, at, sheet.height + out, font, { xanchor: "center" });
    else sheet.write(text, -out, at, font, { xanchor: "center", textangle: -90 });
  };
  for (const { at, text } of labels) {
    put(sheet.shortened(text, Math.abs(along(1) - along(0)) - 4, 12), along(at), offset + 9, { size: 12, color: MUTED });
  }
  const ends = [0, bands].map((at) => Math.min(length, Math.max(0, along(at))));
  const font = { size: 13, color: INK, weight: 600 };
  put(sheet.shortened(title, length, 13, 600), (ends[0] + ends[1]) / 2, offset + 12 + (labels.length ? 18 : 0), font);
}

function drawArrow(sheet, { from, to, gaps, width }) {
  const [[x0, y0], [x1, y1]] = [sheet.pixel(...from), sheet.pixel(...to)];
  sheet.notes.push({
    x: to[0], y: to[1], ax: from[0], ay: from[1], axref: "x", ayref: "y", text: "",
    arrowhead: 2, arrowwidth: width, arrowsize: width > 2 ? 0.7 : 1.2, arrowcolor: width === 1.5 ? ACCENT : INK,
    startstandoff: gaps[0], standoff: gaps[1], opacity: 0.8,
  });
  const steps = Math.min(200, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / 6));
  for (let k = 1; k < steps; k++) sheet.crossed.push(box(x0 + ((x1 - x0) * k) / steps - 2, y0 + ((y1 - y0) * k) / steps - 2, 4, 4));
}

function writeFlowCount(sheet, { from, to, text }) {
  const [[x0, y0], [x1, y1]] = [sheet.pixel(...from), sheet.pixel(...to)];
  const width = sheet.measure(text, 12, 700) + 6;
  const spot = [0.5, 0.35, 0.65, 0.25, 0.75]
    .map((share) => box(x0 + (x1 - x0) * share - width / 2, y0 + (y1 - y0) * share - 10, width, 20))
    .find((candidate) => sheet.holds(candidate) && !sheet.taken.some((other) => overlap(candidate, other)));
  if (!spot) return;
  sheet.taken.push(spot);
  sheet.write(text, spot.left, spot.top + 10, { size: 12, color: INK, weight: 700 }, { bgcolor: "white", borderpad: 2 });
}

/** Beside its marker, on the first free side. A name with no room is left to the hover label. */
function writeName(sheet, { name, x, y, radius, faint, backed }) {
  const weight = faint ? 400 : 600;
  const text = sheet.shortened(name, 150, 12, weight, 7);
  const width = sheet.measure(text, 12, weight);
  const [side, corner] = [radius + 3, radius + 0.5];
  const free = [
    [side, -LINE / 2], [-side - width, -LINE / 2], [-width / 2, side - 1], [-width / 2, -side - LINE + 1],
    [corner, corner], [corner, -corner - LINE], [-corner - width, corner], [-corner - width, -corner - LINE],
  ]
    .map(([dx, dy]) => box(x + dx, y + dy, width, LINE))
    .filter((candidate) => sheet.holds(candidate) && !sheet.taken.some((other) => overlap(candidate, other)));
  const spot = free.find((candidate) => !sheet.crossed.some((other) => overlap(candidate, other))) ?? free[0];
  if (!spot) return;
  sheet.taken.push(box(spot.left - 2, spot.top, width + 4, LINE));
  const more = { name: "label", ...(backed ? { bgcolor: "white" } : {}) };
  sheet.write(text, spot.left, spot.top + LINE / 2, { size: 12, color: faint ? MUTED : INK, weight }, more);
}

export function annotate(chart, layout, traces, view, found) {
  const sheet = new Sheet(layout);
  const arrows = view === "both" ? (chart.arrows ?? []) : [];
  for (const arrow of arrows) drawArrow(sheet, arrow);
  for (const caption of chart.captions ?? []) writeCaption(sheet, caption, view);
  for (const side of chart.sides ?? []) writeSide(sheet, side);

  const marker = (trace, k, ringed) => {
    const [x, y] = sheet.pixel(trace.x[k], trace.y[k]);
    const faint = view === "both" && !trace.meta.solid && !ringed;
    return { name: trace.meta.names[k], x, y, radius: trace.marker.size[k] / 2 + (ringed ? 7 : 0), faint, backed: ringed };
  };
  const markers = found.map(({ trace, k }) => marker(trace, k, true));
  for (const trace of chart.labelled ? traces : []) {
    trace.x.forEach((_, k) => found.some((hit) => hit.trace === trace && hit.k === k) || markers.push(marker(trace, k)));
  }
  for (const { x, y, radius } of markers) sheet.taken.push(box(x - radius, y - radius, radius * 2, radius * 2));
  for (const arrow of arrows) if (arrow.text) writeFlowCount(sheet, arrow);
  for (const each of markers.sort((a, b) => a.faint - b.faint)) if (sheet.holds(box(each.x, each.y, 0, 0))) writeName(sheet, each);
  return sheet.notes;
}
