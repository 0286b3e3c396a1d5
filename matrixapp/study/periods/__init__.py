"""What periods mean for a study's own values: the sums that a limit makes, and pins."""
