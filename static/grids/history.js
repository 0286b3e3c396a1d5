// Undo and redo. What was saved is taken back by the server's History, which also knows what no cell shows,
// such as a deleted row's costs. What was not saved is put back here. Undoing a step gives the step that redoes it.
// All of it happens in the store's queue, and so in the order in which the user asked.
import { inputsOf, isNew, rowOf, setText, textOf } from "./cells.js";

const asks = (question, effects, ...aside) => confirm([question, "", ...effects.map((each) => `• ${each}`), ...aside].join("\n"));
const refused = (message) => Object.assign(new Error(message), { final: true });
let steps = 0;

class Step {
  constructor(texts = []) {
    this.number = ++steps;
    this.texts = new Map(texts); // an input that History does not cover → the text that it had before
    this.changes = []; // in History, the oldest first
    this.saved = new Set(); // the inputs that those cover
  }

  record(change, inputs) {
    this.changes.push(change);
    for (const input of inputs) {
      this.saved.add(input);
      this.texts.delete(input);
    }
  }

  get inputs() {
    return [...this.saved, ...this.texts.keys()];
  }
}

export class History {
  /** `show` is given the inputs that an undo or a redo has changed. */
  constructor(sheet, store, show) {
    Object.assign(this, { sheet, store, show });
    this.past = [];
    this.future = [];
    this.buttons = ["undo", "redo"].map((name) => sheet.root.querySelector(`[data-${name}]`));
    this.buttons[0]?.addEventListener("click", () => this.undo());
    this.buttons[1]?.addEventListener("click", () => this.redo());
  }

  updateButtons() {
    [this.past, this.future].forEach((steps, k) => this.buttons[k]?.toggleAttribute("disabled", !steps.length));
  }

  add(step) {
    this.past.push(step);
    this.future.length = 0;
    this.updateButtons();
  }

  /** Take the inputs' present text as one step, and save it. */
  commit(inputs) {
    const changed = inputs.filter((input) => this.store.isTyping(input));
    if (!changed.length) return;
    const step = new Step(changed.map((input) => [input, this.store.entered.get(input)]));
    const save = this.store.enter(changed, step);
    this.store.enqueue(() => {
      this.add(step);
      return save();
    });
  }

  /** For text that is dropped while it is still being typed, so that redo can bring it back. */
  keepForRedo(input) {
    this.future.push(new Step([[input, textOf(input)]]));
    this.updateButtons();
  }

  delete(row) {
    const send = async (query) => {
      const outcome = await this.store.send([{ row: row.dataset.row, column: "delete", text: "" }], query);
      if (outcome.faults.length) throw refused(outcome.faults[0].message);
      return outcome;
    };
    this.store.enqueue(async () => {
      if (isNew(row)) {
        inputsOf(row).forEach((input) => setText(input, ""));
        this.commit(inputsOf(row));
        return this.sheet.dropBlankRows();
      }
      const name = this.store.stored.get(inputsOf(row)[0]);
      if (!asks(`Delete “${name}”?`, (await send("dry_run")).effects, "", "Undo can bring it back.")) return;
      const [{ change }, step] = [await send(), new Step()];
      this.sheet.takeOut(row);
      if (!change) return; // someone else had deleted it already
      step.record(change, inputsOf(row));
      this.add(step);
    });
  }

  undo() {
    this.travel(this.past, this.future, "Undo");
  }

  redo() {
    this.travel(this.future, this.past, "Redo");
  }

  /** A step that would change nothing by now is passed over. */
  travel(from, to, verb) {
    if (!from.length && !this.store.pending) return;
    this.store.enqueue(async () => {
      const opposite = new Step();
      try {
        while (from.length && !opposite.inputs.length) {
          const step = from.at(-1);
          while (step.changes.length) if (!(await this.takeBack(step, opposite, verb))) return;
          await this.putTextsBack(from.pop(), opposite);
        }
      } finally {
        if (opposite.inputs.length) to.push(opposite);
        this.sheet.dropBlankRows();
        this.updateButtons();
        this.show(opposite.inputs);
      }
    });
  }

  /** The step's last change. Returns false if the user would rather keep the later work that it would cost. */
  async takeBack(step, opposite, verb) {
    const rows = [...new Set([...step.saved].map(rowOf))];
    const asked = { change: step.changes.at(-1), rows: rows.map(({ dataset }) => dataset.row) };
    let outcome = await this.store.send(asked);
    if (outcome.effects.length) {
      if (!asks(`${verb} this? The study has been changed since.`, outcome.effects)) return false;
      outcome = await this.store.send({ ...asked, agreed: true });
    }
    step.changes.pop();
    for (const row of rows) this.showRow(row, outcome.rows[row.dataset.row], step);
    if (outcome.refusal) throw refused(`${verb} had to skip that step. ${outcome.refusal}`);
    opposite.record(outcome.change, step.saved);
    return true;
  }

  showRow(row, { key, cells }, step) {
    if (key === null) return this.sheet.takeOut(row);
    this.sheet.putBack(row);
    for (const input of inputsOf(row)) {
      const cell = cells[input.dataset.column];
      if (cell && (step.saved.has(input) || !this.store.isEdited(input))) this.store.show(input, cell);
    }
  }

  async putTextsBack({ texts }, opposite) {
    const isAtRest = (input) => !this.store.isTyping(input) && !this.store.isQueued(input);
    const differs = (input) => textOf(input) !== texts.get(input) && (input.isConnected || isNew(rowOf(input)));
    const inputs = [...texts.keys()].filter(isAtRest).filter(differs);
    for (const input of inputs) {
      this.sheet.putBack(rowOf(input));
      opposite.texts.set(input, textOf(input));
      setText(input, texts.get(input));
    }
    await this.store.enter(inputs, opposite)();
  }
}
