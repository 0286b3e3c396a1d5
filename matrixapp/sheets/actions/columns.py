"""What each column of a table of actions holds. A workbook's headers are exact, and others are matched."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from matrixapp.sheets.cells import Lookup, folded
from matrixapp.sheets.languages.vocabulary import meaning
from matrixapp.sheets.table.roles import START
from matrixapp.sheets.table.timing import window_role
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.numbers.numerals import without_currency
from matrixapp.study.schema import Study


class Column(NamedTuple):
    """`kind` is a key of an action, or "target" or "amount": one thing that it changes, and by how much."""

    kind: str
    name: str = ""  # of the criterion, indicator or resource


PLAIN = {
    "name": "Action",
    "cost": "Cost",
    "cost_per_size": "Cost per size",
    "times": "Times",
    "shared": "Shared",
    "objects": "Objects",
    "groups": "Groups",
    "x": "Adds to x",
    "y": "Adds to y",
}
WINDOW = {"earliest": "Earliest", "latest": "Latest"}  # only with periods
PREFIXES = {"ratings": "Adds to rating", "cost_per_figure": "Cost per figure", "uses": "Uses"}
ACTION_WORDS = {
    *("action", "actions", "action name", "aktion", "maßnahme", "massnahme", "maatregel", "actie", "azione"),
    *("acción", "accion", "ação", "acção", "działanie", "施策", "措施"),
}
_OTHER_WORDS = {
    "name": "name, measure, step, initiative, intervention, activity",
    "cost": "price, flat cost, fixed cost, cost each, cost each time, investment",
    "cost_per_size": "cost per unit of size, cost for each unit of size, per size",
    "times": "max times, times at most, maximum times, at most, repeats, repeat, how often, up to",
    "shared": "central, common, paid once",
    "objects": "object, for, only for, who, applies to, open to",
    "groups": "group, only groups, only in groups, department, departments",
    "target": "criterion, criteria, improves, raises, changes, affects, adds to, rating",
    "amount": "adds, by, by how much, amount, change, points, effect, increase, improvement, gain, "
    "what it adds, what it changes",
    "x": "x",
    "y": "y",
}
_KINDS = {word: kind for kind, words in _OTHER_WORDS.items() for word in words.split(", ")}
_KINDS |= {folded(title): kind for kind, title in PLAIN.items()} | dict.fromkeys(ACTION_WORDS, "name")
_ADDS = re.compile(
    r"(?:adds? to|effect on|change in|[+Δ∆])\s*:?\s*(.+)|(.+?)\s*(?:\+|change|effect)", re.IGNORECASE
)
_RATE = re.compile(r"cost (?:per|for each)\s*:?\s*(.+)", re.IGNORECASE)
_USES = re.compile(r"uses?\s+(.+)", re.IGNORECASE)
_ASIDE = re.compile(r"(.+?)\s*[(\[](.*)[)\]]")


def title_of(column: Column) -> str:
    return (
        f"{PREFIXES[column.kind]}: {column.name}"
        if column.kind in PREFIXES
        else (PLAIN | WINDOW)[column.kind]
    )


class Headers:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._names = {
            "ratings": Lookup((each.name, None) for each in study.criteria()),
            "cost_per_figure": Lookup((each.name, None) for each in study.indicators),
            "uses": Lookup((name, None) for name in study.resource_names()),
        }
        self._axes = Lookup((axis.name, key) for key, axis in study.axes().items())
        self._units = {folded(text) for text in (study.currency, *(each.unit for each in study.resources))}

    def _named(self, kind: str, name: str) -> Iterator[Column]:
        if (found := self._names[kind].find(name)) is not None:
            yield Column(kind, found)

    def targets(self, name: str) -> list[Column]:
        """What an action may add to, by that name."""
        axis = self._axes.find(name)
        return [*self._named("ratings", name), *([] if axis is None else [Column(self._axes.exact[axis])])]

    def hint(self, name: str) -> str:
        return suggestion(
            name, [*self._names["ratings"].exact, *self._axes.exact, *self._names["uses"].exact]
        )

    def _spelt_out(self, title: str) -> Column | None:
        """As a workbook has it. A resource that is new comes with its use."""
        for kind, prefix in PREFIXES.items():
            if title.casefold().startswith(f"{prefix.casefold()}:"):
                name = title[len(prefix) + 1 :].removeprefix(" ")
                if found := next(
                    self._named(kind, name), Column(kind, name.strip()) if kind == "uses" else None
                ):
                    return found
                what = "criterion" if kind == "ratings" else "column of figures"
                raise StudyError(
                    f"there is no {what} {quoted(name)}.{suggestion(name, self._names[kind].exact)}"
                )
        return next((Column(kind) for kind, own in (PLAIN | WINDOW).items() if own == title), None)

    def _meanings(self, title: str) -> list[Column]:
        if found := [*self.targets(title), *self._named("uses", title)]:
            return found
        noun = self._study.noun
        if kind := (_KINDS | dict.fromkeys(map(folded, (noun.one, noun.many)), "objects")).get(folded(title)):
            return [Column(kind)]
        if self._study.periods and (role := window_role(title)):
            return [Column("earliest" if role == START else "latest")]
        if adds := _ADDS.fullmatch(title):
            return self.targets(adds[1] or adds[2])
        for pattern, kind in ((_RATE, "cost_per_figure"), (_USES, "uses")):
            if named := pattern.fullmatch(title):
                return list(self._named(kind, named[1]))
        aside = _ASIDE.fullmatch(title)
        if aside and (folded(aside[2]) in self._units or not without_currency(aside[2])[0].strip()):
            return self._meanings(aside[1])
        return [Column("cost")] if not aside and meaning(title).is_just("cost") else []

    def column(self, title: str) -> Column | None:
        """None for a header that is not understood."""
        if spelt := self._spelt_out(title):
            return spelt
        found = self._meanings(" ".join(title.split()))
        if len(found) > 1:
            ways = " or ".join(quoted(title_of(each)) for each in found)
            raise StudyError(f"{quoted(title)} could mean two things. Head it {ways}.")
        return found[0] if found else None
