"""What cells hold: numbers, dates, marks, and the names of other rows."""
