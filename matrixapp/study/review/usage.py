"""How much of each limit a period used."""

from collections import defaultdict
from collections.abc import Iterable

from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.measures import is_on_the_whole
from matrixapp.study.numbers.exact import Number
from matrixapp.study.review.outcome import Entry, Outcome
from matrixapp.study.schema import Limit


class Usage:
    def __init__(self, outcome: Outcome) -> None:
        self._outcome, self._objects = outcome, outcome.setting.objects
        self._projects = {item.variant_of for item in self._objects.values()}
        self._of_object: dict[str | None, list[Entry]] = defaultdict(list)
        for entry in outcome.entries:
            self._of_object[entry.object].append(entry)

    def admitted(self, limit: Limit) -> list[str]:
        """The objects that pass its object and group filters."""
        names = self._objects if limit.objects is None else dict.fromkeys(limit.objects)
        groups = set(limit.groups or ())
        return [name for name in names if limit.groups is None or self._objects[name].group in groups]

    def subject(self, limit: Limit, name: str) -> str | None:
        """The object, group or project whose sum it counts in."""
        item = self._objects[name]
        if limit.per == "project":
            return item.variant_of or (name if name in self._projects else None)
        return item.group if limit.per == "group" else name

    def _counted(self, limit: Limit) -> Iterable[Entry]:
        moves = set(limit.moves or ())
        owners: set[str | None] = {name for name, _ in moves}
        if limit.moves is None or limit.objects is not None or limit.groups is not None:
            owners = {*self.admitted(limit), *([None] if is_on_the_whole(limit) else [])}
        for entry in (entry for name in owners for entry in self._of_object[name]):
            if limit.actions is None:
                is_of_kind = entry.action is None or limit.measure != "count"
            else:
                is_of_kind = entry.action in limit.actions
            is_there = limit.areas is None or entry.area in limit.areas
            if is_of_kind and is_there and (limit.moves is None or (entry.object, entry.area) in moves):
                yield entry

    def of(self, limit: Limit) -> dict[str | None, Number]:
        """By subject. A limit without `per` has the one subject None."""
        amounts: dict[str | None, list[Number]] = {None: []}
        if limit.per == "area":
            areas = self._outcome.setting.ranks if limit.areas is None else limit.areas
            amounts = {area: [] for area in areas if area is not None}
        elif limit.per:
            subjects = (self.subject(limit, name) for name in self.admitted(limit))
            amounts = {subject: [] for subject in subjects if subject is not None}
        for entry in self._counted(limit):
            subject = None
            if limit.per:
                subject = entry.area if limit.per == "area" else self.subject(limit, str(entry.object))
            if subject in amounts:
                amounts[subject].append(entry.amounts.get(limit.measure, 0))
        return {subject: total(each) for subject, each in amounts.items()}
