"""What every page relies on: a server that is crowded, away or ready."""
