// One cell: an input that holds the exact text, over a face that grid.css draws and that gives the cell its size.
// The face may be rounded. Nothing is ever read from it.
import { untouch } from "./numbers.js";

export const rowOf = (input) => input.closest("tr");
export const inputsOf = (row) => [...row.querySelectorAll("[data-column]")];
export const isNew = (row) => row.dataset.row.startsWith("new");
export const isTick = (input) => input.type === "checkbox";
export const isLocked = (input) => input.readOnly || input.disabled;
export const textOf = (input) => (isTick(input) ? (input.checked ? "yes" : (input.dataset.pasted ?? "")) : input.value);

export function showFace(input, rounded) {
  if (isTick(input)) return;
  const [cell, exact] = [input.parentElement, input.value || input.placeholder];
  cell.dataset.face = rounded || exact;
  if (rounded) cell.title = exact;
  else cell.removeAttribute("title");
}

export function setText(input, text) {
  if (isTick(input)) {
    input.checked = text === "yes";
    input.dataset.pasted = input.checked ? "" : text; // the server says what other words mean
  } else if (input.value !== text) {
    const isSelected = input === document.activeElement && input.selectionEnd - input.selectionStart === input.value.length;
    input.value = text;
    untouch(input);
    if (isSelected) input.select(); // so that typing still replaces it
    if (input === document.activeElement) fitEditor(input);
  }
}

/** The focused input grows over its neighbours if its text is longer than the face. */
export function fitEditor(input) {
  if (isTick(input)) return;
  input.style.width = "";
  if (input.scrollWidth <= input.clientWidth) return;
  const [cell, sheet] = [input.parentElement, input.closest(".sheet")].map((box) => box.getBoundingClientRect());
  const room = input.matches(".number > *") ? cell.right - sheet.left : sheet.right - cell.left;
  input.style.width = `${Math.max(cell.width, Math.min(input.scrollWidth + 12, room - 20))}px`;
}

/** Say why the cell is not saved, or without a fault, stop saying so. */
export function mark(input, fault) {
  const cell = input.parentElement;
  cell.querySelector(".fault")?.remove();
  cell.classList.toggle("wrong", Boolean(fault && !fault.waiting));
  cell.classList.toggle("waiting", Boolean(fault?.waiting));
  input.setAttribute("aria-invalid", String(Boolean(fault && !fault.waiting)));
  if (!fault) return;
  const note = Object.assign(document.createElement("span"), { className: "fault", textContent: fault.message });
  note.setAttribute("role", "alert");
  cell.append(note);
}

export function flash(input) {
  input.parentElement.classList.add("saved");
  setTimeout(() => input.parentElement.classList.remove("saved"), 1000);
}
