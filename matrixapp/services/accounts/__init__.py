"""Users, their roles, and their ways in."""
