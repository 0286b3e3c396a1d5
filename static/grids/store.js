// Saving a grid's cells as they change, with undo. A refused cell keeps its text and shows why.
import { drawnText } from "../site/drafts.js";
import { request, trouble } from "../site/server.js";

export const textOf = (input) => (input.type === "checkbox" ? (input.checked ? "yes" : (input.dataset.pasted ?? "")) : input.value);
const rowOf = (input) => input.closest("tr");
export const inputsOf = (row) => [...row.querySelectorAll("[data-column]")];

export function setText(input, text) {
  if (input.type !== "checkbox") return void (input.value = text);
  input.checked = text === "yes";
  input.dataset.pasted = input.checked ? "" : text; // the server says what other words mean
}

function mark(input, fault) {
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

export class Store {
  constructor(root, afterSave) {
    this.root = root;
    this.afterSave = afterSave;
    this.status = root.querySelector("[data-status]");
    this.undoButton = root.querySelector("[data-undo]");
    this.stored = new WeakMap(); // input → the text that the server has
    this.entered = new WeakMap(); // input → the text when it was last left
    this.history = [];
    this.queue = Promise.resolve();
    this.pending = 0;
    root.querySelectorAll("tbody [data-column]").forEach((input) => this.adopt(input));
  }

  /** What the server drew is what it has. The input may hold more, typed while this script was loading. */
  adopt(input, text = input.type === "checkbox" ? (input.defaultChecked ? "yes" : "") : drawnText(input)) {
    this.stored.set(input, text);
    this.entered.set(input, text);
  }

  isUnsaved(input) {
    return this.entered.get(input) !== this.stored.get(input);
  }

  get unsaved() {
    return [...this.root.querySelectorAll("tbody [data-column]")].filter((input) => this.isUnsaved(input));
  }

  /** Whether the input is the name of a row that has never had one. */
  isFirstName(input) {
    return input.dataset.column === "name" && !this.stored.get(input) && !this.entered.get(input);
  }

  /** Take the inputs' present text as one step that can be undone, and save it. */
  commit(inputs, { undoable = true } = {}) {
    const changed = inputs.filter((input) => textOf(input) !== this.entered.get(input));
    if (!changed.length) return;
    if (undoable) this.history.push(changed.map((input) => [input, this.entered.get(input), this.isFirstName(input)]));
    for (const input of changed) this.entered.set(input, textOf(input));
    this.enqueue(() => this.save(new Set(changed.map(rowOf))));
  }

  /** Send a refused cell again as it stands: what was wrong may have been put right elsewhere. */
  retry(input) {
    if (this.isUnsaved(input) && !this.pending) this.enqueue(() => this.save(new Set([rowOf(input)])));
  }

  undo() {
    const step = (this.history.pop() ?? []).filter(([input]) => input.isConnected);
    for (const [input, text] of step) setText(input, text);
    const emptied = step.filter(([, , added]) => added).map(([input]) => rowOf(input));
    if (emptied.length) this.remove(emptied); // the step had added these rows
    this.commit(step.map(([input]) => input).filter((input) => !emptied.includes(rowOf(input))), { undoable: false });
    step[0]?.[0].focus();
    this.undoButton.disabled = !this.history.length;
  }

  /** `agree` is given what deleting the rows would change, in sentences, and may call it off. */
  remove(rows, agree) {
    const send = async (query) => {
      const outcome = await this.send(rows.map((row) => ({ row: row.dataset.row, column: "delete", text: "" })), query);
      if (outcome.faults.length) throw new Error(outcome.faults[0].message);
      return outcome;
    };
    this.enqueue(async () => {
      if (agree && !agree((await send("dry_run")).effects)) return;
      await send();
      rows.forEach((row) => row.remove());
    });
  }

  enqueue(job) {
    this.pending++;
    this.say("saving", "Saving…");
    this.undoButton.disabled = !this.history.length;
    this.queue = this.queue.then(job).then(
      () => this.settled(""),
      (error) => this.settled(error.message, error.final),
    );
  }

  settled(failure, final) {
    trouble(failure);
    this.afterSave();
    if (--this.pending) return;
    const unsaved = this.unsaved.length;
    if (unsaved || failure) this.say("failed", unsaved ? `${unsaved} cell${unsaved > 1 ? "s" : ""} not saved` : "Not saved");
    else this.say("saved", "✓ Saved");
    if (failure && unsaved && !final) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.enqueue(() => this.save(new Set(this.unsaved.map(rowOf)))), 4000);
    }
    if (!failure) document.body.dispatchEvent(new CustomEvent("saved"));
  }

  say(state, words) {
    this.status.dataset.state = state;
    this.status.textContent = words;
  }

  async send(edits, query) {
    const address = new URL(this.root.dataset.grid, location);
    if (query) address.searchParams.set(query, "yes");
    return (await request(address, JSON.stringify(edits), { "Content-Type": "application/json" })).json();
  }

  editOf(input) {
    return { row: rowOf(input).dataset.row, column: input.dataset.column, text: this.entered.get(input), was: this.stored.get(input) };
  }

  /** A row's unsaved cells go together, since one may be waiting for another. */
  async save(rows) {
    const live = [...rows].filter((row) => row.isConnected);
    const sent = new Map();
    for (const input of live.flatMap(inputsOf)) {
      if (this.isUnsaved(input)) sent.set(input, this.entered.get(input));
      else mark(input, null);
    }
    if (!sent.size) return;
    const outcome = await this.send([...sent.keys()].map((input) => this.editOf(input)));
    const faults = new Map(outcome.faults.map((fault) => [`${fault.row} ${fault.column}`, fault]));
    for (const row of live) {
      const [key, saved] = [row.dataset.row, outcome.rows[row.dataset.row]];
      for (const input of inputsOf(row)) {
        const [fault, cell] = [faults.get(`${key} ${input.dataset.column}`), saved?.cells[input.dataset.column]];
        if (sent.has(input) || fault) mark(input, fault);
        if (typeof fault?.theirs === "string") this.offerChoice(input, fault.theirs);
        if (cell && !fault) this.show(input, cell, sent.get(input) ?? this.stored.get(input), sent.has(input));
      }
      if (saved) row.dataset.row = saved.key;
    }
  }

  /** Someone else has changed the cell. Neither text is lost until the user says which one stands. */
  offerChoice(input, theirs) {
    for (const [label, mine] of [["Use mine", true], ["Keep theirs", false]]) {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: label });
      input.parentElement.querySelector(".fault").append(" ", button);
      button.addEventListener("click", () => {
        this.stored.set(input, theirs);
        if (!mine) setText(input, theirs);
        this.entered.set(input, textOf(input));
        this.enqueue(() => this.save(new Set([rowOf(input)])));
      });
    }
  }

  /** Show the stored text, unless the user has typed something newer meanwhile. */
  show(input, cell, before, flash) {
    this.stored.set(input, cell.text);
    input.placeholder = cell.hint;
    if (this.entered.get(input) === before) {
      if (textOf(input) === before && before !== cell.text) setText(input, cell.text);
      this.entered.set(input, cell.text);
    }
    if (flash) {
      input.parentElement.classList.add("saved");
      setTimeout(() => input.parentElement.classList.remove("saved"), 1000);
    }
  }
}
