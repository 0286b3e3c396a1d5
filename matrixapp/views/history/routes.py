"""The routes of History, under a scenario's address."""

from django.urls import path

from matrixapp.views.history import changes, imports, runs

HISTORY = [
    path("runs/<int:number>/next-period/", runs.next_period, name="next-period"),
    path("history/", runs.history, name="history"),
    path("history/changes/", changes.journal, name="journal"),
    path("history/changes/<int:number>/", changes.change, name="change"),
    path("history/changes/<int:number>/undo/", changes.go_back, {"alone": True}, name="undo-change"),
    path("history/changes/<int:number>/go-back/", changes.go_back, {"alone": False}, name="before-change"),
    path("history/imports/", imports.imports, name="imports"),
]
