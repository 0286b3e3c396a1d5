"""The routes of the Efficiency tab, under a scenario's address."""

from django.urls import path

from matrixapp.views import inquiries
from matrixapp.views.efficiency import combination, figures, scores

EFFICIENCY = [
    path("efficiency/", scores.scores, name="efficiency"),
    path("efficiency/ask/", inquiries.ask, name="ask-figures"),
    path("efficiency/use/", scores.use_scores, name="use-scores"),
    path("efficiency/combination/", combination.combination, name="combination"),
    path("efficiency/figures/", figures.figures, name="figures"),
    path("efficiency/columns/new/", figures.save_column, name="new-column"),
    path("efficiency/columns/<int:number>/", figures.save_column, name="indicator"),
    path("efficiency/columns/<int:number>/delete/", figures.delete_column, name="delete-indicator"),
]
