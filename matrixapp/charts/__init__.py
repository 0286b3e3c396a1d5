"""Plotly figures as plain data. static/js/chart.js draws them, and sets their text where it fits."""
