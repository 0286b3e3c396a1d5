"""A study's History: its runs, its changes and its imports."""
