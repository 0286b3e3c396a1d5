// What each key does in a grid. A handler returns whether the key was its own.
import { isTick } from "./cells.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/** The letter of a shortcut, also on a keyboard whose letters are not Latin. */
function letterOf({ key, code, ctrlKey, metaKey, altKey }) {
  if (!(ctrlKey || metaKey) || altKey) return "";
  return /^[ -~]$/.test(key) ? key.toLowerCase() : (code.match(/^Key(.)$/)?.[1].toLowerCase() ?? "");
}

/** "undo", "redo" or nothing. */
export function travelOf(event) {
  return { z: event.shiftKey ? "redo" : "undo", y: "redo" }[letterOf(event)];
}

/** The position to which a key goes from another, if it is such a key. */
function destination(sheet, [row, column], { key, ctrlKey, metaKey }) {
  const [lastRow, lastColumn] = sheet.end;
  const isFar = ctrlKey || metaKey;
  if (key in ARROWS && !isFar) return [row + ARROWS[key][0], column + ARROWS[key][1]];
  return {
    ArrowUp: [0, column],
    ArrowDown: [Math.max(row, lastRow), column],
    ArrowLeft: [row, 0],
    ArrowRight: [row, lastColumn],
    Home: [isFar ? 0 : row, 0],
    End: [isFar ? lastRow : row, lastColumn],
    PageUp: key === "PageUp" && [Math.max(0, row - sheet.rowsInView), column],
    PageDown: key === "PageDown" && [Math.max(row, Math.min(lastRow, row + sheet.rowsInView)), column],
  }[key];
}

export class Keys {
  constructor(grid) {
    this.grid = grid;
    this.tabbedFrom = null;
  }

  press(event, input) {
    if (event.isComposing) return;
    const handlers = [this.shortcut, this.command, this.move];
    if (handlers.some((handler) => handler.call(this, event, input))) event.preventDefault();
  }

  shortcut(event, input) {
    const { grid } = this;
    const { sheet, selection, history } = grid;
    const [letter, travel, isTyping] = [letterOf(event), travelOf(event), grid.store.isTyping(input)];
    const isAtRest = grid.isAtRest(input);
    const [[row, column], [farRow, farColumn], [lastRow, lastColumn]] = [selection.anchor, selection.far, sheet.end];
    if (travel === "undo" && isTyping) {
      history.keepForRedo(input);
      grid.cancel(input);
    } else if (travel) isTyping || history[travel]();
    else if (letter === "d") grid.fillDown();
    else if (letter === "a" && isAtRest) selection.set(input, [lastRow, lastColumn], [0, 0]);
    else if (letter === " " && isAtRest) selection.set(input, [lastRow, farColumn], [0, column]);
    else if (event.key === " " && event.shiftKey && isAtRest) selection.set(input, [farRow, lastColumn], [row, 0]);
    else return false;
    return true;
  }

  command({ key, shiftKey, ctrlKey, metaKey }, input) {
    const { grid } = this;
    const { sheet, store, selection } = grid;
    const [row, column] = sheet.position(input);
    const isAtRest = grid.isAtRest(input);
    if (key === "Tab" && !shiftKey) this.tabbedFrom ??= column;
    if (key === "F2" && !isTick(input)) grid.editAtEnd(input);
    else if (key === "Escape") grid.cancel(input);
    else if (key === "Enter" && (ctrlKey || metaKey)) grid.fillWith(input);
    else if (key === "Enter") {
      // As in a spreadsheet, Enter after some Tabs returns to the column where they began.
      grid.history.commit([input]);
      store.retry(input);
      grid.goTo(sheet.at(row + (shiftKey ? -1 : 1), this.tabbedFrom ?? column) ?? input);
      this.tabbedFrom = null;
    } else if (isAtRest && (key === "Delete" || (key === "Backspace" && selection.corner))) grid.clear();
    else return false;
    return true;
  }

  move(event, input) {
    const { sheet, store, selection, isEditing } = this.grid;
    const { key, shiftKey, altKey, ctrlKey, metaKey } = event;
    const isTyping = store.isTyping(input);
    const movesCaret = /^(Home|End)$/.test(key) ? !this.grid.isAtRest(input) : isEditing && /^Arrow(Left|Right)$/.test(key);
    const picksOption = input.list && isTyping && /^Arrow(Up|Down)$/.test(key);
    const switchesTab = (ctrlKey || metaKey) && key.startsWith("Page");
    const to = destination(sheet, shiftKey ? selection.far : sheet.position(input), event);
    if (!to || altKey || movesCaret || picksOption || switchesTab) return false;
    this.tabbedFrom = null;
    if (!sheet.at(...to)) return true;
    if (shiftKey) selection.extend(to);
    else this.grid.goTo(sheet.at(...to));
    return true;
  }
}
