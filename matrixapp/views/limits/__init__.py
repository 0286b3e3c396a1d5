"""The Limits tab: limits and rules."""
