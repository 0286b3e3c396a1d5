"""The routes of files and reports, under a scenario's address."""

from django.urls import path

from matrixapp.views.export import downloads, reports

EXPORT = [
    path("report/", reports.report, name="report"),
    path("report.<slug:ending>", reports.report, name="report-file"),
    path("export/<slug:format>/", downloads.download, name="export"),
    path("gusek/", downloads.gusek, name="gusek"),
]
