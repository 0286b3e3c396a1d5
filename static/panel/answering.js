// Saves each rating, and the note, as it is given, in order, and tries again until the server has it.
import { isChanged } from "../site/drafts.js";
import { trouble } from "../site/server.js";
import { pause, send } from "./sending.js";

const TYPING_MS = 800;

const controlsOf = (answer) => [...answer.querySelectorAll("input, textarea")];
const isChoice = ({ type }) => type === "radio" || type === "checkbox";

function saveAtOnce(form) {
  const status = form.querySelector("[data-saved]");
  const answers = [...form.querySelectorAll("[data-answer]")];
  const waiting = new Set();
  let saving = null;
  let typing;
  let onward = null; // what the user has asked for meanwhile

  async function saveOne(answer) {
    const states = controlsOf(answer).map((control) => ({ control, value: control.value, checked: control.checked }));
    const given = states.filter(({ control, checked }) => checked || !isChoice(control));
    const fault = answer.querySelector(".fault");
    try {
      await send(form, given.map(({ control, value }) => [control.name, value]));
      fault.textContent = "";
    } catch (error) {
      if (!error.final) throw error;
      fault.textContent = `Not saved. ${error.message}`;
      return;
    }
    for (const { control, value, checked } of states) {
      if (isChoice(control)) control.defaultChecked = checked;
      else control.defaultValue = value;
    }
  }

  async function saveAll() {
    for (const answer of waiting) {
      waiting.delete(answer);
      try {
        await saveOne(answer);
        trouble("");
      } catch (error) {
        waiting.add(answer);
        status.textContent = "Not saved yet";
        await pause(error);
      }
    }
    const fault = form.querySelector(".fault:not(:empty)");
    status.textContent = fault ? "Not all saved" : "✓ Saved";
    saving = null;
    if (fault && onward) fault.scrollIntoView({ block: "center" });
    else onward?.();
    onward = null;
  }

  function save(answer) {
    clearTimeout(typing);
    waiting.add(answer);
    status.textContent = "Saving…";
    saving ??= saveAll();
  }

  const saveChanged = () => answers.filter((answer) => controlsOf(answer).some(isChanged)).forEach(save);

  form.addEventListener("change", ({ target }) => save(target.closest("[data-answer]")));
  form.addEventListener("input", ({ target }) => {
    // A box and its tick for "I can't judge" exclude each other.
    const answer = target.closest("[data-answer]");
    for (const other of controlsOf(answer).filter((each) => each !== target)) {
      if (other.type === "checkbox") other.checked = false;
      else if (!isChoice(other)) other.value = "";
    }
    if (target.type !== "textarea") return;
    clearTimeout(typing);
    status.textContent = "Saving…";
    typing = setTimeout(() => save(answer), TYPING_MS);
  });

  // An older answer that is still on its way must not arrive after the form, nor be dropped by leaving.
  form.addEventListener("submit", (event) => {
    if (!saving) return;
    event.preventDefault();
    onward = () => form.requestSubmit();
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (!saving || !link) return;
    event.preventDefault();
    onward = () => link.click();
  });
  addEventListener("beforeunload", (event) => saving && event.preventDefault());
  document.addEventListener("visibilitychange", () => document.hidden && saveChanged());

  const rest = form.querySelector("[data-cannot-rest]");
  rest?.removeAttribute("hidden");
  rest?.addEventListener("click", () => {
    const isBlank = (answer) => !answer.querySelector("legend small") && !controlsOf(answer).some((each) => (isChoice(each) ? each.checked : each.value));
    for (const answer of answers.filter(isBlank)) {
      answer.querySelector(".cannot input").checked = true;
      save(answer);
    }
  });

  saveChanged(); // what was answered before this script had loaded
}

document.querySelectorAll("[data-saves-at-once]").forEach(saveAtOnce);
