"""A table of actions: a sheet of the workbook, or a table of the user's own."""
