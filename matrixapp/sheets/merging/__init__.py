"""A table that has been understood, applied to a study."""
