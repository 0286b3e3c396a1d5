"""The routes of the review, under a scenario's address."""

from django.urls import URLPattern

REVIEW: list[URLPattern] = []
