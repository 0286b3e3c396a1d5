"""Studies that choose from a list: projects into pots, and shares from their price history."""
