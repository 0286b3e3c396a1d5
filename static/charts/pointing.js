// What a pointer does on a chart: it shows an object's note, and a drag zooms in.
import { highlight, svgElement } from "./painting.js";

const NEAR = 7; // pixels beyond a marker's rim
const LEAST_DRAG = 12;
const MOST_TOLD = 6; // objects on one spot

const pixelOf = (svg, { clientX, clientY }) => {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
  return [x, y];
};

/** The spots of the object whose label is under the pointer, or else those on the nearest marker. */
function pointedAt(spots, target, [x, y]) {
  let nearest = null;
  let least = Infinity;
  for (const spot of spots) {
    const distance = Math.hypot(spot.x - x, spot.y - y);
    if (distance <= spot.radius + NEAR && distance < least) [nearest, least] = [spot, distance];
  }
  const name = target.closest("text")?.dataset.name;
  if (name && !(least <= nearest?.radius)) return spots.filter(({ mark }) => mark.name === name).slice(-1);
  return spots.filter((spot) => spot.x === nearest?.x && spot.y === nearest?.y);
}

function tipOf(spots) {
  const tip = Object.assign(document.createElement("div"), { className: "chart-tip" });
  const marks = [...new Set(spots.map(({ mark }) => mark))];
  const line = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  for (const { name, note } of marks.slice(0, MOST_TOLD)) tip.append(line("b", name), line("span", marks.length > 2 ? note.split("\n")[0] : note));
  if (marks.length > MOST_TOLD) tip.append(line("b", `and ${marks.length - MOST_TOLD} more`));
  return tip;
}

export function showNotes(element, svg, spots) {
  function tell(pointed, [x, y] = []) {
    element.querySelector(".chart-tip")?.remove();
    highlight(svg, spots, new Set(pointed.map(({ mark }) => mark.name)), "pointed");
    if (!pointed.length) return;
    const tip = element.appendChild(tipOf(pointed));
    tip.style.left = `${Math.max(0, Math.min(x + 14, element.clientWidth - tip.offsetWidth))}px`;
    tip.style.top = `${y > tip.offsetHeight + 16 ? y - tip.offsetHeight - 16 : y + 20}px`;
  }
  for (const type of ["pointermove", "click"]) {
    svg.addEventListener(type, (event) => {
      const pixel = pixelOf(svg, event);
      tell(event.buttons ? [] : pointedAt(spots, event.target, pixel), pixel);
    });
  }
  svg.addEventListener("pointerleave", () => tell([]));
}

/** `zoom` gets the dragged box's lower left and upper right pixels. A finger scrolls the page instead. */
export function zoomOnDrag(svg, frame, zoom) {
  const clamped = ([x, y]) => [Math.min(Math.max(x, frame.x), frame.x + frame.width), Math.min(Math.max(y, frame.y), frame.y + frame.height)];
  const box = svgElement("rect", { class: "dragged" });
  let start = null;
  const dragged = (event) => {
    const [x, y] = clamped(pixelOf(svg, event));
    return { x: Math.min(x, start[0]), y: Math.min(y, start[1]), width: Math.abs(x - start[0]), height: Math.abs(y - start[1]) };
  };
  svg.addEventListener("pointerdown", (event) => {
    const pixel = pixelOf(svg, event);
    if (event.pointerType === "touch" || event.button || `${clamped(pixel)}` !== `${pixel}`) return;
    event.preventDefault(); // no text is selected
    start = pixel;
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    if (!start) return;
    for (const [name, value] of Object.entries(dragged(event))) box.setAttribute(name, value);
    svg.append(box);
  });
  svg.addEventListener("pointerup", (event) => {
    if (!start) return;
    const { x, y, width, height } = dragged(event);
    if (Math.min(width, height) >= LEAST_DRAG) zoom([x, y + height], [x + width, y]);
  });
  svg.addEventListener("lostpointercapture", () => {
    start = null;
    box.remove();
  });
}
