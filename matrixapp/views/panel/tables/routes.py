"""The routes of a member's spreadsheet, under a scenario's address."""

from django.urls import URLPattern, path

from matrixapp.views.panel.tables import pages

PANEL_TABLES: list[URLPattern] = [
    path("panel/members/<int:number>/questions.xlsx", pages.download_questions, name="questionnaire"),
    path("panel/members/<int:number>/import/", pages.import_table, name="import-answers"),
]
