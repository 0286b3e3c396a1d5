"""The objects and where they stand: the list, the matrix, criteria and thresholds."""
