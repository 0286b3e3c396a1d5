"""The routes of the objects, the matrix and the criteria, under a scenario's address."""

from django.urls import path

from matrixapp.views.objects import criteria, matrix, months, objects, projects, thresholds, today

OBJECTS = [
    path("matrix/thresholds/", thresholds.thresholds, name="thresholds"),
    path("projects/", projects.projects, name="projects"),
    path("projects/pots/", projects.pots, name="pots"),
    path("projects/shares/", projects.reprice, name="reprice"),
    path("projects/months/", months.months, name="months"),
    path("objects/", objects.objects, name="objects"),
    path("objects/<int:number>/", criteria.one_object, name="object"),
    path("criteria/", criteria.criteria, name="criteria"),
    path("criteria/<slug:axis>/", criteria.weights, name="weights"),
    path("criteria/<slug:axis>/rescale/", criteria.rescale, name="rescale"),
    path("criteria/<slug:axis>/ratings/", criteria.ratings, name="ratings"),
    path("today/", today.today, name="today"),
    path("matrix/", matrix.matrix, name="matrix"),
]
