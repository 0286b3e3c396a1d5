"""The HTTP API. docs/api.md shows its use; /api/v1/docs describes each call."""
