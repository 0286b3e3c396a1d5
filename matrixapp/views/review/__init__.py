"""Reviewing a period against the accepted roadmap, and planning the rest."""
