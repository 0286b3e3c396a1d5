"""The routes of move costs, actions and resources, under a scenario's address."""

from django.urls import path

from matrixapp.views.costs import actions, default_costs, moves, resources, words

COSTS = [
    path("moves/words/", words.words, name="words"),
    path("moves/words/suggest/", words.suggest, name="suggest-words"),
    path("moves/defaults/", default_costs.default_costs, name="default-costs"),
    path("moves/", moves.moves, name="moves"),
    path("moves/reviewed/", moves.reviewed, name="reviewed"),
    path("moves/reviewed/<int:number>/", moves.reviewed, name="reviewed"),
    path("actions/", actions.actions, name="actions"),
    path("actions/points/", actions.point_costs, name="point-costs"),
    path("resources/new/", resources.edit_resource, name="new-resource"),
    path("resources/<int:number>/", resources.edit_resource, name="resource"),
    path("resources/<int:number>/delete/", resources.delete_resource, name="delete-resource"),
]
