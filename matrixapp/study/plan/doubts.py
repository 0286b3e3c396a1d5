"""What to point out wherever a plan is shown, because it may come from a misreading."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.answer import Answer
from matrixapp.study.errors import quoted
from matrixapp.study.matrix.criteria import total_weight
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number, shown, unscaled
from matrixapp.study.schema import Axis, Limit, Remark
from matrixapp.study.wording.results import money
from solver.arrays import maxima

FEW = 2  # so many objects may well share an area
LAVISH = 100  # times what everything together would cost


class Doubt(NamedTuple):
    text: str
    subject: str  # where to look: "account", "criteria", "matrix" or "limits"


def unanswered(account: Iterable[Remark]) -> list[Doubt]:
    return [Doubt(remark.text, "account") for remark in account if remark.kind == "check"]


def about_weights(axes: Iterable[Axis]) -> Iterator[Doubt]:
    for axis in axes:
        if axis.criteria and (whole := total_weight(each.weight for each in axis.criteria)) != 1:
            text = f"The weights of {axis.name} add up to {shown(whole)}, not 1"
            yield Doubt(f"{text}, so its scores are not on the ratings' scale.", "criteria")


def about_today(options: Options) -> Iterator[Doubt]:
    study, areas = options.study, np.unique(options.current)
    is_crowded = len(areas) == 1 and areas[0] != options.outside and len(study.objects) > FEW
    if study.matrix and len(study.areas) > 1 and is_crowded:
        text = f"Every {study.noun.one} is in {options.area_names[areas[0]]} today."
        yield Doubt(f"{text} Check that the figures and the thresholds are on the same scale.", "matrix")


def _is_whole_budget(limit: Limit) -> bool:
    is_narrowed = any(
        each is not None for each in (limit.objects, limit.groups, limit.moves, limit.areas, limit.per)
    )
    return limit.enabled and limit.measure == "cost" and not is_narrowed and (limit.max or 0) > 0


def about_budgets(options: Options, spent: Number) -> Iterator[Doubt]:
    """`spent` is what the plan costs."""
    study = options.study
    budgets = list(filter(_is_whole_budget, study.limits))
    if not budgets or not (study.moves or study.default_costs) or options.stranded:
        return
    costs, places = options.measure("cost")
    priced = costs[costs > 0]
    everything = unscaled(np.maximum(maxima(costs, options.starts), 0).sum(), places)
    for limit in budgets:
        most = limit.max or 0
        name = f"{quoted(limit.name)} of {money(most, study.currency)}"
        if not len(priced):
            yield Doubt(f"Nothing has a cost above 0, so {name} limits nothing. Check the costs.", "limits")
        elif not spent and (least := unscaled(priced.min(), places)) > most:
            text = f"{name} buys nothing: the least cost is {money(least, study.currency)}."
            yield Doubt(f"{text} Check that both are in the same units.", "limits")
        elif not spent:
            yield Doubt(
                f"The plan spends none of {name}. Check that what it could buy adds any value.", "limits"
            )
        elif most >= LAVISH * everything:
            text = f"{name} is far more than the {money(everything, study.currency)} that everything costs."
            yield Doubt(f"{text} Check that both are in the same units.", "limits")


def doubts(options: Options, spent: Number | None, account: Iterable[Remark] | None = None) -> list[Doubt]:
    """`spent` is None without a plan. `account` is today's, where the study that was solved may be older.

    A later import that no longer raises a doubt does not settle it for the older figures.
    """
    latest = {(each.source, each.text): each for each in [*options.study.account, *(account or ())]}
    return [
        *unanswered(latest.values()),
        *about_weights(options.study.axes().values()),
        *about_today(options),
        *(() if spent is None else about_budgets(options, spent)),
    ]


def with_doubts(options: Options, answer: Answer, account: Iterable[Remark] | None = None) -> Answer:
    return replace(answer, doubts=[each.text for each in doubts(options, answer.cost, account)] or UNSET)
