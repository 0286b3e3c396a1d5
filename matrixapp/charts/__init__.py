"""Charts for Plotly, as plain data. static/charts/matrix.js draws them, and sets their text where it fits."""
