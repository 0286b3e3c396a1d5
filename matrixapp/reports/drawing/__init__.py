"""The report's charts as plain shapes, and those as SVG, PNG or PowerPoint's own."""
