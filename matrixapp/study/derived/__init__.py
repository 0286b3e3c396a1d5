"""A new study made from another, which is left as it is."""
