"""The study's scale of words."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from matrixapp.services.grids import saving
from matrixapp.services.grids.words import suggest_words, word_cells
from matrixapp.views.grids import Column, grid_row, save_cells
from matrixapp.views.workspace import open_scenario, page

COLUMNS: list[Column] = [("name", "Word", "name", []), ("amount", "Low / likely / high", "number", [])]


def words(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    study = scenario.study
    if request.method == "POST":
        return save_cells(request, saving.words(study))
    rows = [(word, grid_row(COLUMNS, word_cells(word))) for word in study.words.all()]
    grid = {"columns": COLUMNS, "rows": rows, "blank": grid_row(COLUMNS)}
    return page(
        request, scenario, "costs/words.html", "moves", resources=study.resources.all(), sheet="words", **grid
    )


@require_POST
def suggest(request: HttpRequest, key: int) -> HttpResponse:
    suggest_words(scenario=open_scenario(request, key))
    return redirect("words", key)
