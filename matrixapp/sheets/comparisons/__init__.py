"""Tables in which people compare pairs or rate objects."""
