"""Bringing a file, with a preview of how it is read."""
