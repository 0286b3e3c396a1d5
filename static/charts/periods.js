// The switch that steps a chart through a roadmap. The page holds one period's diagram, and the others are fetched.
import { request } from "../site/server.js";
import { Diagram } from "./diagram.js";

export class Periods {
  /** A chart with no such switch always shows the diagram that is `held`. */
  constructor(card, held, wanted) {
    this.held = held;
    this.inputs = [...card.querySelectorAll("[name=period][type=radio]")];
    this.fetched = new Map();
    for (const input of this.inputs) if (input.value === wanted) input.checked = true;
  }

  has(control) {
    return this.inputs.includes(control);
  }

  get current() {
    return this.inputs.find((input) => input.checked);
  }

  async diagramOf(input) {
    const address = input?.dataset.diagram;
    if (!address) return this.held;
    if (!this.fetched.has(address)) this.fetched.set(address, new Diagram(await (await request(address)).text()));
    return this.fetched.get(address);
  }
}
