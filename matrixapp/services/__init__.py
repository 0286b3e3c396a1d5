"""Everything that reads a whole study from the database or changes one, in one transaction each."""
