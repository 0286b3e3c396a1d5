// Saving a grid's cells as they change, one request at a time. A refused cell keeps its text and shows why.
import { flash, inputsOf, isTick, mark, rowOf, setText, showFace, textOf } from "./cells.js";
import { drawnText } from "../site/drafts.js";
import { request, trouble } from "../site/server.js";

const RETRY_MS = 4000;

/** What the server drew is what it has. The input may hold more, typed while this script was loading. */
const drawn = (input) => (isTick(input) ? (input.defaultChecked ? "yes" : "") : drawnText(input));

class Texts extends WeakMap {
  get(input) {
    return super.get(input) ?? drawn(input);
  }
}

export class Store {
  constructor(sheet) {
    this.sheet = sheet;
    this.status = sheet.root.querySelector("[data-status]");
    this.stored = new Texts(); // input → the text that the server has
    this.entered = new Texts(); // input → the text when it was last left
    this.steps = new WeakMap(); // input → the step that entered that text
    this.queued = new Set(); // the steps whose turn to be sent has not come
    this.queue = Promise.resolve();
    this.pending = 0;
  }

  isTyping(input) {
    return textOf(input) !== this.entered.get(input);
  }

  isUnsaved(input) {
    return this.entered.get(input) !== this.stored.get(input);
  }

  get unsaved() {
    return this.sheet.inputs.filter((input) => this.isUnsaved(input));
  }

  /** Take the inputs' present text as the step's. Returns the job that saves it. */
  enter(inputs, step) {
    const texts = new Map(inputs.map((input) => [input, textOf(input)]));
    for (const [input, text] of texts) {
      this.entered.set(input, text);
      this.steps.set(input, step);
      showFace(input);
    }
    this.queued.add(step);
    return () => {
      this.queued.delete(step);
      return this.save(inputs.map(rowOf), texts, step);
    };
  }

  isQueued(input) {
    return this.queued.has(this.steps.get(input));
  }

  /** Send a refused cell again as it stands: what was wrong may have been put right elsewhere. */
  retry(input) {
    if (this.isUnsaved(input) && !this.pending) this.enqueue(() => this.save([rowOf(input)]));
  }

  enqueue(job) {
    this.pending++;
    this.say("saving", "Saving…");
    this.queue = this.queue.then(job).then(
      () => this.settled(""),
      (error) => this.settled(error.message, error.final),
    );
  }

  settled(failure, final) {
    trouble(failure);
    this.sheet.keepBlankRow();
    if (--this.pending) return;
    const unsaved = this.unsaved.length;
    if (unsaved || failure) this.say("failed", unsaved ? `${unsaved} cell${unsaved > 1 ? "s" : ""} not saved` : "Not saved");
    else this.say("saved", "✓ Saved");
    if (failure && unsaved && !final) {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.enqueue(() => this.save(this.unsaved.map(rowOf))), RETRY_MS);
    }
    if (!failure) document.body.dispatchEvent(new CustomEvent("saved"));
  }

  say(state, words) {
    this.status.dataset.state = state;
    this.status.textContent = words;
  }

  async send(body, query) {
    const address = new URL(this.sheet.root.dataset.grid, location);
    if (query) address.searchParams.set(query, "yes");
    return (await request(address, JSON.stringify(body), { "Content-Type": "application/json" })).json();
  }

  editOf(input, text = this.entered.get(input)) {
    return { row: rowOf(input).dataset.row, column: input.dataset.column, text, was: this.stored.get(input) };
  }

  /**
   * A step's own `texts` go with the rows' other unsaved cells, since one may be waiting for another.
   * The cells of later steps wait for their turn, so that each step can be undone alone.
   */
  async save(rows, texts = new Map(), step = null) {
    const live = [...new Set(rows)].filter((row) => row.isConnected);
    const sent = new Map();
    for (const input of live.flatMap(inputsOf)) {
      if (!texts.has(input) && this.isQueued(input)) continue;
      const text = texts.get(input) ?? this.entered.get(input);
      if (text !== this.stored.get(input)) sent.set(input, text);
      else mark(input, null);
    }
    if (!sent.size) return;
    step ??= [...sent.keys()].map((input) => this.steps.get(input)).reduce((a, b) => (b.number > a.number ? b : a));
    const outcome = await this.send([...sent].map(([input, text]) => this.editOf(input, text)));
    const faults = new Map(outcome.faults.map((fault) => [`${fault.row} ${fault.column}`, fault]));
    const isSaved = (input) => !faults.has(`${rowOf(input).dataset.row} ${input.dataset.column}`);
    if (outcome.change) step.record(outcome.change, [...sent.keys()].filter(isSaved));
    for (const row of live) {
      const [key, saved] = [row.dataset.row, outcome.rows[row.dataset.row]];
      for (const input of inputsOf(row)) {
        const [fault, cell] = [faults.get(`${key} ${input.dataset.column}`), saved?.cells[input.dataset.column]];
        if (sent.has(input) || fault) mark(input, fault);
        if (typeof fault?.theirs === "string") this.offerChoice(input, fault.theirs);
        if (!cell || fault) continue;
        if (sent.has(input)) flash(input);
        if (sent.has(input) || !this.isEdited(input)) this.show(input, cell, sent.get(input));
      }
      if (saved) row.dataset.row = saved.key;
    }
    if (outcome.faults.length) this.sheet.keepFocusInView(); // a fault makes its row and column grow
  }

  /** Such a cell keeps the stored text that its editor saw, so that a clash with someone else is found. */
  isEdited(input) {
    return this.isTyping(input) || this.isUnsaved(input);
  }

  /** Someone else has changed the cell. Neither text is lost until the user says which one stands. */
  offerChoice(input, theirs) {
    for (const [label, mine] of [["Use mine", true], ["Keep theirs", false]]) {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: label });
      input.parentElement.querySelector(".fault").append(" ", button);
      button.addEventListener("click", () => {
        this.stored.set(input, theirs);
        if (!mine) {
          setText(input, theirs);
          showFace(input);
          this.steps.get(input).texts.delete(input); // their text is not ours to undo
        }
        this.entered.set(input, textOf(input));
        this.enqueue(() => this.save([rowOf(input)]));
      });
    }
  }

  /** Show the stored cell in place of the text `before`, unless the user has typed something newer meanwhile. */
  show(input, cell, before = this.stored.get(input)) {
    if (cell.text && cell.text !== this.stored.get(input)) this.sheet.reveal(input.dataset.column);
    this.stored.set(input, cell.text);
    input.placeholder = cell.hint;
    if (this.entered.get(input) !== before) return;
    if (textOf(input) === before) setText(input, cell.text);
    this.entered.set(input, cell.text);
    if (textOf(input) === cell.text) showFace(input, cell.rounded);
  }
}
