"""Understanding a file: every table that it may hold is weighed as every kind of study."""
