// Sends the answer to a pair, and stays on the page, trying again, until the server has it.
import { trouble } from "../site/server.js";
import { pause, send } from "./sending.js";

const form = document.querySelector("form:has(.pair)");
let wanted = null; // the latest answer that is not saved yet

async function save() {
  for (;;) {
    const answer = wanted;
    try {
      const response = await send(form, [["answer", answer]]);
      if (answer === wanted) return location.assign(response.headers.get("X-Onward"));
    } catch (error) {
      if (error.final) {
        form.querySelector("[aria-current]").removeAttribute("aria-current");
        return trouble(`Not saved. ${error.message}`);
      }
      await pause(error);
    }
  }
}

form?.addEventListener("submit", (event) => {
  event.preventDefault();
  form.querySelector("[aria-current]")?.removeAttribute("aria-current");
  event.submitter.setAttribute("aria-current", "true");
  const isSaving = wanted !== null;
  wanted = event.submitter.value;
  if (!isSaving) save().finally(() => (wanted = null));
});
