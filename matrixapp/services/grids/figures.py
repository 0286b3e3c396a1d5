"""The grid of figures that efficiency is worked out from, and its columns."""

from collections.abc import Collection, Sequence

from matrixapp import models
from matrixapp.services.grids.cells import Cells, Edit, Fault, Outcome, Shown, amount_cell
from matrixapp.services.grids.objects import edit_objects
from matrixapp.services.history.journal import note
from matrixapp.services.locks import locked
from matrixapp.services.store.matching import match_cells
from matrixapp.services.store.revisions import facts_changed
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import check_name
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.numerals import typed


def figure_column(indicator: int) -> str:
    return f"figure-{indicator}"


def _figures(study: models.Study, objects: Collection[int]) -> dict[int, Cells]:
    columns = [figure_column(key) for key in study.indicators.values_list("pk", flat=True)]
    cells = {key: dict.fromkeys(columns, Shown()) for key in objects}
    stored = models.Figure.objects.filter(object__in=objects)
    for key, indicator, value in stored.values_list("object", "indicator", "value"):
        cells[key][figure_column(indicator)] = amount_cell(value)
    return cells


def figure_cells(study: models.Study, items: Sequence[models.Object]) -> list[Cells]:
    figures = _figures(study, [item.pk for item in items])
    return [{"name": Shown(item.name)} | figures[item.pk] for item in items]


@locked
def edit_figures(*, study: models.Study, edits: list[Edit]) -> Outcome:
    """Add, rename and delete objects, and set their figures."""
    outcome = edit_objects(study=study, edits=edits)
    keys = {row: saved.key for row, saved in outcome.rows.items() if isinstance(saved.key, int)}
    columns = {figure_column(key): key for key in study.indicators.values_list("pk", flat=True)}
    given: dict[tuple[int, int], Number | None] = {}
    for edit in edits:
        if edit.row not in keys or edit.column == "name":
            continue
        try:
            if edit.column not in columns:
                raise StudyError("This column has been deleted. Load the page again.")
            given[keys[edit.row], columns[edit.column]] = typed(edit.text) if edit.text.strip() else None
        except StudyError as error:
            outcome.faults.append(Fault(edit.row, edit.column, str(error)))
    if given:
        match_cells(models.Figure, "indicator", given)
        facts_changed(study)
    cells = _figures(study, keys.values())
    for row, key in keys.items():
        outcome.rows[row].cells = outcome.rows[row].cells | cells[key]
    return outcome


@locked
def save_indicator(*, study: models.Study, indicator: models.Indicator | None, name: str, role: str) -> None:
    check_name(name)
    if not name:
        raise StudyError("The column needs a name.")
    indicator = indicator or models.Indicator(study=study)
    if study.indicators.filter(name=name).exclude(pk=indicator.pk).exists():
        raise StudyError(f"There is a column called {quoted(name)} already.")
    indicator.name = name
    indicator.role = role if role in models.Indicator.Role.values else ""
    indicator.save()
    note(study, "Figures", f"The column {name} is {indicator.role or 'not used'}")
    facts_changed(study)


@locked
def delete_indicator(*, indicator: models.Indicator) -> None:
    indicator.delete()
    note(indicator.study, "Figures", f"Deleted the column {indicator.name}")
    facts_changed(indicator.study)
