"""Branch and bound in our own arithmetic."""
