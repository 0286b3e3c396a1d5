// A form is sent only once the server can take it. Until then the page stays, with all that was typed in it.
import { forgetAll, isChanged, keepForms, keepSent, markStranded, restoreForms } from "./drafts.js";
import { csrfToken, pageNumbers, request, trouble } from "./server.js";

const DOUBLE_CLICK_MS = 1500;
const isSignedIn = Boolean(document.querySelector("[name=stratmatrix-user]"));
const checking = new WeakSet();
let cleared = null; // the form that is being sent after its check

function leave(form) {
  // Signing in again, in any tab, changes the token that this page was drawn with.
  if (csrfToken()) for (const field of form.querySelectorAll("[name=csrfmiddlewaretoken]")) field.value = csrfToken();
  if (pageNumbers && !form.elements["page-numbers"]) form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "page-numbers", value: pageNumbers }));
  keepSent(form);
  form.dispatchEvent(new CustomEvent("leaving"));
}

async function check(form, submitter) {
  const { pathname } = new URL(submitter?.getAttribute("formaction") ?? form.getAttribute("action") ?? "", location);
  checking.add(form);
  try {
    await request(`/ready/?${new URLSearchParams({ to: pathname })}`);
    trouble("");
    cleared = form;
    form.requestSubmit(submitter?.isConnected ? submitter : null);
  } catch (error) {
    markStranded();
    trouble(error.message);
  } finally {
    cleared = null;
    checking.delete(form);
  }
}

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  // A second click on a slow form would make a second study or limit.
  const by = `${submitter?.value} ${submitter?.textContent}`;
  if (form.dataset.by === by && Date.now() - form.dataset.sent < DOUBLE_CLICK_MS) return event.preventDefault();
  if (form.matches("[data-sign-out]")) forgetAll();
  else if (isSignedIn && form !== cleared) {
    event.preventDefault();
    return checking.has(form) || check(form, submitter);
  }
  Object.assign(form.dataset, { sent: Date.now(), by });
  leave(form);
});

/** Act on the changes that were made to the controls before any script was listening. */
export function replayChanges(controls) {
  if (performance.getEntriesByType("navigation")[0]?.type === "back_forward") return; // the browser has refilled them
  for (const control of [...controls].filter(isChanged)) {
    // By the time that a box is left, its form may have been sent and stored.
    const replay = () => isChanged(control) && control.dispatchEvent(new Event("change", { bubbles: true }));
    if (control !== document.activeElement || control.type !== "text") replay();
    else {
      control.addEventListener("blur", replay);
      control.addEventListener("change", () => control.removeEventListener("blur", replay));
    }
  }
}

if (isSignedIn) {
  keepForms();
  addEventListener("DOMContentLoaded", restoreForms); // after every other module has built its part
}
