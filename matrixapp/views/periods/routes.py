"""The routes of the periods, under a scenario's address."""

from django.urls import URLPattern

PERIODS: list[URLPattern] = []
