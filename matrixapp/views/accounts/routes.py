"""The routes of sharing a study, under a scenario's address."""

from django.urls import path

from matrixapp.views.accounts import people

ACCOUNTS = [
    path("share/", people.share, name="share"),
]
