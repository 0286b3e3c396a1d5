"""Charts as plain data: the main one for reports/drawing to lay out (diagram.py), and the rest for Plotly."""
