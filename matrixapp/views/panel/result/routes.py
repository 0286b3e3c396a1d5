"""The routes of the panel's result, under a scenario's address."""

from django.urls import path

from matrixapp.views.panel.result import page, places

PANEL_RESULT = [
    path("panel/result/", page.result, name="panel-result"),
    path("panel/places/", places.places, name="panel-places"),
]
