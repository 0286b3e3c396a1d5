"""One file for each way of searching. Each works on a `Search`."""
