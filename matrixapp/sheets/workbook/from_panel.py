"""Writing the sheets that only a study with a closed panel gets."""

from collections.abc import Iterator

from matrixapp.sheets.workbook import layout as at
from matrixapp.sheets.workbook.layout import HEADERS
from matrixapp.sheets.workbook.output_sheet import Row, Value, Writer
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Panel, Study
from matrixapp.study.wording.comparisons import CANNOT_JUDGE

OFFERED = 20_000  # with no more pairs of a member and an object, the unrated have a row to be filled in


def _answer(given: Number | None) -> Value:
    return CANNOT_JUDGE if given is None else given


def _settings(out: Writer, panel: Panel) -> None:
    hint = "A panel that has closed. The method, from comparisons to weights, is geometric or eigenvector."
    rows = ([label, getattr(panel, key)] for label, key in at.PANEL_SETTINGS.items())
    out.sheet(at.PANEL, hint, HEADERS[at.PANEL], rows, "tp")


def _members(out: Writer, panel: Panel) -> None:
    hint = "Who is asked to compare the criteria, who to rate, and what each wants the meeting to know."
    rows: list[Row] = [[each.name, each.compares, each.rates, each.note] for each in panel.members]
    out.sheet(at.MEMBERS, hint, HEADERS[at.MEMBERS], rows, "tttp")


def _comparisons(out: Writer, panel: Panel) -> None:
    hint = f"How many times as much the first criterion matters: 1 for equally, or more, or “{CANNOT_JUDGE}”."
    rows = (
        [member.name, each.more, each.less, _answer(each.times)]
        for member in panel.members
        for each in member.comparisons
    )
    out.sheet(at.COMPARED, hint, HEADERS[at.COMPARED], rows, "tttn")


def _rating_rows(study: Study, panel: Panel, columns: dict[str, int]) -> Iterator[Row]:
    is_offered = bool(columns) and len(panel.members) * len(study.objects) <= OFFERED
    everyone = [item.name for item in study.objects]
    for member in panel.members:
        for name in everyone if is_offered and member.rates else member.ratings:
            given = {columns[each]: _answer(rating) for each, rating in member.ratings.get(name, {}).items()}
            yield {0: member.name, 1: name, **given}


def _ratings(out: Writer, study: Study, panel: Panel) -> None:
    columns = {each.name: k for k, each in enumerate(study.criteria(), len(HEADERS[at.RATED]))}
    hint = f"Each member's own ratings: a number, or “{CANNOT_JUDGE}”. A blank is not answered."
    out.sheet(at.RATED, hint, [*HEADERS[at.RATED], *columns], _rating_rows(study, panel, columns), "ttn")


def panel_sheets(study: Study) -> tuple[str, ...]:
    """The names of those that the study gets."""
    return at.PANEL_SHEETS if study.panel else ()


def write_panel(out: Writer, study: Study) -> None:
    if panel := study.panel:
        _settings(out, panel)
        _members(out, panel)
        _comparisons(out, panel)
        _ratings(out, study, panel)
