"""Weights from comparisons of two things at a time."""
