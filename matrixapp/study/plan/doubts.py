"""What to point out wherever a plan is shown, because it may come from a misreading."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.actions.takers import Takers
from matrixapp.study.answer import Answer
from matrixapp.study.errors import SHOWN, quoted
from matrixapp.study.matrix.criteria import total, total_weight
from matrixapp.study.model.amounts import in_one_unit
from matrixapp.study.model.measures import is_on_the_whole
from matrixapp.study.model.options import Options
from matrixapp.study.model.ways.offers import OfferAmounts
from matrixapp.study.numbers.exact import Number, shown, unscaled
from matrixapp.study.schema import Adds, Axis, Limit, Remark, Study
from matrixapp.study.uncertain import LIKELY
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.results import money
from solver.arrays import Ints, maxima, product

FEW = 2  # so many objects may well share an area
LAVISH = 100  # times what everything together would cost


class Doubt(NamedTuple):
    text: str
    subject: str  # where to look: "account", "criteria", "matrix", "actions" or "limits"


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


def _whole_budget(study: Study, limit: Limit) -> Number:
    """What the limit lets the whole plan spend, or 0 if it says nothing of that."""
    is_narrowed = not is_on_the_whole(limit) or limit.actions is not None
    if not limit.enabled or limit.measure != "cost" or is_narrowed:
        return 0
    if isinstance(limit.max, dict):
        return total(limit.max.values()) if len(limit.max) == len(study.periods) else 0
    return limit.max or 0


def _prices(options: Options) -> tuple[Ints, Number, int] | None:
    """Each cost above 0, what the dearest plan would cost, and the costs' decimal places."""
    is_bundled = options.study.actions and not options.study.periods
    moves = Options(replace(options.study, actions=[], limits=[])) if is_bundled else options
    if moves.stranded:
        return None
    costs, places = moves.measure("cost")
    everything = unscaled(np.maximum(maxima(costs, moves.starts), 0).sum(), places)
    if is_bundled and options.ways:
        offers = options.ways.offers
        each, own_places = OfferAmounts(offers, "cost").at(LIKELY)
        each = np.maximum(each, 0) * ~offers.felt
        everything = total([everything, unscaled(product(each, offers.times).sum(), own_places)])
        (costs, each), places = in_one_unit([(costs, places), (each, own_places)])
        costs = np.concatenate([costs, each])
    return costs[costs > 0], everything, places


def about_actions(study: Study) -> Iterator[Doubt]:
    if not study.actions:
        return
    takers = Takers(study)
    for action in study.actions:
        if names := takers.without_position(action):
            have = "has" if len(names) == 1 else "have"
            text = f"{names_of(names, 'and')} {have} no position, so {quoted(action.name)} cannot help."
            yield Doubt(f"{text} Give a number or ratings on both axes, or price a move.", "actions")
        elif action.adds == Adds():
            yield Doubt(f"{quoted(action.name)} adds nothing to any criterion or axis.", "actions")
        elif not takers.of(action):
            yield Doubt(f"No {study.noun.one} with a position may take {quoted(action.name)}.", "actions")


def about_budgets(options: Options, spent: Number) -> Iterator[Doubt]:
    """`spent` is what the plan costs."""
    study = options.study
    budgets = [(limit, most) for limit in study.limits if (most := _whole_budget(study, limit)) > 0]
    if not budgets or not (study.moves or study.default_costs or study.actions):
        return
    if (prices := _prices(options)) is None:
        return
    priced, everything, places = prices
    for limit, most in budgets:
        name = (
            f"{quoted(limit.name)} of {money(most, study.currency)}{' in all' * isinstance(limit.max, dict)}"
        )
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
        *islice(about_actions(options.study), SHOWN),
        *(() if spent is None else about_budgets(options, spent)),
    ]


def with_doubts(options: Options, answer: Answer, account: Iterable[Remark] | None = None) -> Answer:
    return replace(answer, doubts=[each.text for each in doubts(options, answer.cost, account)] or UNSET)
