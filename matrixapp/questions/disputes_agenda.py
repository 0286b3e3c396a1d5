"""A judgement that is worth the meeting's time, with every member's number."""

from itertools import groupby
from typing import NamedTuple

from matrixapp.questions.disputes_causes import judgement_words, value_words
from matrixapp.questions.disputes_steps import who_words
from matrixapp.questions.disputes_wording import cost_of
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.money import short_money
from matrixapp.study.panel.agenda import Item
from matrixapp.study.panel.pooling import Pool, signed_weights
from matrixapp.study.panel.verdicts import Judgement
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import names_apart
from matrixapp.study.wording.results import counted

MOST_GROUPS = 5  # more become a range on either side of the panel's number
ONE_BY_ONE = 8  # so many members' numbers fit on a line
MARK = "*"


class Group(NamedTuple):
    """The members who give one number, or one in a range."""

    value: str
    turning: list[str]  # those whose plan turns on it
    others: list[str]

    @property
    def turning_words(self) -> str:
        return who_words(self.turning)

    @property
    def others_words(self) -> str:
        if self.turning and self.others:
            return f"and {counted(len(self.others), 'other')}"
        return who_words(self.others) if self.others else ""

    @property
    def tally(self) -> str:
        """Such as "2 (5 members, 3*)", on one line."""
        marked = f", {shown(len(self.turning))}{MARK}" if self.turning else ""
        words = f"{self.value} ({counted(len(self.turning) + len(self.others), 'member')}{marked})"
        return words.replace(" ", "\u00a0")


def given_by(pool: Pool, judgement: Judgement) -> dict[str, Number]:
    """The number of each member who gave one."""
    if judgement.object is not None:
        return pool.ratings[judgement.object, judgement.criterion]
    axis, weighings = pool.study.axes()[judgement.axis], pool.weighings[judgement.axis].members
    return {name: signed_weights(axis, own)[judgement.criterion] for name, own in weighings.items()}


class Point:
    """An item of the agenda, in words."""

    def __init__(self, pool: Pool, item: Item) -> None:
        self._study, self.item, judgement = pool.study, item, item.judgement
        self._given = dict(sorted(given_by(pool, judgement).items(), key=lambda each: each[1]))
        self._words = value_words(judgement, list(self._given.values()))
        self.title = judgement_words(pool.study, judgement)
        self.agreed = self._words[judgement.agreed]
        self.caption = "" if judgement.object else f"Weight of {isolated(judgement.criterion)}"

    def _number(self, member: str) -> str:
        return self._words[self._given[member]]

    def _group(self, members: list[str]) -> Group:
        ends = dict.fromkeys(map(self._number, (members[0], members[-1])))
        turning = [each for each in members if each in self.item.values]
        return Group("–".join(ends), turning, [each for each in members if each not in turning])

    @property
    def exact_groups(self) -> list[Group]:
        """One for each number, ascending."""
        return [self._group(list(members)) for _, members in groupby(self._given, self._number)]

    @property
    def groups(self) -> list[Group]:
        if len(exact := self.exact_groups) <= MOST_GROUPS:
            return exact
        given, agreed = self._given, self.item.judgement.agreed
        sides = groupby(given, lambda member: (given[member] < agreed, given[member] > agreed))
        return [self._group(list(members)) for _, members in sides]

    @property
    def hides_names(self) -> bool:
        """Whether its `groups` leave out who said what."""
        groups = self.groups
        is_counted = (len(each.turning) > 1 or len(each.others) > (not each.turning) for each in groups)
        return groups != self.exact_groups or any(is_counted)

    @property
    def line(self) -> str:
        """Such as "3* · 3 · 4", or for many members "2 (5 members, 3*) · 3 (9 members)"."""
        if len(self._given) <= ONE_BY_ONE:
            parts = [self._number(each) + MARK * (each in self.item.values) for each in self._given]
        else:
            parts = [each.tally for each in self.groups]
        return f"{self.caption}: " * bool(self.caption) + " · ".join(parts)

    def bearing(self, most: int = 3) -> str:
        """The steps that turn on it, with their cost. More than `most` are only counted."""
        disputed, added = ([each.name for each in some] for some in (self.item.disputed, self.item.added))
        if not disputed:
            return (
                f"Whether to add {names_apart(added) if len(added) <= most else counted(len(added), 'step')}"
            )
        steps = names_apart(disputed) if len(disputed) <= most else f"{shown(len(disputed))} steps"
        cost = cost_of(self.item.disputed)
        return f"{steps} ({short_money(cost, self._study.currency)})" if cost else steps
