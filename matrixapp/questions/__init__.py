"""What a board asks of a plan, in the study's own names and units. `solver.analysis` does the sums."""
