"""Exact numbers, and their text in either number style."""
