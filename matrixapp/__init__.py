"""Stratmatrix: studies, the command line and the web application."""
