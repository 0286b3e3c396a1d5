// Copying new links.

history.replaceState(null, "", location.href); // loading the page again must not send its form again

const boxes = [...document.querySelectorAll(".invitation input")];

async function copy(text, button) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Without HTTPS a page has only the older way.
    const spare = Object.assign(document.createElement("textarea"), { value: text, className: "unseen" });
    button.after(spare);
    spare.select();
    const isCopied = document.execCommand("copy");
    spare.remove();
    button.focus();
    if (!isCopied) return;
  }
  button.dataset.done = "";
  document.querySelector("[data-copied]").textContent = "Copied";
}

for (const button of document.querySelectorAll("[data-copy]")) {
  const all = boxes.map((box) => `${box.labels[0].textContent}\t${box.value}`).join("\n");
  button.hidden = false;
  button.addEventListener("click", () => copy(document.getElementById(button.dataset.copy)?.value ?? all, button));
}
