// A grid's rows and columns: where each cell is, which of them are in sight, and the blank row at the end.
import { inputsOf, isNew, rowOf, textOf } from "./cells.js";

const visibleInputs = (row) => inputsOf(row).filter((input) => !input.parentElement.hidden);
const isBlank = (row) => isNew(row) && !inputsOf(row).some(textOf);

export class Sheet {
  constructor(root) {
    this.root = root;
    this.box = root.querySelector(".sheet");
    this.head = root.querySelector("thead");
    this.body = root.querySelector("tbody");
    this.blank = root.querySelector("template"); // only a grid that can grow has one
    this.added = 0;
    this.places = new WeakMap(); // a row that is out of the table → the marker that keeps its place
    this.box.addEventListener("scroll", () => this.shadeEdge());
    const sizes = new ResizeObserver(() => this.shadeEdge());
    [this.box, this.body].forEach((part) => sizes.observe(part));
  }

  /** Many systems show no scroll bar, so a shadow says that rows follow. */
  shadeEdge() {
    const { scrollHeight, scrollTop, clientHeight, classList } = this.box;
    classList.toggle("has-more", scrollHeight - scrollTop - clientHeight > 2);
  }

  get inputs() {
    return inputsOf(this.body);
  }

  get height() {
    return this.body.rows.length;
  }

  get width() {
    return visibleInputs(this.body.rows[0]).length;
  }

  /** The last row that is not the blank one, and the last column. */
  get end() {
    return [Math.max(0, this.height - (this.blank ? 2 : 1)), this.width - 1];
  }

  position(input) {
    return [rowOf(input).sectionRowIndex, visibleInputs(rowOf(input)).indexOf(input)];
  }

  at(row, column) {
    return this.body.rows[row] && visibleInputs(this.body.rows[row])[column];
  }

  /** The inputs between two corners, row by row. */
  block(from, to) {
    const span = (k) => [Math.min(from[k], to[k]), Math.max(from[k], to[k]) + 1];
    return [...this.body.rows].slice(...span(0)).map((row) => visibleInputs(row).slice(...span(1)));
  }

  addRow() {
    const row = this.blank.content.querySelector("tr").cloneNode(true);
    row.dataset.row = `new${++this.added}`;
    return this.body.appendChild(row);
  }

  keepBlankRow() {
    const last = this.body.lastElementChild;
    if (this.blank && !(last && isBlank(last))) this.addRow();
  }

  /** The row keeps its cells, so that undo can put it back. The focus goes to a neighbour. */
  takeOut(row) {
    if (!row.isConnected) return;
    const [index, hadFocus] = [row.sectionRowIndex, row.contains(document.activeElement)];
    if (hadFocus) document.activeElement.blur();
    this.places.set(row, document.createComment(""));
    row.replaceWith(this.places.get(row));
    this.keepBlankRow();
    if (hadFocus) this.at(Math.min(index, this.height - 1), 0)?.focus();
  }

  putBack(row) {
    if (row.isConnected) return;
    this.places.get(row).replaceWith(row);
    this.followHead(row);
  }

  /** Of the blank rows, only the last one stays. */
  dropBlankRows() {
    [...this.body.rows].slice(0, -1).filter(isBlank).forEach((row) => this.takeOut(row));
  }

  /** The keys of the input's column and of those after it, in sight or not. */
  columnsFrom(input) {
    const keys = inputsOf(rowOf(input)).map(({ dataset }) => dataset.column);
    return keys.slice(keys.indexOf(input.dataset.column));
  }

  reveal(column) {
    const heading = this.head.querySelector(`[data-heads="${column}"][hidden]`);
    if (!heading) return;
    heading.hidden = false;
    for (const row of [...this.body.rows, this.blank.content.querySelector("tr")]) this.followHead(row);
    const offer = this.root.querySelector(`[data-reveal="${column}"]`);
    const menu = offer?.closest("details");
    offer?.remove();
    if (menu && !menu.querySelector("[data-reveal]")) menu.remove();
  }

  followHead(row) {
    [...this.head.rows[0].cells].forEach((heading, index) => (row.cells[index].hidden = heading.hidden));
  }

  /** Scroll so that neither the header nor the names, which stay in view, cover the cell. */
  scrollTo(input) {
    const [cell, { style }] = [input.parentElement, this.box];
    const cover = (other) => (other && other !== cell ? other.offsetWidth : 0);
    style.scrollPadding = `${this.head.offsetHeight}px ${cover(rowOf(input).querySelector(".total"))}px 0 ${cover(rowOf(input).cells[0])}px`;
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  keepFocusInView() {
    const input = this.body.querySelector("[data-column]:focus");
    if (input) this.scrollTo(input);
  }

  get rowsInView() {
    return Math.max(1, Math.floor((this.box.clientHeight - this.head.offsetHeight) / (this.body.offsetHeight / this.height)));
  }
}
