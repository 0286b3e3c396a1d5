// The selected block: from the active cell, which has the focus, to a far corner. The mouse can drag it out, and fill down.
import { isLocked, isTick } from "./cells.js";

const FASTEST = 40; // px that a drag beyond the edge scrolls the sheet at a time
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class Selection {
  constructor(grid) {
    const { sheet } = grid;
    Object.assign(this, { grid, sheet });
    this.active = null;
    this.origin = null; // where the block begins, if that is not at the active cell
    this.corner = null; // a position, unless a single cell is selected
    this.handle = Object.assign(document.createElement("span"), { className: "fill-handle", title: "Drag to fill down" });
    this.handle.setAttribute("aria-hidden", "true");
    sheet.body.addEventListener("mousedown", (event) => event.button || this.press(event));
    sheet.body.addEventListener("click", (event) => event.shiftKey && isTick(event.target) && event.preventDefault());
    sheet.body.addEventListener("dragstart", (event) => event.target.matches("[data-column]") && event.preventDefault()); // of the selected text
    sheet.head.addEventListener("mousedown", (event) => event.button || this.pressHeading(event));
  }

  get anchor() {
    return this.origin ?? this.sheet.position(this.active);
  }

  get far() {
    return this.corner ?? this.anchor;
  }

  get block() {
    return this.active?.isConnected ? this.sheet.block(this.anchor, this.far) : [];
  }

  set(active, corner = null, origin = null) {
    Object.assign(this, { active, origin });
    this.corner = String(corner) === String(this.anchor) ? null : corner;
    const { body, root } = this.sheet;
    const block = this.block;
    body.querySelectorAll(".selected").forEach((cell) => cell.classList.remove("selected"));
    if (this.corner) block.flat().forEach((input) => input.parentElement.classList.add("selected"));
    const last = block.at(-1).at(-1);
    if (isLocked(last)) this.handle.remove();
    else last.after(this.handle);
    root.querySelector("[data-selection]").textContent = this.corner ? `${counted(block.length, "row")} by ${counted(block[0].length, "column")} selected` : "";
    this.grid.followSelection();
  }

  extend(corner) {
    this.set(this.active, corner, this.origin);
    this.sheet.scrollTo(this.sheet.at(...corner));
  }

  span(from, to) {
    this.sheet.at(...from).focus({ preventScroll: true });
    this.set(this.sheet.at(...from), to);
  }

  /** A click selects the cell, so that typing replaces it, and may become a drag. A double click edits within it. */
  press(event) {
    if (event.target === this.handle) return this.dragHandle(event);
    const input = event.target.closest("td")?.querySelector("[data-column]");
    if (!input || event.target.closest(".fault")) return;
    const dragOut = () => this.drag(event, (position) => this.set(input, position));
    if (input === event.target && input === document.activeElement && !this.corner) {
      if (!this.grid.isAtRest(input)) return this.grid.edit(input); // the browser places the caret
      event.preventDefault();
      return event.detail > 1 ? this.grid.editAtEnd(input) : dragOut();
    }
    event.preventDefault();
    if (event.shiftKey && this.sheet.body.contains(document.activeElement) && this.active) return this.set(this.active, this.sheet.position(input), this.origin);
    input.focus({ preventScroll: true });
    this.set(input);
    dragOut();
  }

  pressHeading(event) {
    const heading = event.target.closest("th");
    const input = heading && this.sheet.body.rows[0].cells[heading.cellIndex].querySelector("[data-column]");
    if (!input) return;
    event.preventDefault();
    const [, column] = this.sheet.position(input);
    this.span([0, event.shiftKey && this.active?.isConnected ? this.anchor[1] : column], [this.sheet.end[0], column]);
  }

  dragHandle(event) {
    event.preventDefault();
    const block = this.block;
    const [from, [bottom, right]] = [block[0][0], block.at(-1).at(-1)].map((input) => this.sheet.position(input));
    this.span(from, [bottom, right]);
    const reach = ([row]) => this.set(this.active, [Math.max(bottom, Math.min(row, this.sheet.end[0])), right]);
    this.drag(event, reach, () => this.block.length > block.length && this.grid.repeat(this.block, block.length));
  }

  /** Tells `reach` each cell that the pointer comes to until the button is let go. */
  drag(start, reach, drop = () => {}) {
    const { box, body, head } = this.sheet;
    const listening = new AbortController();
    let [pointer, reached] = [start, null];
    const follow = () => {
      if (Math.hypot(pointer.clientX - start.clientX, pointer.clientY - start.clientY) < 4) return;
      const frame = box.getBoundingClientRect();
      const [left, right] = [frame.left, frame.left + box.clientWidth];
      const [top, bottom] = [Math.max(frame.top + head.offsetHeight, 0), Math.min(frame.top + box.clientHeight, innerHeight)];
      const within = (value, low, high) => Math.min(Math.max(value, low), high);
      const [x, y] = [within(pointer.clientX, left + 2, right - 2), within(pointer.clientY, top + 2, bottom - 2)];
      box.scrollBy(within(pointer.clientX - x, -FASTEST, FASTEST), within(pointer.clientY - y, -FASTEST, FASTEST));
      const input = document.elementsFromPoint(x, y).find((each) => each.matches("td"))?.querySelector("[data-column]");
      if (input && input !== reached && body.contains(input)) reach(this.sheet.position((reached = input)));
    };
    const timer = setInterval(follow, 50); // it scrolls on while the pointer rests beyond the edge
    const on = (type, handler) => addEventListener(type, handler, { signal: listening.signal });
    const stop = () => {
      clearInterval(timer);
      listening.abort();
    };
    on("mousemove", (event) => {
      pointer = event;
      if (event.buttons) follow();
      else stop(); // it was let go over a dialog or another window
    });
    on("mouseup", () => {
      stop();
      drop();
    });
  }
}
