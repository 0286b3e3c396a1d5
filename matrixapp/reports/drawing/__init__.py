"""Charts and text as plain shapes, and those as SVG or PNG."""
