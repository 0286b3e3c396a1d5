"""What a plan has beside its objects' own steps: shared actions and bonuses."""

from dataclasses import dataclass
from typing import NamedTuple

from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.plan.played import PlannedBonus, PlayedPlan
from matrixapp.study.wording.actions import planned_bonus_words, repeated, shared_words
from matrixapp.study.wording.conditions import facts
from matrixapp.study.wording.listing import names_of

ROWS = 25


class Extra(NamedTuple):
    name: str
    words: str
    cost: Number
    gain: Number = 0


@dataclass(frozen=True)
class Extras:
    shared: list[Extra]
    bonuses: list[Extra]
    has_moves: bool  # as against actions alone

    @property
    def has_priced_bonus(self) -> bool:
        return any(each.cost for each in self.bonuses)


def _bonus_words(plan: PlayedPlan, planned: PlannedBonus) -> str:
    study = plan.study
    if plan.roadmap is None:
        return planned_bonus_words(study, planned)
    periods = [study.periods[t].name for t in plan.roadmap.bonus_periods[planned.bonus.name]]
    when = f"Holds in {names_of(periods, 'and')}" if periods else "Never holds"
    return f"{when}: {facts(study, planned.bonus.if_)}"


def extras_of(plan: PlayedPlan | None) -> Extras:
    if plan is None:
        return Extras([], [], False)
    study, rest = plan.study, plan.bonuses[ROWS:]
    shared = [
        Extra(repeated(each.action.name, each.times), shared_words(study, each), each.cost)
        for each in plan.shared
    ]
    bonuses = [
        Extra(each.bonus.name, _bonus_words(plan, each), each.cost, each.gain) for each in plan.bonuses[:ROWS]
    ]
    if rest:
        sums = total(each.cost for each in rest), total(each.gain for each in rest)
        bonuses.append(Extra(f"And {shown(len(rest))} more", "The spreadsheet lists them all", *sums))
    return Extras(shared, bonuses, plan.has_moves)
