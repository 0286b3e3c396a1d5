"""The routes of weighing by comparison, under a scenario's address."""

from django.urls import URLPattern

WEIGHING: list[URLPattern] = []
