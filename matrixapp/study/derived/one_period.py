"""Going back from several periods to one. Amounts are added up, and whatever is only about time goes."""

from collections.abc import Sequence
from typing import Any

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.matrix.criteria import total
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.periods.spans import SIDES, STOCKS
from matrixapp.study.schema import Amount, Limit, Move, Study
from matrixapp.study.uncertain import HIGH, LIKELY, LOW, Words, corner, words_of


def _added(amounts: Sequence[Amount], words: Words) -> Amount:
    if len(given := [amount for amount in amounts if amount]) == 1:
        return given[0]
    low, likely, high = (total(corner(amount, end, words) for amount in given) for end in (LOW, LIKELY, HIGH))
    return [low, likely, high] if low < high else likely


def moves_at_once(study: Study) -> list[Move]:
    """Those that take several periods, each with all that it costs and uses in one."""
    words, blank_costs = words_of(study), BlankCosts.of(study)
    objects = {item.name: item for item in study.objects}
    moves = []
    for move in (move for move in study.moves if move.later):
        item, later = objects[move.object], move.later or []
        cost = move.cost
        if any(phase.cost for phase in later):
            default = blank_costs.default(area_of(study.matrix, item), move.to, item.size, words)
            first = (default or 0) if move.cost is UNSET else move.cost
            cost = _added([first, *(phase.cost for phase in later)], words)
        used = [move.uses or {}, *(phase.uses for phase in later)]
        uses = {name: _added([each.get(name, 0) for each in used], words) for some in used for name in some}
        moves.append(replace(move, cost=cost, uses=uses or None, later=None, earliest=None, latest=None))
    return moves


def _bound_at_once(study: Study, limit: Limit, bound: Any) -> Any:
    if not isinstance(bound, dict):
        return bound
    if limit.measure == "value" or (limit.measure in STOCKS and limit.actions is None):
        return bound.get(study.periods[-1].name)  # what is there at the end
    return total(bound.values()) if len(bound) == len(study.periods) else None


def limit_at_once(study: Study, limit: Limit) -> Limit | None:
    """None for a pin, and for a limit that says nothing about the plan as a whole."""
    low, high = (_bound_at_once(study, limit, getattr(limit, side)) for side in SIDES)
    if pin_of(limit) or (low, high) == (None, None):
        return None
    return replace(limit, min=low, max=high, carry_over=False)
