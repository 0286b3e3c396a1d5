"""Actions: who may take them, where they lead, and what would lift an object."""
