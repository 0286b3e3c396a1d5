"""The study's scale of words."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.services.grids import saving
from matrixapp.services.grids.words import suggest_words, word_cells
from matrixapp.views.grids import Column, draw_grid, save_cells
from matrixapp.views.workspace import open_scenario, page

COLUMNS = [Column("name", "Word", "name"), Column("amount", "Low / likely / high", "number")]


def words(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if request.method == "POST":
        return save_cells(request, saving.words(study))
    grid = draw_grid(COLUMNS, [(word, word_cells(word)) for word in study.words.all()])
    return page(request, scenario, "costs/words.html", "moves", grid=grid)


@require_POST
def suggest(request: HttpRequest, key: int) -> HttpResponse:
    suggest_words(scenario=open_scenario(request, key))
    return redirect("words", key)
