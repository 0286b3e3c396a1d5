"""The routes of a study and its scenarios as wholes, under a scenario's address."""

from django.urls import path

from matrixapp.views.studies import compare, scenarios, settings

STUDIES = [
    path("compare/", compare.compare, name="compare"),
    path("scenario/copy/", scenarios.copy, name="copy-scenario"),
    path("scenario/rename/", scenarios.rename, name="rename-scenario"),
    path("scenario/delete/", scenarios.delete, name="delete-scenario"),
    path("settings/", settings.study_settings, name="settings"),
    path("delete/", settings.delete_study, name="delete-study"),
    path("restore/", settings.restore_study, name="restore-study"),
    path("erase/", settings.erase_study, name="erase-study"),
]
