// Blocks of cells as the tab-separated text that spreadsheets copy and paste.
import { textOf } from "./cells.js";
import { ungrouped } from "./numbers.js";

/** A cell with a line break or a tab is in quotes. */
export function parseBlock(text) {
  const rows = [[]];
  const cell = /(?:"((?:[^"]|"")*[\n\t](?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
  for (const [, quoted, bare, end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(cell)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"').replace(/\s+/g, " ") ?? bare);
    if (!end) break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

const copied = (input) => (input.matches(".number > *") ? ungrouped(textOf(input)) : textOf(input).replaceAll("\t", " "));

/** With every digit. A block ends in a line break, so that a blank last row is not lost. */
export function blockText(block) {
  const text = block.map((row) => row.map(copied).join("\t")).join("\n");
  return block.length > 1 ? `${text}\n` : text;
}

/** The cells over and over, if they fit the selected block a whole number of times. */
export function tiled(cells, block) {
  const [height, width] = [cells.length, cells[0].length];
  if (block.length % height || block[0].length % width || cells.some((line) => line.length !== width)) return cells;
  return block.map((row, r) => row.map((_, c) => cells[r % height][c % width]));
}
