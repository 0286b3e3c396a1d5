"""Spreading a study over periods, and editing what depends on them."""
