"""Solving without the details first, each object charged the least that its details could take."""
