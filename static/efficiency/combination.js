// Enter presses a form's first button. In a part marked `data-enter-presses`, it presses the one with that id.

document.addEventListener("keydown", (event) => {
  const part = event.key === "Enter" && event.target.matches("input") && event.target.closest("[data-enter-presses]");
  if (!part) return;
  event.preventDefault();
  document.getElementById(part.dataset.enterPresses).click();
});
