"""Writing the sheets of actions and of bonuses, which only a study that has them gets."""

from collections.abc import Iterator, Mapping
from itertools import zip_longest

from matrixapp.sheets.actions.columns import PLAIN, WINDOW, Column, title_of
from matrixapp.sheets.workbook import layout as at
from matrixapp.sheets.workbook.layout import name_cells
from matrixapp.sheets.workbook.output_sheet import Value, Writer
from matrixapp.study.schema import Action, Bonus, Study

OFFERED = 60  # with no more columns than this, those that no action uses are there to be filled in


def _named_columns(study: Study) -> list[Column]:
    every = [Column("ratings", each.name) for each in study.criteria()]
    every += [Column("cost_per_figure", each.name) for each in study.indicators]
    every += [Column("uses", name) for name in study.resource_names()]
    used = {column for action in study.actions for column in _named_cells(action)}
    return [column for column in every if len(every) <= OFFERED or column in used]


def _named_cells(action: Action) -> dict[Column, Value]:
    parts: dict[str, Mapping[str, Value]] = {
        "ratings": action.adds.ratings,
        "cost_per_figure": action.cost_per_figure,
        "uses": action.uses,
    }
    return {Column(kind, name): amount for kind, amounts in parts.items() for name, amount in amounts.items()}


def _action_rows(action: Action, named: list[Column], window: list[Column]) -> Iterator[list[Value]]:
    """A list that outgrows its cell goes on in the rows below."""
    about: list[Value] = [action.name, action.cost, action.cost_per_size, action.times, action.shared or None]
    lists = zip_longest(name_cells(action.objects), name_cells(action.groups))
    adds = [action.adds.x or None, action.adds.y or None, *map(_named_cells(action).get, named)]
    periods = [getattr(action, column.kind) for column in window]
    yield [*about, *next(lists, (None, None)), *adds, *periods]
    yield from ([*[None] * len(about), *cells] for cells in lists)


def _bonus_rows(bonus: Bonus) -> Iterator[list[Value]]:
    about: list[Value] = [bonus.name, bonus.value, bonus.cost]
    for condition in bonus.if_:
        yield [*about, condition.object, "; ".join(name_cells(condition.areas))]
        about = [None] * len(about)


def write_actions(out: Writer, study: Study) -> None:
    if study.actions:
        named = _named_columns(study)
        hint = "What each action costs, uses and adds, each time. With no objects or groups, any may take it."
        window = [Column(kind) for kind in WINDOW if study.periods]
        rows = (row for action in study.actions for row in _action_rows(action, named, window))
        header = [*PLAIN.values(), *map(title_of, [*named, *window])]
        out.sheet(at.ACTIONS, hint, header, rows, "tnnntttnn" + "n" * len(named) + "t" * len(window))
    if study.bonuses:
        hint = "A bonus counts when all of its conditions hold. A row with no name is one more condition."
        rows = (row for bonus in study.bonuses for row in _bonus_rows(bonus))
        out.sheet(at.BONUSES, hint, at.HEADERS[at.BONUSES], rows, "tnnt")
