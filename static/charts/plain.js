// A chart that Plotly draws as it is. A click on a point that has `customdata` opens that unit's page.

let chart = null;

async function mount() {
  const element = document.querySelector("[data-plain-chart]");
  if (element === chart) return;
  if (chart) Plotly.purge(chart);
  if (!(chart = element)) return;
  const { data, layout } = JSON.parse(element.querySelector("script").textContent);
  await Plotly.newPlot(element, data, layout, { displayModeBar: false, responsive: true });
  element.on("plotly_click", ({ points: [{ customdata }] }) => {
    const address = new URL(location);
    address.searchParams.set("unit", customdata);
    if (customdata) location.assign(address);
  });
  element.dataset.drawn = "";
}

mount();
document.addEventListener("htmx:load", mount);
