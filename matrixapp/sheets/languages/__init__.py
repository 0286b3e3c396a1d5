"""The words that a table may use, one TOML file for each language. en.toml explains the keys."""
