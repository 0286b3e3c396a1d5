// A table of inputs that behaves like a spreadsheet: arrows, Enter, selection, copy, paste and undo.
import { inputsOf, setText, Store, textOf } from "./store.js";
import { keepOnLeaving, take } from "../site/drafts.js";
import { trouble } from "../site/server.js";

const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const MOST_PASTED_ROWS = 2000;

/** Tab-separated text as spreadsheets copy it, where a cell with a line break is in quotes. */
function parseBlock(text) {
  const rows = [[]];
  const cell = /(?:"((?:[^"]|"")*[\n\t](?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
  for (const [, quoted, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(cell)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"').replace(/\s+/g, " ") ?? bare);
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

class Grid {
  constructor(root) {
    this.root = root;
    this.body = root.querySelector("tbody");
    this.blank = root.querySelector("template"); // only a grid that can grow has one
    this.store = new Store(root, () => this.keepBlankRow());
    this.added = 0;
    this.editing = false; // left and right move the caret, not the focus
    this.corner = null; // the far corner of a selection
    this.restore();
    this.keepBlankRow();
    this.listen();
    // Save what was typed while this script was loading. The cell that has the caret is saved when it is left.
    this.store.commit([...this.body.querySelectorAll("[data-column]")].filter((input) => input !== document.activeElement || input.type === "checkbox"));
  }

  /** Cells that could not be saved before the page was left, each with the text that it was to replace. */
  restore() {
    const added = new Map();
    for (const { row, column, text, was } of take(this.root.dataset.grid) ?? []) {
      if (row.startsWith("new") && this.blank && !added.has(row)) added.set(row, this.addRow());
      const line = added.get(row) ?? [...this.body.rows].find(({ dataset }) => dataset.row === row);
      const input = line && inputsOf(line).find(({ dataset }) => dataset.column === column);
      if (!input) continue;
      this.store.adopt(input, was);
      setText(input, text);
    }
  }

  listen() {
    const on = (type, handler) =>
      this.body.addEventListener(type, (event) => event.target.matches("[data-column]") && handler(event, event.target));
    on("keydown", (event, input) => this.key(event, input));
    on("paste", (event, input) => {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\n]/.test(text) && !this.corner) return;
      event.preventDefault();
      this.paste(input, text);
    });
    on("copy", (event, input) => this.copy(event, input));
    on("input", (_, input) => {
      delete input.dataset.pasted;
      this.keepBlankRow();
    });
    on("change", (_, input) => this.store.commit([input]));
    on("focusout", (_, input) => this.store.commit([input]));
    on("focusin", (_, input) => {
      this.editing = false;
      this.select(input, null);
      input.select();
    });
    on("mousedown", (event, input) => {
      const active = document.activeElement;
      this.tabbedFrom = null;
      if (input === active) this.editing = true;
      if (input === active || input.type === "checkbox" || input.list) return;
      event.preventDefault(); // the first click selects the cell; the second places the caret
      if (event.shiftKey && this.body.contains(active)) this.select(active, this.position(input));
      else input.focus();
    });
    this.body.addEventListener("click", ({ target }) => target.matches("[data-delete]") && this.delete(target.closest("tr")));
    this.store.undoButton.addEventListener("click", () => this.store.undo());
    document.addEventListener("click", (event) => this.leave(event));
    document.addEventListener("submit", (event) => this.submit(event), true);
    addEventListener("beforeunload", (event) => {
      if (this.body.contains(document.activeElement)) document.activeElement.blur();
      if (this.store.unsaved.length) event.preventDefault();
    });
    keepOnLeaving(this.root.dataset.grid, () => this.store.unsaved.length && this.store.unsaved.map((input) => this.store.editOf(input)));
  }

  /** A link waits for the last save, so the next page shows it. */
  leave(event) {
    const link = event.target.closest("a[href]");
    if (!link || !this.store.pending || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.store.queue.then(() => location.assign(link.href));
  }

  /** So does a form that depends on the grid. */
  submit(event) {
    if (!this.store.pending || !event.target.matches("[data-after-saving]") || event.defaultPrevented) return;
    event.preventDefault();
    this.store.queue.then(() => event.target.requestSubmit());
  }

  position(input) {
    const row = input.closest("tr");
    return [row.sectionRowIndex, inputsOf(row).indexOf(input)];
  }

  at(row, column) {
    return this.body.rows[row] && inputsOf(this.body.rows[row])[column];
  }

  addRow() {
    const row = this.blank.content.querySelector("tr").cloneNode(true);
    row.dataset.row = `new${++this.added}`;
    inputsOf(row).forEach((input) => this.store.adopt(input));
    return this.body.appendChild(row);
  }

  keepBlankRow() {
    const last = this.body.lastElementChild;
    if (this.blank && (!last?.dataset.row.startsWith("new") || inputsOf(last).some(textOf))) this.addRow();
  }

  /** The selected inputs, row by row. */
  block(input) {
    const [from, to] = [this.position(input), this.corner ?? this.position(input)];
    const span = (k) => [Math.min(from[k], to[k]), Math.max(from[k], to[k]) + 1];
    return [...this.body.rows].slice(...span(0)).map((row) => inputsOf(row).slice(...span(1)));
  }

  select(input, corner) {
    this.corner = corner;
    this.body.querySelectorAll(".selected").forEach((cell) => cell.classList.remove("selected"));
    if (corner) this.block(input).flat().forEach((each) => each.parentElement.classList.add("selected"));
  }

  fill(wanted) {
    const pairs = wanted.filter(([input]) => !input.readOnly);
    for (const [input, text] of pairs) setText(input, text);
    this.store.commit(pairs.map(([input]) => input));
    this.keepBlankRow();
  }

  key(event, input) {
    const { key, shiftKey } = event;
    const [row, column] = this.position(input);
    const typing = textOf(input) !== this.store.entered.get(input);
    if (event.isComposing) return;
    if (key === "Tab" && !shiftKey) this.tabbedFrom ??= column;
    if ((event.ctrlKey || event.metaKey) && key === "z" && !typing) this.store.undo();
    else if (key === "F2") {
      this.editing = true;
      input.setSelectionRange?.(input.value.length, input.value.length);
    } else if (key === "Escape") {
      setText(input, typing ? this.store.entered.get(input) : this.store.stored.get(input));
      this.store.commit([input]);
      input.select();
    } else if (key === "Enter") {
      // As in a spreadsheet, Enter after some Tabs returns to the column where they began.
      this.store.commit([input]);
      this.store.retry(input);
      this.at(row + (shiftKey ? -1 : 1), this.tabbedFrom ?? column)?.focus();
      this.tabbedFrom = null;
    } else if ((key === "Delete" || key === "Backspace") && this.corner) {
      this.fill(this.block(input).flat().map((each) => [each, ""]));
    } else if (key in STEPS && !event.altKey && !(this.editing && STEPS[key][1]) && !(input.list && typing && STEPS[key][0])) {
      const from = (shiftKey && this.corner) || [row, column];
      const to = [from[0] + STEPS[key][0], from[1] + STEPS[key][1]];
      if (!shiftKey) this.at(...to)?.focus();
      else if (this.at(...to)) this.select(input, to);
      this.tabbedFrom = null;
    } else return;
    event.preventDefault();
  }

  copy(event, input) {
    if (!this.corner) return;
    const lines = this.block(input).map((row) => row.map((each) => textOf(each).replaceAll("\u202f", "")).join("\t"));
    event.clipboardData.setData("text/plain", lines.join("\n"));
    event.preventDefault();
  }

  paste(input, text) {
    const [cells, selected] = [parseBlock(text), this.block(input).flat()];
    if (cells.length === 1 && cells[0].length === 1) return this.fill(selected.map((each) => [each, cells[0][0]]));
    const [row, column] = this.position(selected[0]);
    const width = cells.reduce((most, line) => Math.max(most, line.findLastIndex(Boolean) + 1), 0);
    const columns = inputsOf(input.closest("tr")).length - column;
    const rows = this.blank ? MOST_PASTED_ROWS : this.body.rows.length - row;
    if (width > columns || cells.length > rows) {
      const room = `there is room here for ${rows} by ${columns}`;
      return trouble(`Nothing was pasted: the block is ${cells.length} rows by ${width} columns, and ${room}.`);
    }
    while (this.body.rows.length < row + cells.length) this.addRow();
    this.fill(cells.flatMap((line, r) => line.slice(0, columns).map((cell, c) => [this.at(row + r, column + c), cell])));
  }

  delete(row) {
    const name = this.store.stored.get(inputsOf(row)[0]);
    const agree = (effects) => confirm([`Delete “${name}”?`, "", ...effects.map((each) => `• ${each}`), "", "History can bring it back."].join("\n"));
    this.store.remove([row], name ? agree : null);
  }
}

const grids = [...document.querySelectorAll("[data-grid]:has(tbody)")].map((root) => new Grid(root));
const early = window.earlyGridEvents;
early.listening.abort();
for (const [input, text] of early.pastes) grids.find(({ body }) => body.contains(input)).paste(input, text);
early.click?.click();
