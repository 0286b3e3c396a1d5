"""A member's questions and answers as a spreadsheet."""
