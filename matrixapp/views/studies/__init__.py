"""Studies and scenarios as wholes: starting, describing, comparing and deleting them."""
