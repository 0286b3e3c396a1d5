"""Copying a whole installation from one database to another, of either kind."""
