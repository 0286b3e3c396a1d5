"""A study's matrix: its axes, criteria and thresholds, and where it puts each object."""
