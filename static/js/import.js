// The import page. The file stays in the browser, and goes with every preview and with Confirm.
import { request, trouble } from "./server.js";

const form = document.getElementById("import");
const preview = document.getElementById("preview");
let latest = 0;
let timer;
let title = ""; // the name that the user typed, which outlasts a change of file

/** `resets` lists the beginnings of the names of the choices that are to be guessed afresh. */
async function send({ resets = [], confirm = false } = {}) {
  const data = new FormData(form);
  if (!form.file.files.length && !form.pasted.value.trim()) return;
  for (const name of new Set(data.keys())) {
    if (!["file", "pasted"].includes(name) && resets.some((start) => name.startsWith(start))) data.delete(name);
  }
  if (title) data.set("name", title);
  if (confirm) data.set("confirm", "yes");
  const turn = ++latest;
  preview.ariaBusy = "true";
  const button = form.querySelector("[data-confirm]");
  if (button) button.disabled = true;
  try {
    const response = await request(location.href, data);
    if (response.headers.has("HX-Redirect")) return location.assign(response.headers.get("HX-Redirect"));
    const html = await response.text();
    if (turn !== latest) return;
    const [focused, wasOpen] = [document.activeElement.id, document.getElementById("more")?.open];
    preview.innerHTML = html;
    if (wasOpen) document.getElementById("more")?.setAttribute("open", "");
    document.getElementById(focused)?.focus();
    preview.dispatchEvent(new CustomEvent("htmx:load", { bubbles: true }));
    trouble("");
  } catch (error) {
    // A browser refuses to send a file that has been saved again since it was chosen.
    trouble(form.file.files.length ? `${error.message} If you have changed the file, choose it again.` : error.message);
    if (button && confirm) button.disabled = false;
  }
  preview.ariaBusy = "false";
}

form.file.addEventListener("click", () => (form.file.value = "")); // so that the same file can be chosen again
form.addEventListener("change", ({ target }) => {
  if (target === form.file) send({ resets: [""] });
  else if (target !== form.pasted && !target.matches("[data-still]")) send({ resets: target.dataset.resets?.split(" ") });
});
form.addEventListener("input", ({ target }) => target.name === "name" && (title = target.value));
form.pasted.addEventListener("input", () => {
  form.file.value = "";
  clearTimeout(timer);
  timer = setTimeout(() => send({ resets: [""] }), 300);
});
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("click", ({ target }) => target.matches("[data-confirm]") && send({ confirm: true }));
send(); // a file may have been chosen while the scripts were loading
