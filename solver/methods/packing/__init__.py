"""Solving a problem whose rows are mostly capacities, each of its own options, as when every area has one."""
