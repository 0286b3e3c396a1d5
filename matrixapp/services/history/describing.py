"""A delta in the study's own words: a line for each value, and a few sentences for the whole."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

from matrixapp import models
from matrixapp.services.history.deltas import Delta, Step, of_change
from matrixapp.services.history.naming import WORDS, Naming
from matrixapp.services.history.tables import TABLES, Row, Table
from matrixapp.study.wording.direction import arrow
from matrixapp.study.wording.listing import listing

UNSAID = {"study", "axis", "scenario", "limit", "rule", "panel", "sort_key"}  # what a line leaves out
BARE = ("value", "amount", "area", "period")  # need no label if the row holds nothing else
TICKED = {
    "objects": ["object"],
    "groups": ["group"],
    "areas": ["area"],
    "moves": ["object", "area"],
    "actions": ["action"],
}
FOLLOWING = {"sort_key", "needs_review", "area"}  # of an object: they follow from its other fields
NAMED = 6  # rows that a sentence lists by name
DID = {"deleted": "Deleted", "added": "Added", "changed": "Changed", "moved": "Put"}
WOULD = {"deleted": "Deletes", "added": "Brings back", "changed": "Changes", "moved": "Puts"}


@dataclass(frozen=True)
class Line:
    what: str
    before: str | None  # None where there was no such thing
    after: str | None

    @property
    def sentence(self) -> str:
        if self.before is None or self.after is None:
            verb, values = ("added", self.after) if self.before is None else ("removed", self.before)
            return f"{self.what}: {verb} ({values})" if values else f"{self.what}: {verb}"
        return f"{self.what}: {arrow(self.before or 'blank', self.after or 'blank')}"


class Description:
    """A sequence of lines, which words only those that are asked for."""

    def __init__(self, study: int, delta: Delta, change: int = 0) -> None:
        self.delta, self.naming = delta, Naming(study, delta, change)

    @classmethod
    def of(cls, change: models.Change) -> "Description":
        return cls(change.study_id, of_change(change.pk), change.pk)

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, part: slice) -> list[Line]:
        return [self._line(*item) for item in self._items[part]]

    @property
    def place(self) -> str:
        """For the journal."""
        return WORDS[next(iter(self.delta))].place

    def summary(self, verbs: Mapping[str, str] = DID) -> list[str]:
        """Such as "Deleted 1 criterion: Research" and "Put 2 faculties in another area: …"."""
        sentences = []
        for kind in ("deleted", "added", "changed"):
            for name, steps in self.delta.items():
                keys = [key for key, step in steps.items() if _kind(step) == kind]
                if keys := self._worth_saying(TABLES[name], keys):
                    sentences.append(f"{verbs[kind]} {self._several(TABLES[name], keys)}")
        if moved := self._moved():
            sentences.append(f"{verbs['moved']} {moved}")
        if self.delta and not sentences:
            return [f"{verbs['changed']} the order of a list"]
        return sentences

    def _coming_or_going(self, table: str) -> set[int]:
        return {key for key, step in self.delta.get(table, {}).items() if None in step}

    def _worth_saying(self, table: Table, keys: list[int]) -> list[int]:
        """That a scenario comes or goes with its limits, or an area with its ranks, needs no saying."""
        if table.model is models.AreaRank:
            areas = self._coming_or_going("area")
            keys = [key for key in keys if (self.naming.row(table, key) or {}).get("area") not in areas]
        if scenarios := self._coming_or_going("scenario"):
            keys = [key for key in keys if self.naming.scenario_key(table, key) not in scenarios]
        return keys

    def _several(self, table: Table, keys: list[int]) -> str:
        steps = [self.delta[table.name][key] for key in keys]
        altered = [after for before, after in steps if before and after]
        fields = dict.fromkeys(name for row in altered for name in row)
        labels = dict.fromkeys(self.naming.label(table, name) for name in fields if name not in FOLLOWING)
        changed = f" ({', '.join(labels)})" if labels and not (_is_bare(table) or table.is_secret) else ""
        if table.model is models.Study:
            return f"the settings{changed}"
        is_listed = table.is_named and (not fields or len(keys) <= NAMED)
        names = _listed(keys, partial(self.naming.name, table)) if is_listed else ""
        return self.naming.counted(table, len(keys)) + changed + names

    def _moved(self) -> str:
        table = TABLES["object"]
        steps = self.delta.get("object", {})

        def move(key: int) -> str:
            ends = (self.naming.text(table, "area", row or {}) for row in steps[key])
            return f"{self.naming.name(table, key)} ({arrow(*ends)})"

        keys = [key for key, (before, after) in steps.items() if before and after and "area" in after]
        return f"{self.naming.counted(table, len(keys))} in another area{_listed(keys, move)}" if keys else ""

    @cached_property
    def _items(self) -> list[tuple[Table, int, str]]:
        """A table, a row and a field for each line. The field is blank for a whole row."""
        items = []
        for name, steps in self.delta.items():
            for key, (before, after) in steps.items():
                if before and after and not TABLES[name].is_secret:
                    items += [(TABLES[name], key, field) for field in after if field != "sort_key"]
                else:
                    items.append((TABLES[name], key, ""))
        return items

    def _line(self, table: Table, key: int, field: str) -> Line:
        naming = self.naming
        before, after = self.delta[table.name][key]
        what = naming.title(table, key)
        if table.is_secret:
            return _veiled(what, before, after)
        if field and not _is_bare(table):
            what += f", {naming.label(table, field)}"
        if scenario := naming.scenario(table, key):
            what += f" ({scenario})"
        if before and after:
            return Line(what, naming.text(table, field, before), naming.text(table, field, after))
        return Line(what, *(None if row is None else self._whole(table, row) for row in (before, after)))

    def _whole(self, table: Table, row: Row) -> str:
        """The values of a row that are not in its title, and are not what a blank row has."""
        text = partial(self.naming.text, table, row=row)
        if table.model is models.LimitFilter:
            return " to ".join(map(text, TICKED[row["kind"]]))
        if _is_bare(table):
            return text(_said(table)[0])
        given = [name for name in _said(table) if name in row and row[name] != table.default(name)]
        return ", ".join(f"{self.naming.label(table, name)} {text(name)}" for name in given)


def _veiled(what: str, before: Row | None, after: Row | None) -> Line:
    if before and after:
        return Line(what, "one answer", "another")
    return Line(what, *(None if row is None else "" for row in (before, after)))


def _said(table: Table) -> list[str]:
    return [name for name in table.fields if name not in {*UNSAID, *WORDS[table.name].fields}]


def _is_bare(table: Table) -> bool:
    return not table.is_named and len(said := _said(table)) == 1 and said[0] in BARE


def _kind(step: Step) -> str | None:
    """None for a row that has only changed its place in a list."""
    before, after = step
    if before is None or after is None:
        return "added" if before is None else "deleted"
    return "changed" if after.keys() != {"sort_key"} else None


def _listed(keys: list[int], word: Callable[[int], str]) -> str:
    worded = [word(key) if k <= NAMED else "" for k, key in enumerate(keys)]  # the rest are only counted
    return f": {listing(worded, 'and', NAMED)}"
