"""The study file: reading it, writing it, and what makes one wrong or too large."""
