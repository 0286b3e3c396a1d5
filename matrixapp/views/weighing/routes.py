"""The routes of weighing by comparison, under a scenario's address."""

from django.urls import path

from matrixapp.views.weighing import pages

WEIGHING = [
    path("criteria/<slug:axis>/weigh/", pages.weigh, name="weigh"),
    path("matrix/ranks/weigh/", pages.weigh_ranks, name="weigh-ranks"),
]
