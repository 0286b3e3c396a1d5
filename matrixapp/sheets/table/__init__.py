"""A table on a sheet: its header, its columns and their roles."""
