"""Running a panel: its members, their links, their answers, and applying the result."""
