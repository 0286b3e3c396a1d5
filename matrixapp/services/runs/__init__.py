"""Runs and inquiries, from their start to their stored result."""
