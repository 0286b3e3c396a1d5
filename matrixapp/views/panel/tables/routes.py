"""The routes of a member's spreadsheet, under a scenario's address."""

from django.urls import URLPattern

PANEL_TABLES: list[URLPattern] = []
