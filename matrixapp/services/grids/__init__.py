"""One file for each grid: what its cells show, and saving what is typed into them."""
