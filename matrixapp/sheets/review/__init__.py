"""What happened in a period, as a table: one to fill in, and reading it back."""
