"""Forms: from what was typed to values, with each fault at its field."""
