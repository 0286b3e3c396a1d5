"""From the bytes of a file to sheets of cells, one file for each family of formats."""
