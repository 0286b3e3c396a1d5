"""The rules in a list of projects: what needs what, what excludes what, and groups of which one is chosen."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from msgspec.structs import replace

from matrixapp.sheets.cells import Cell, folded, text_of
from matrixapp.sheets.merging.merged import Merged
from matrixapp.sheets.table.roles import RULES
from matrixapp.sheets.values.columns import Columns
from matrixapp.sheets.values.marks import says_nothing, tick_of
from matrixapp.sheets.values.references import Directory
from matrixapp.study.errors import SHOWN, StudyError, quoted, suggestion
from matrixapp.study.format.sizes import LONGEST_NAME
from matrixapp.study.schema import Condition, Limit, Resource, Rule
from matrixapp.study.wording.listing import listing
from matrixapp.study.wording.results import counted, unused_name

Names = list[str | None]
Uses = dict[str, int]
LARGEST_GROUP = 200  # projects, where each pair of them needs a rule


def _groups(columns: Columns) -> list[list[str]]:
    """The groups that each row is in. Ticks in place of labels make one group."""
    table = columns.table
    spellings: dict[str, str] = {}
    if (column := table.column("one-of")) is None:
        return [[] for _ in table.rows]
    cells = table.columns[column].cells
    are_ticks = cells.share(lambda cell: tick_of(cell) is not None) == 1

    def convert(cell: Cell) -> list[str]:
        if are_ticks:
            return [table.title(column)] if tick_of(cell) else []
        if says_nothing(cell) or folded(text_of(cell)) in ("0", "no", "false"):
            return []
        labels = [label.strip() for label in re.split("[;,|]", text_of(cell)) if label.strip()]
        return [spellings.setdefault(folded(label), label) for label in labels]

    return [each or [] for each in columns.read(column, convert)]


def _are_variants(columns: Columns, groups: list[list[str]]) -> bool:
    """Whether the groups can be sets of variants, of which an object is in one at most."""
    is_taken = any(columns.table.column(role) is not None for role in ("variant", "variant_of"))
    return not is_taken and all(len(each) < 2 for each in groups)


def one_of_groups(columns: Columns) -> Names:
    """Each row's set of variants. Groups that overlap become rules instead."""
    groups = _groups(columns)
    if not _are_variants(columns, groups):
        return [None] * len(groups)
    return [each[0] if each else None for each in groups]


class _Rules:
    def __init__(self, merged: Merged, columns: Columns) -> None:
        self.merged = merged
        self.study = merged.study
        self.columns = columns
        self.pots: Names = [area.name for area in self.study.areas]
        self.taken = {rule.name for rule in self.study.rules} | {limit.name for limit in self.study.limits}
        self.old = {
            (each.if_.object, each.then.object, each.then.areas == [None]) for each in self.study.rules
        }
        self.added: list[str] = []  # the names of the new rules
        # The first object, the second, and whether it is excluded.
        self.said: set[tuple[str, str, bool]] = set()
        self.uses: dict[str, Uses] = defaultdict(dict)  # by object, of the resources that stand for rules

    def _name(self, wanted: str) -> str:
        name = unused_name(wanted[: LONGEST_NAME - 10], self.taken)
        self.taken.add(name)
        self.added.append(name)
        return name

    def _add(self, first: str, second: str, *, excludes: bool) -> None:
        meanings = {(first, second, excludes)}
        if excludes:  # which holds both ways
            meanings.add((second, first, True))
        if first != second and meanings.isdisjoint(self.said) and meanings.isdisjoint(self.old):
            name = self._name(f"{first} {'excludes' if excludes else 'needs'} {second}")
            then = Condition(second, [None] if excludes else [*self.pots])
            self.merged.rules.append(Rule(name, Condition(first, [*self.pots]), then))
        self.said |= meanings

    def _needs_any(self, first: str, others: list[str]) -> None:
        """No rule can say that, but a limit can: the first uses one of something that each other gives."""
        wanted = f"{first} needs {listing(others)}"[: LONGEST_NAME - 10]
        if any(limit.name == wanted for limit in self.study.limits) or first in others:
            return
        name = self._name(wanted)
        self.merged.limits.append(Limit(name, name, max=0))
        for each, amount in (dict.fromkeys(others, -1) | {first: 1}).items():
            self.uses[each][name] = amount

    def _add_uses(self) -> None:
        added = (Resource(limit.measure) for limit in self.merged.limits)
        self.study.resources = [*self.study.resources, *added]
        changed = {(move.object, move.to): move for move in self.merged.moves}
        for k, move in enumerate(self.study.moves):
            if move.object in self.uses and move.to is not None:
                uses = {**(move.uses or {}), **self.uses[move.object]}
                self.study.moves[k] = changed[move.object, move.to] = replace(move, uses=uses)
        self.merged.moves = list(changed.values())

    def apply(self, role: str, name: str, entry: list[str]) -> None:
        if role == "needs" and len(entry) > 1:
            self._needs_any(name, entry)
            return
        if entry == [name]:
            self.columns.findings.doubt(f"{quoted(name)} names itself in a rule, which has no effect.")
        for other in entry:
            first, second = (other, name) if role == "enables" else (name, other)
            self._add(first, second, excludes=role == "excludes")

    def exclude_within(self, groups: dict[str, list[str]]) -> None:
        for label, members in groups.items():
            if len(members) > LARGEST_GROUP:
                raise StudyError(
                    f"The group {quoted(label)} overlaps another, and has over {LARGEST_GROUP} members."
                )
            for first, second in combinations(members, 2):
                self._add(first, second, excludes=True)

    def finish(self, names: Names) -> None:
        if self.uses:
            self._add_uses()
        self.study.rules = [*self.study.rules, *self.merged.rules]
        self.study.limits = [*self.study.limits, *self.merged.limits]
        roles, listed = set(self.columns.table.roles.values()), set(names)
        stale = []
        for first, second, excludes in sorted(self.old - self.said):
            verb = "excludes" if excludes else "needs"
            if first in listed and verb in roles:
                stale.append(f"{first} {verb} {second}")
        if stale:
            text = f"The table no longer says that {listing(stale, 'or that')}. That is kept, under Limits."
            self.columns.findings.doubt(text)


