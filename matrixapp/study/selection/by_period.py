"""A list's budget, or its limit on a resource, with a number for each period."""

from collections.abc import Mapping

from msgspec import UNSET

from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Amount, Limit, Move, Study
from matrixapp.study.selection.pots import BUDGET
from matrixapp.study.uncertain import LIKELY, corner, words_of
from matrixapp.study.wording.results import unused_name


def _yearly_limit(study: Study, measure: str) -> Limit | None:
    return next(
        (each for each in study.limits if each.measure == measure and isinstance(each.max, dict)), None
    )


def yearly_bounds(study: Study, measure: str) -> dict[str, Number]:
    limit = _yearly_limit(study, measure)
    return dict(limit.max) if limit and isinstance(limit.max, dict) else {}


def set_yearly_limit(study: Study, measure: str, bounds: Mapping[str, Number]) -> Limit:
    """For a study that a table has just made. It takes the place of the table's own; no bounds leave none."""
    old = _yearly_limit(study, measure)
    study.limits = [each for each in study.limits if each is not old]
    name = unused_name(BUDGET if measure == "cost" else measure, [each.name for each in study.limits])
    limit = Limit(name, measure, max={key: bounds[key] for key in study.period_names() if key in bounds})
    if bounds:
        study.limits.insert(0 if measure == "cost" else len(study.limits), limit)
    return limit


def _by_phase(move: Move, measure: str) -> list[Amount]:
    if measure == "cost":
        return [0 if move.cost is UNSET else move.cost, *(phase.cost for phase in move.later or ())]
    return [uses.get(measure, 0) for uses in (move.uses or {}, *(phase.uses for phase in move.later or ()))]


def asked_for(study: Study, measure: str) -> list[Number]:
    """For each period, what all the moves would take if each began at its earliest."""
    names, words = study.period_names(), words_of(study)
    amounts: list[list[Number]] = [[] for _ in range(len(names) or 1)]
    for move in study.moves:
        first = names.index(move.earliest) if move.earliest else 0
        for listed, amount in zip(amounts[first:], _by_phase(move, measure), strict=False):
            listed.append(corner(amount, LIKELY, words))
    return [total(listed) for listed in amounts]
