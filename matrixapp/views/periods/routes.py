"""The routes of the periods, under a scenario's address."""

from django.urls import path

from matrixapp.views.periods import grids, removing, spreading

PERIODS = [
    path("periods/", grids.periods, name="periods"),
    path("periods/spread/", spreading.spread_study, name="spread"),
    path("periods/remove/", removing.remove, name="remove-periods"),
    path("periods/timing/", grids.timing, name="timing"),
    path("periods/staying/", grids.staying, name="staying"),
    path("periods/drift/", grids.drift, name="drift"),
]
