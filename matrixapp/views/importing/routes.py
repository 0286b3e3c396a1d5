"""The routes of importing into a study, under a scenario's address."""

from django.urls import path

from matrixapp.views.importing import page

IMPORTING = [
    path("import/", page.import_table, name="import-into"),
]
