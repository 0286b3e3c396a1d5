"""Results as text or JSON, for the commands."""
