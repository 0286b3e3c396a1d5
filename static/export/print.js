// The report page's one button.
document.getElementById("print").addEventListener("click", () => print());
