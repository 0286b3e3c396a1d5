"""Spreading a study of one period over several. The study given is not changed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from msgspec.structs import replace

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.sizes import MOST_PERIODS
from matrixapp.study.format.validate import validate
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number, places_of, shifted, unscaled
from matrixapp.study.schema import Condition, Limit, Period, Rule, Study
from matrixapp.study.selection.pots import BUDGET, capacity_of
from matrixapp.study.wording.conditions import is_in
from matrixapp.study.wording.results import counted, unused_name

TOTAL = "Total budget"  # the name that is made up for one, which a budget for each year is not
WEIGHT_PLACES = 4  # more would only lengthen the solver's integers
_NUMBERED = re.compile(r"(.*?)(\d{1,9})(?:([/–-])(\d{2}|\d{4}))?", re.ASCII)
_QUARTER = re.compile(r"(\d{4})( ?Q)([1-4])", re.ASCII)


def following(name: str) -> str | None:
    """What comes after 2027, 2027/28, 2027 Q4 or Year 1; None after a name of no such kind."""
    if quarter := _QUARTER.fullmatch(name):
        year, number = int(quarter[1]), int(quarter[3])
        return f"{year + number // 4}{quarter[2]}{number % 4 + 1}"
    if (found := _NUMBERED.fullmatch(name)) is None:
        return None
    start, digits, mark, end = found.groups()
    number = int(digits)
    if end is None:
        return f"{start}{number + 1:0{len(digits)}}"
    if not str(number + 1).endswith(end):
        return None
    return f"{start}{number + 1}{mark}{str(number + 2)[-len(end) :]}"


def period_names(first: str, count: int) -> list[str]:
    if not 1 <= count <= MOST_PERIODS:
        raise StudyError(f"A plan has from 1 to {MOST_PERIODS} periods, not {count:,}.")
    names = [first]
    while len(names) < count:
        if (name := following(names[-1])) is None:
            raise StudyError(
                f"What comes after {quoted(first)}? Type it as 2027, 2027/28, 2027 Q1 or Year 1."
            )
        names.append(name)
    return names


def weights(count: int, rate: Number = 0, *, once: bool = False) -> list[Number]:
    """Each period's discount factor. For a value that counts `once`, they add up to that from each period on.

    So what is gained in some period counts at that period's discount, and without a rate only the end counts.
    """
    if not 0 <= rate <= 1:
        raise StudyError("The discount rate must be from 0% to 100%.")
    factors = [round(10**WEIGHT_PLACES / (1 + Fraction(rate)) ** t) for t in range(count)]
    if once:
        factors = [factor - later for factor, later in pairwise([*factors, 0])]
    return [unscaled(factor, WEIGHT_PLACES) for factor in factors]


def split(amount: Number, count: int) -> list[Number]:
    """Nearly equal parts with no more decimals than the amount, which they add up to. Larger ones first."""
    places = places_of(amount) or (2 if -10 * count < amount < 10 * count else 0)
    each, rest = divmod(int(shifted(amount, places)), count)
    return [unscaled(each + (k < rest), places) for k in range(count)]


def is_on_all_spending(study: Study, limit: Limit) -> bool:
    filters = limit.objects, limit.groups, limit.moves, limit.actions, limit.per
    is_only_pot = study.kind == "selection" and limit.areas == [area.name for area in study.areas]
    return limit.measure == "cost" and filters == (None,) * 5 and (limit.areas is None or is_only_pot)


def whole_budget(study: Study, *, by_period: bool = False) -> Limit | None:
    """The limit in force on all spending: one number for the whole plan, or else one for each period."""
    budgets = (e for e in study.limits if e.enabled and e.max is not None and is_on_all_spending(study, e))
    return next((each for each in budgets if isinstance(each.max, dict) == by_period), None)


def present_budget(study: Study) -> Number | None:
    """All that may be spent: the total budget, or what the pots of a list hold together."""
    if study.kind == "selection" and not whole_budget(study):
        limits = [capacity_of(study, area.name) for area in study.areas]
    else:
        limits = [whole_budget(study)]
    amounts = [e.max for e in limits if e and e.enabled and e.max is not None and not isinstance(e.max, dict)]
    return total(amounts) if len(amounts) == len(limits) else None


def _as_need(study: Study, rule: Rule) -> Rule | None:
    """The rule as "A needs B", if that is all it says. It may say so as "no B, so no A"."""
    sides = is_in(study, rule.if_.areas), is_in(study, rule.then.areas)
    if sides == (False, False):
        pots: list[str | None] = [area.name for area in study.areas]
        return replace(rule, if_=Condition(rule.then.object, pots), then=Condition(rule.if_.object, pots[:]))
    return rule if sides == (True, True) else None


def _circles(needs: dict[str, list[str]]) -> dict[str, str]:
    """For each name, one that stands for all which need each other with it (Kosaraju's two passes)."""
    finished, seen = [], set()
    for root in needs:
        path = [] if root in seen else [(root, iter(needs[root]))]
        seen.add(root)
        while path:
            if (name := next((each for each in path[-1][1] if each not in seen), None)) is None:
                finished.append(path.pop()[0])
            else:
                seen.add(name)
                path.append((name, iter(needs.get(name, ()))))
    needed_by = defaultdict(list)
    for name, others in needs.items():
        for other in others:
            needed_by[other].append(name)
    circle: dict[str, str] = {}
    for root in reversed(finished):
        waiting = [root]
        while waiting:
            if (name := waiting.pop()) not in circle:
                circle[name] = root
                waiting += needed_by[name]
    return circle


def rules_of_order(study: Study) -> dict[str, Rule]:
    """By name, a list's rules of the kind "A needs B", as they are once B must be finished first.

    Projects that need each other are done together, since none of them could be first.
    """
    rules = [_as_need(study, rule) for rule in study.rules if study.kind == "selection"]
    needs = defaultdict(list)
    for rule in filter(None, rules):
        needs[rule.if_.object].append(rule.then.object)
    circle = _circles(dict(needs))
    return {
        rule.name: replace(rule, before=True)
        for rule in filter(None, rules)
        if circle[rule.if_.object] != circle[rule.then.object]
    }


def _with_budgets(study: Study, budgets: dict[str, Number], *, carry_over: bool) -> list[Limit]:
    name = unused_name(BUDGET, [entry.name for part in (study.limits, study.rules) for entry in part])
    if (old := whole_budget(study)) is None:
        return [Limit(name, "cost", max=budgets, carry_over=carry_over), *study.limits]
    new = replace(old, name=name if old.name == TOTAL else old.name, max=budgets, carry_over=carry_over)
    return [new if each is old else each for each in study.limits]


def spread(
    study: Study,
    names: Sequence[str],
    budgets: Sequence[Number] | None = None,
    rate: Number = 0,
    carry_over: bool = False,
    *,
    once: bool = False,
    in_order: bool = False,
) -> Study:
    """The valid study over these periods. `rate` is the discount from one to the next, as 0.05 for 5%.

    The `budgets` take the place of the total budget; without them, the present one is split evenly. Other
    limits keep their numbers. A value counts in every period, or else `once`. `in_order` makes each
    dependency in a list a rule of order.
    """
    if study.periods:
        raise StudyError("The study has periods already.")
    if study.kind == "efficiency":
        raise StudyError(
            "A study of efficiency has no plan to spread. Make a list or a matrix from it first."
        )
    if not names:
        raise StudyError("Name at least one period.")
    if budgets is None and (present := present_budget(study)) is not None:
        budgets = split(present, len(names))
    made = replace(study, periods=list(map(Period, names, weights(len(names), rate, once=once))))
    if budgets:
        if len(budgets) != len(names):
            given = f"{counted(len(budgets), 'budget')} for {counted(len(names), 'period')}"
            raise StudyError(f"That is {given}. Give one for each.")
        made.limits = _with_budgets(study, dict(zip(names, budgets, strict=True)), carry_over=carry_over)
    if in_order:
        ordered = rules_of_order(study)
        made.rules = [ordered.get(rule.name, rule) for rule in study.rules]
    validate(made)
    return made
