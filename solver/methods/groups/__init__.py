"""Solving by groups, such as departments that have budgets of their own."""
