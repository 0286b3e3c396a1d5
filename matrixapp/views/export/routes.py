"""The routes of files and reports, under a scenario's address."""

from django.urls import path

from matrixapp.views.export import downloads, reports, slide_template

EXPORT = [
    path("report/", reports.report, name="report"),
    path("report.<slug:ending>", reports.report, name="report-file"),
    path("slide-template/", slide_template.slide_template, name="slide-template"),
    path("slide-template/delete/", slide_template.remove_template, name="remove-template"),
    path("export/<slug:format>/", downloads.download, name="export"),
    path("gusek/", downloads.gusek, name="gusek"),
]
