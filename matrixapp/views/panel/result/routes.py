"""The routes of the panel's result, under a scenario's address."""

from django.urls import URLPattern

PANEL_RESULT: list[URLPattern] = []
