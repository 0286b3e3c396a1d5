"""Writing a delta's rows back as they were, in a study that may have changed since."""

from uuid import uuid4

from django.db.models import CASCADE, RESTRICT

from matrixapp import models
from matrixapp.services.history.deltas import Delta, Step
from matrixapp.services.history.naming import Naming
from matrixapp.services.history.tables import TABLE_OF, TABLES, Row, Table
from matrixapp.services.store import bulk
from matrixapp.study.errors import StudyError, quoted

Steps = dict[int, Step]


def revert(delta: Delta, *, overwrite: bool) -> Delta:
    """Returns the part that is left as it is: what has been changed again, or has lost what it belonged to.

    With `overwrite`, a value that has been changed again goes back too.
    """
    tables = {name: _Reverting(TABLES[name], steps, overwrite) for name, steps in delta.items()}
    for each in tables.values():
        each.write()
    # Only now, because a row may have been pointed away from what is deleted.
    for each in tables.values():
        for model, keys in bulk.dependants(each.table.model, each.deleted).items():
            bulk.delete(model, keys)
    return {name: each.left for name, each in tables.items() if each.left}


def has_loose_references(study: models.Study) -> bool:
    """Whether an object or a cell is in an area or a band that is gone. No cascade takes those away."""
    for model in (models.Area, models.Band):
        present = model._default_manager.filter(**{TABLE_OF[model].owner: study}).values("pk")
        for field in bulk.references_to(model, RESTRICT):
            owner = "column__axis__study" if field.model is models.Cell else "study"
            rows = field.model._default_manager.filter(**{owner: study, f"{field.name}__isnull": False})
            if rows.exclude(**{f"{field.name}__in": present}).exists():
                return True
    return False


def _is_answered_since(after: Row, now: Row) -> bool:
    """By a panel's member, whose saves are in no change: nothing that goes back may overwrite them."""
    return any(now[name] != value for name, value in ({"is_typed": True} | after).items())


class _Reverting:
    """For one table, once the tables that it refers to are done."""

    def __init__(self, table: Table, steps: Steps, overwrite: bool) -> None:
        self.table, self.steps, self.overwrite = table, steps, overwrite
        self.left: Steps = {}
        self.deleted: set[int] = set()
        self.wanted: dict[int, Row] = {}

    def write(self) -> None:
        present = self.table.read(self.steps)
        for key, (before, after) in self.steps.items():
            if (now := present.get(key)) is None:
                self._find_missing(key, before, after)
            elif after is not None and self.table.is_secret and _is_answered_since(after, now):
                self.left[key] = before, after
            elif after is not None:
                self._take_back(key, before, after, now)
        self._leave_orphans()
        bulk.delete(self.table.model, self.deleted)
        self._leave_crowded(present)
        self._store(present)

    def _find_missing(self, key: int, before: Row | None, after: Row | None) -> None:
        if before is not None and after is None:
            fields = self.table.fields  # a later release may have added some
            self.wanted[key] = {n: before[n] if n in before else self.table.default(n) for n in fields}
        elif before is not None:
            self.left[key] = before, after

    def _take_back(self, key: int, before: Row | None, after: Row, now: Row) -> None:
        if before is None:
            is_as_added = all(
                now.get(name, value) == value for name, value in after.items() if name != "sort_key"
            )
            if self.overwrite or self.table.is_named or is_as_added:
                self.deleted.add(key)
                return
            before = self._blanked(after)  # a cell with several values keeps those that were given later
        differing = [name for name in before if name in now and now[name] != before[name]]
        back = {name: before[name] for name in differing if self.overwrite or now[name] == after[name]}
        if back:
            self.wanted[key] = now | back
        if left := [name for name in differing if name not in back]:
            self.left[key] = {name: before[name] for name in left}, {name: after[name] for name in left}
        elif not back and self.steps[key][0] is None:
            self.left[key] = self.steps[key]

    def _blanked(self, row: Row) -> Row:
        optional = {name for name, field in self.table.fields.items() if field.null or field.has_default()}
        names = (row.keys() & optional) - self.table.references.keys()
        blanks = {name: self.table.default(name) for name in names}
        return {name: blank for name, blank in blanks.items() if blank != row[name]}

    def _leave(self, key: int) -> None:
        del self.wanted[key]
        self.left[key] = self.steps[key]

    def _leave_orphans(self) -> None:
        for name, parent in self.table.references.items():
            if getattr(self.table.fields[name].remote_field, "on_delete", None) is CASCADE:
                needed = {row[name] for row in self.wanted.values()} - {None}
                missing = needed - parent.read(needed).keys()
                for key in [key for key, row in self.wanted.items() if row[name] in missing]:
                    self._leave(key)

    def _slot(self, row: Row | None) -> tuple[object, ...] | None:
        return None if row is None else tuple(row[name] for name in self.table.slot)

    def _arriving(self, present: dict[int, Row]) -> set[int]:
        """The rows that take a name or a place that they do not have now."""
        return {key for key, row in self.wanted.items() if self._slot(row) != self._slot(present.get(key))}

    def _leave_crowded(self, present: dict[int, Row]) -> None:
        """A cell that has been filled again keeps its value. A name that is taken again is refused."""
        if not self.table.slot:
            return
        first = self.table.slot[0]
        arriving = self._arriving(present)
        neighbours = self.table.read({self.wanted[key][first] for key in arriving}, by=first)
        taken = {self._slot(row) for key, row in neighbours.items() if key not in arriving}
        for key in [key for key in arriving if self._slot(self.wanted[key]) in taken]:
            if self.table.is_named:
                row = self.wanted[key]
                kind = Naming(row.get("study", 0), {}).words(self.table).one
                raise StudyError(
                    f"Another {kind} is now called {quoted(row['name'])}. Rename that one first."
                )
            self._leave(key)

    def _store(self, present: dict[int, Row]) -> None:
        """Two rows may be swapping their names or places, so those are freed first."""
        moving = self._arriving(present) & present.keys()
        added = self.wanted.keys() - present.keys()
        if self.table.is_named:
            bulk.update(self.table.model, ["name"], ((uuid4().hex, key) for key in moving))
        else:
            bulk.delete(self.table.model, moving)
            added |= moving
        if changed := self.wanted.keys() - added:
            self._update(sorted(changed), present)
        if added:
            self._insert(sorted(added))

    def _update(self, keys: list[int], present: dict[int, Row]) -> None:
        def differs(name: str) -> bool:
            return any(self.wanted[key][name] != present[key][name] for key in keys)

        def values(key: int) -> list[object]:
            return [*(self.wanted[key][name] for name in names), key]

        names = list(filter(differs, self.table.fields))
        bulk.update(self.table.model, names, map(values, keys), as_stored=True)

    def _insert(self, keys: list[int]) -> None:
        table = self.table
        others = [table.default(name) for name in table.untracked]
        rows = ([*self.wanted[key].values(), *others, key] for key in keys)
        bulk.insert(table.model, [*table.fields, *table.untracked, "id"], rows, as_stored=True)
