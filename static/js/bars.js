// The bars of efficiency scores. A click on one shows that object's peers and targets.

let chart = null;

async function mount() {
  const element = document.querySelector("[data-bars]");
  if (element === chart) return;
  if (chart) Plotly.purge(chart);
  if (!(chart = element)) return;
  const { data, layout } = JSON.parse(element.querySelector("script").textContent);
  await Plotly.newPlot(element, data, layout, { displayModeBar: false, responsive: true });
  element.on("plotly_click", ({ points }) => {
    const address = new URL(location);
    address.searchParams.set("unit", points[0].customdata);
    location.assign(address);
  });
  element.dataset.drawn = "";
}

mount();
document.addEventListener("htmx:load", mount);
