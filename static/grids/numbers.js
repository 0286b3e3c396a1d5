// Thousands separators are for reading. They get in the way of editing, and of pasting into a spreadsheet.

const SEPARATOR = document.body.dataset.numbers === "comma" ? "\u00a0" : ",";
const NUMBER = `-?(?:\\d+|[1-9]\\d{0,2}(?:${SEPARATOR}\\d{3})+)(?:${SEPARATOR === "," ? "\\." : ","}\\d+)?`;
const AMOUNT = new RegExp(`^${NUMBER}(?:/${NUMBER})*$`);

/** A number or a range, as the server writes it, without its separators. Any other text stays as it is. */
export const ungrouped = (text) => (AMOUNT.test(text) ? text.replaceAll(SEPARATOR, "") : text);

const touched = new WeakSet();

/** Or else deleting the last digit of 130,000 would leave 130,00, which reads as 130. */
function ungroupForEditing({ target: box, inputType }) {
  if (!box.matches("input.number, td.number > input, input[inputmode=decimal]") || inputType.startsWith("history")) return;
  const { value, selectionStart, selectionEnd } = box;
  if (touched.has(box) || ungrouped(value) === value) return void touched.add(box); // commas that are typed stay
  const shifted = (place) => value.slice(0, place).replaceAll(SEPARATOR, "").length;
  box.value = ungrouped(value);
  box.setSelectionRange(shifted(selectionStart), shifted(selectionEnd));
  touched.add(box);
}

/** For a box whose text a script has replaced. */
export const untouch = (box) => touched.delete(box);

document.addEventListener("beforeinput", ungroupForEditing);
document.addEventListener("focusout", ({ target }) => untouch(target));
