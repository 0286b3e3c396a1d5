"""The Explore tab: one module for each question."""
