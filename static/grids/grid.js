// A table of inputs that behaves like a spreadsheet. This joins the parts, and holds what acts on a selection.
import { fitEditor, inputsOf, isLocked, isTick, setText, textOf } from "./cells.js";
import { blockText, parseBlock, tiled } from "./clipboard.js";
import { History } from "./history.js";
import { Keys, travelOf } from "./keys.js";
import { Selection } from "./selection.js";
import { Sheet } from "./sheet.js";
import { Store } from "./store.js";
import { keepOnLeaving, take } from "../site/drafts.js";
import { trouble } from "../site/server.js";

const MOST_PASTED_ROWS = 2000;
let lastUsed; // the grid that undo applies to while the focus is in none

class Grid {
  constructor(root) {
    this.root = root;
    this.sheet = new Sheet(root);
    this.store = new Store(this.sheet);
    this.history = new History(this.sheet, this.store, (inputs) => this.showChanged(inputs));
    this.selection = new Selection(this);
    this.keys = new Keys(this);
    this.fillButton = root.querySelector("[data-fill]");
    this.isEditing = false; // left and right move the caret, not the focus
    this.restore();
    this.sheet.keepBlankRow();
    this.listenToCells();
    this.listenToButtons();
    this.listenForLeaving();
    // Save what was typed while this script was loading. The cell that has the caret is saved when it is left.
    this.history.commit(this.sheet.inputs.filter((input) => input !== document.activeElement || isTick(input)));
    if (this.sheet.inputs.includes(document.activeElement)) this.selection.set(document.activeElement);
  }

  /** Cells that could not be saved before the page was left, each with the text that it was to replace. */
  restore() {
    const { sheet, store } = this;
    const added = new Map();
    for (const { row, column, text, was } of take(this.root.dataset.grid) ?? []) {
      if (row.startsWith("new") && sheet.blank && !added.has(row)) added.set(row, sheet.addRow());
      const line = added.get(row) ?? [...sheet.body.rows].find(({ dataset }) => dataset.row === row);
      const input = line && inputsOf(line).find(({ dataset }) => dataset.column === column);
      if (!input) continue;
      sheet.reveal(column);
      store.stored.set(input, was);
      store.entered.set(input, was);
      setText(input, text);
    }
  }

