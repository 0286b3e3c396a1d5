"""The Efficiency tab: the figures, the scores, and the best combination."""
