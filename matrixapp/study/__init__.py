"""A study as a plain typed value: its schema, its meaning, and its way to and from the solver."""