  listenToCells() {
    const { sheet, history, selection } = this;
    const on = (type, handler) => sheet.body.addEventListener(type, (event) => event.target.matches("[data-column]") && handler(event.target, event));
    on("keydown", (input, event) => this.keys.press(event, input));
    on("mousedown", () => (this.keys.tabbedFrom = null));
    on("copy", (input, event) => this.copy(input, event));
    on("cut", (input, event) => this.copy(input, event) && this.clear());
    on("paste", (input, event) => {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\n]/.test(text) && !selection.corner && !isTick(input)) return;
      event.preventDefault();
      this.paste(text);
    });
    on("input", (input) => {
      delete input.dataset.pasted;
      this.showEditor(input);
      sheet.keepBlankRow();
    });
    on("change", (input) => history.commit([input]));
    on("focusout", (input) => {
      history.commit([input]);
      input.style.width = "";
      input.classList.remove("resting");
    });
    on("focusin", (input) => this.arrive(input));
  }

  listenToButtons() {
    this.root.addEventListener("focusin", () => (lastUsed = this));
    this.root.addEventListener("click", ({ target }) => {
      lastUsed = this;
      const offer = target.closest("[data-reveal]");
      if (target.matches("[data-delete]")) this.history.delete(target.closest("tr"));
      else if (offer) this.addColumn(offer);
    });
    this.fillButton?.addEventListener("mousedown", (event) => event.preventDefault()); // the cell keeps the focus
    this.fillButton?.addEventListener("click", () => this.fillDown());
  }

  listenForLeaving() {
    const { store } = this;
    // A link waits for the last save, so the next page shows it. So does a form that depends on the grid.
    document.addEventListener("click", (event) => {
      const link = event.target.closest("a[href]");
      if (!link || !store.pending || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      store.queue.then(() => location.assign(link.href));
    });
    const submit = (event) => {
      if (!store.pending || !event.target.matches("[data-after-saving]") || event.defaultPrevented) return;
      event.preventDefault();
      store.queue.then(() => event.target.requestSubmit());
    };
    document.addEventListener("submit", submit, true);
    addEventListener("beforeunload", (event) => {
      if (this.sheet.body.contains(document.activeElement)) document.activeElement.blur();
      if (store.unsaved.length) event.preventDefault();
    });
    keepOnLeaving(this.root.dataset.grid, () => store.unsaved.length && store.unsaved.map((input) => store.editOf(input)));
  }

  /** Whether keys act on the cell as a whole, and not on its text. */
  isAtRest(input) {
    return !this.isEditing && !this.store.isTyping(input);
  }

  goTo(input) {
    if (input === document.activeElement) this.arrive(input);
    else input.focus({ preventScroll: true });
  }

  /** A number shows every digit at once. A name stays as it is wrapped until it is edited. */
  arrive(input) {
    this.isEditing = false;
    this.selection.set(input);
    input.select();
    if (input.matches(".number > *")) fitEditor(input);
    else input.classList.toggle("resting", !isTick(input) && input.scrollWidth > input.clientWidth);
    this.sheet.scrollTo(input);
  }

  showEditor(input) {
    input.classList.remove("resting");
    fitEditor(input);
  }

  edit(input) {
    this.isEditing = !isTick(input);
    this.showEditor(input);
  }

  editAtEnd(input) {
    if (isTick(input)) return;
    this.edit(input);
    input.setSelectionRange(input.value.length, input.value.length);
  }

  /** Back to the text before this typing, or if there is none, from a refused text to the stored one. */
  cancel(input) {
    const { store } = this;
    setText(input, (store.isTyping(input) ? store.entered : store.stored).get(input));
    this.history.commit([input]);
    this.arrive(input);
  }

  addColumn(offer) {
    offer.closest("details")?.removeAttribute("open");
    this.sheet.reveal(offer.dataset.reveal);
    this.goTo(this.sheet.body.querySelector(`[data-column="${offer.dataset.reveal}"]`));
  }

  /** Select what an undo changed, unless the user has gone on working meanwhile. */
  showChanged(inputs) {
    const places = inputs.filter((input) => input.isConnected && !input.parentElement.hidden).map((input) => this.sheet.position(input));
    const isBusy = this.store.pending > 1 || (this.selection.active && this.store.isTyping(this.selection.active));
    if (!places.length || isBusy) return;
    const corner = (pick) => [0, 1].map((k) => places.reduce((best, place) => pick(best, place[k]), places[0][k]));
    this.selection.span(corner(Math.min), corner(Math.max));
  }

  /** One step. */
  fill(wanted) {
    const pairs = wanted.filter(([input]) => !isLocked(input));
    for (const [input, text] of pairs) setText(input, text);
    this.history.commit(pairs.map(([input]) => input));
    this.sheet.keepBlankRow();
  }

  clear() {
    this.fill(this.selection.block.flat().map((input) => [input, ""]));
  }

  fillWith(source) {
    const text = textOf(source);
    this.fill(this.selection.block.flat().map((input) => [input, text]));
  }

  /** Repeat the block's first `rows` down the rest of it. */
  repeat(block, rows) {
    this.fill(block.flatMap((row, r) => row.map((input, c) => [input, textOf(block[r % rows][c])])));
  }

  /** A selection of one row takes the row above it. */
  get blockToFill() {
    const { block } = this.selection;
    if (block.length !== 1) return block;
    const [[row, left], right] = [this.sheet.position(block[0][0]), this.sheet.position(block[0].at(-1))];
    return row ? this.sheet.block([row - 1, left], right) : [];
  }

  fillDown() {
    this.repeat(this.blockToFill, 1);
  }

  followSelection() {
    const { active, corner } = this.selection;
    if (corner && this.isEditing) {
      this.isEditing = false;
      if (!this.store.isTyping(active)) active.select();
    }
    this.fillButton?.toggleAttribute("disabled", !this.blockToFill.length);
  }

  /** Returns whether it copied cells. Text that is being edited is left to the browser. */
  copy(input, event) {
    if (!this.selection.corner && !this.isAtRest(input)) return false;
    event.clipboardData.setData("text/plain", blockText(this.selection.block));
    event.preventDefault();
    return true;
  }

  /** A block that is wider than the columns in sight runs on into the optional ones. */
  paste(text) {
    const { sheet, selection } = this;
    const { block } = selection;
    const first = block[0][0];
    if (sheet.inputs.every(isLocked)) return;
    const cells = tiled(parseBlock(text), block);
    const [row, column] = sheet.position(first);
    const width = cells.reduce((most, line) => Math.max(most, line.findLastIndex(Boolean) + 1), 0);
    const columns = sheet.columnsFrom(first);
    const rows = sheet.blank ? MOST_PASTED_ROWS : sheet.height - row;
    if (width > columns.length || cells.length > rows) {
      const room = `there is room here for ${rows} by ${columns.length}`;
      return trouble(`Nothing was pasted: the block is ${cells.length} rows by ${width} columns, and ${room}.`);
    }
    if (width > sheet.width - column) columns.slice(0, width).forEach((key) => sheet.reveal(key));
    while (sheet.height < row + cells.length) sheet.addRow();
    const targets = sheet.block([row, column], [row + cells.length - 1, sheet.width - 1]);
    this.fill(cells.flatMap((line, r) => targets[r].slice(0, line.length).map((input, c) => [input, line[c]])));
  }
}

const grids = [...document.querySelectorAll("[data-grid]:has(tbody)")].map((root) => new Grid(root));

document.addEventListener("keydown", (event) => {
  const travel = travelOf(event);
  if (!travel || !lastUsed || event.target.matches("input, textarea")) return;
  event.preventDefault();
  lastUsed.history[travel]();
});

const early = window.earlyGridEvents;
early.listening.abort();
for (const [input, text] of early.pastes) {
  const grid = grids.find(({ root }) => root.contains(input));
  grid.selection.set(input);
  grid.paste(text);
  if (grid.sheet.inputs.includes(document.activeElement)) grid.selection.set(document.activeElement);
}
early.click?.click();
