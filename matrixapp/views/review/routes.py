"""The routes of the review, under a scenario's address."""

from django.urls import URLPattern, path

from matrixapp.views.review import importing, page, replanning

REVIEW: list[URLPattern] = [
    path("runs/<int:number>/review/", page.review, name="review"),
    path("runs/<int:number>/review/import/", importing.import_review, name="import-review"),
    path("runs/<int:number>/review/plan-again/", replanning.replan, name="replan"),
]
