"""Weighing criteria, or ranking areas, by comparing two at a time."""
