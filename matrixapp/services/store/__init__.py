"""Between a study value and its rows in the database."""
