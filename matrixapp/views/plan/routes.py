"""The routes of the Plan tab, under a scenario's address."""

from django.urls import path

from matrixapp.views.plan import moves, page, pins, runs, timeline

PLAN = [
    path("", page.plan, name="plan"),
    path("solve/", page.solve, name="solve"),
    path("pin-step/", pins.pin_step, name="pin-step"),
    path("runs/<int:number>/", page.plan, name="run"),
    path("runs/<int:number>/moves/", moves.moves_table, name="run-moves"),
    path("runs/<int:number>/roadmap/", timeline.roadmap, name="run-roadmap"),
    path("runs/<int:number>/accept/", runs.accept, name="accept"),
    path("runs/<int:number>/progress/", runs.progress, name="progress"),
    path("runs/<int:number>/stop/", runs.stop, name="stop"),
    path("runs/<int:number>/keep-searching/", runs.keep_searching, name="keep-searching"),
]
