"""What moves cost and use."""
