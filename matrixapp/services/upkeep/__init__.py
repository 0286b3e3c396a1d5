"""Keeping the database well: backups, health and outages."""