def _entries(merged: Merged, names: Names, given: Names, columns: Columns) -> Iterator[tuple[str, str]]:
    """What a cell may call each object: its name, its id, and the name of its set of variants."""
    objects = merged.study.objects
    yield from ((item.name, item.name) for item in objects)
    for keys in (given, columns.texts("id")):
        yield from ((key, name) for key, name in zip(keys, names, strict=True) if key and name)
    own = {item.name for item in objects}
    yield from (
        (item.variant_of, item.name) for item in objects if item.variant_of and item.variant_of not in own
    )


def add_rules(merged: Merged, names: Names, given: Names, columns: Columns) -> None:
    """`given` are the names as the table has them, without any second part."""
    table = columns.table
    groups = _groups(columns) if table.column("one-of") is not None else []
    ruled = {column: role for column, role in table.roles.items() if role in RULES}
    if not ruled and not groups:
        return
    rules = _Rules(merged, columns)
    directory = Directory(_entries(merged, names, given, columns))
    keys = [column for column, role in table.roles.items() if role in ("name", "id")]
    skipped = {folded(text_of(table.sheet.cell(each.row, c))) for each in table.skipped for c in keys}

    def convert(cell: Cell) -> list[list[str]]:
        entries, unknown = directory.read(cell)
        if unknown and tick_of(cell) is not False:
            if folded(unknown[0]) in skipped:
                raise StudyError(f"{quoted(unknown[0])} is skipped. Use it, or take it out of this cell.")
            hint = suggestion(unknown[0], filter(None, names)) if len(columns.faults) < SHOWN else ""
            raise StudyError(f"there is no {merged.study.noun.one} {quoted(unknown[0])}.{hint}")
        return entries

    for column, role in ruled.items():
        before = len(rules.added)
        for name, entries in zip(names, columns.read(column, convert), strict=True):
            if name and entries:
                for entry in entries:
                    rules.apply(role, name, entry)
        added = rules.added[before:]
        example = f", such as “{added[0]}”" if added else ""
        columns.findings.notes.append(
            f"{quoted(table.title(column))} gives {counted(len(added), 'new rule')}{example}."
        )
    if groups and not _are_variants(columns, groups):
        members = defaultdict(list)
        for name, labels in zip(names, groups, strict=True):
            if name:
                for label in labels:
                    members[label].append(name)
        rules.exclude_within(members)
    rules.finish(names)
