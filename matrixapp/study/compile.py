"""From names and decimals to the solver's integer arrays."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from matrixapp.study.numbers import Column, Number, shifted, unscaled
from matrixapp.study.options import Options
from matrixapp.study.schema import Condition, Limit, Rule, Study
from matrixapp.study.scoring import total
from matrixapp.study.uncertain import confidence_of
from solver.arrays import Index, Mask, entries_of, integers, starts_of
from solver.problem import Problem, Rows
from solver.result import Conflict


@dataclass(frozen=True, eq=False)
class Sums:
    """The sums that one limit makes: one, or one for each object, group, area or project."""

    limit: Limit
    subjects: list[str | None]
    rows: Rows  # one for each subject; `most` is not used
    places: int

    def used(self, taken: Mask) -> list[Number]:
        return [unscaled(total, self.places) for total in self.rows.used(taken).tolist()]

    def bounded(self, bound: Number, sign: int) -> Rows:
        """The sums as rows: at most `bound` with sign 1, at least `bound` with sign -1."""
        exact = shifted(bound, self.places)
        most = math.floor(exact) if sign > 0 else -math.ceil(exact)
        rows = self.rows
        return Rows(rows.starts, rows.options, sign * rows.amounts, integers([most] * len(self.subjects)))


@dataclass(frozen=True, eq=False)
class Block:
    """Consecutive rows of the problem, and the limit or rule that they come from."""

    source: Limit | Rule
    rows: Rows
    sums: Sums | None = None
    minimum: bool = False


class Compiled:
    """A valid study with its problem, and the way back from rows and options to names."""

    def __init__(self, study: Study, options: Options | None = None) -> None:
        """`options` are those of a study that differs only in its limits, rules or confidence."""
        self.study = study
        self.options = options = options or Options(study)
        self.sums: list[Sums] = []  # one for each limit: as for its max, or else its min
        self.blocks: list[Block] = []
        confidence = confidence_of(study)
        for limit in (each for each in study.limits if each.enabled):
            sums = None
            for bound, sign in ((limit.max, 1), (limit.min, -1)):
                if bound is not None:
                    if sums is None or options.spread(limit.measure):
                        level = confidence if sign > 0 else total([1, -confidence])
                        first, sums = (
                            sums is None,
                            self.sums_of(limit, options.measure_at(limit.measure, level)),
                        )
                        self.sums += [sums] * first
                    self.blocks.append(Block(limit, sums.bounded(bound, sign), sums, minimum=sign < 0))
        self.blocks += [Block(rule, self._rule(rule)) for rule in study.rules if rule.enabled]
        value, self.value_places = options.measure("value")
        cost, self.cost_places = options.measure("cost")
        self.problem = Problem(options.starts, value, cost, Rows.stack([block.rows for block in self.blocks]))
        self.block_starts = starts_of([len(block.rows) for block in self.blocks])

    def block_of(self, row: int) -> tuple[Block, int]:
        """The block of one of the problem's rows, and the row's place in it."""
        number = int(np.searchsorted(self.block_starts, row, side="right")) - 1
        return self.blocks[number], row - int(self.block_starts[number])

    def rows_of(self, block: int) -> Index:
        return np.arange(self.block_starts[block], self.block_starts[block + 1])

    @cached_property
    def blocks_of(self) -> list[list[int]]:
        """The block numbers of each limit and then each rule that is switched on."""
        numbers = groupby(range(len(self.blocks)), key=lambda k: id(self.blocks[k].source))
        return [list(each) for _, each in numbers]

    @cached_property
    def groups(self) -> list[Index]:
        """Likewise, the rows of each."""
        return [np.concatenate([self.rows_of(k) for k in numbers]) for numbers in self.blocks_of]

    def names_of(self, conflict: Conflict) -> tuple[list[str], list[str]]:
        """The limits and the rules of a conflict among the `groups`."""
        blocks = [self.blocks[self.blocks_of[k][0]] for k in conflict.groups]
        return [b.source.name for b in blocks if b.sums], [b.source.name for b in blocks if not b.sums]

    @cached_property
    def _object_groups(self) -> tuple[dict[str | None, int], Index]:
        return _numbered(item.group for item in self.study.objects)

    @cached_property
    def _projects(self) -> tuple[dict[str | None, int], Index]:
        """An object that others are variants of is one of those variants."""
        objects = self.study.objects
        named = {item.variant_of for item in objects}
        return _numbered(item.variant_of or (item.name if item.name in named else None) for item in objects)

    def _admitted(self, limit: Limit) -> Index:
        """The objects that pass the limit's object and group filters."""
        objects = np.arange(len(self.study.objects))
        if limit.objects is not None:
            objects = _distinct([self.options.object_number[name] for name in limit.objects])
        if limit.groups is not None:
            numbers, group = self._object_groups
            objects = objects[np.isin(group[objects], [numbers[name] for name in limit.groups])]
        return objects

    def sums_of(self, limit: Limit, column: Column) -> Sums:
        """The limit's sums of the given amount for each option."""
        options, objects, (amounts, places) = self.options, self._admitted(limit), column
        counted = entries_of(options.starts, objects)
        counted = counted[amounts[counted] != 0]
        areas = np.arange(options.outside + 1)
        if limit.areas is not None:
            areas = _distinct([options.area_number[name] for name in limit.areas])
            counted = counted[np.isin(options.area[counted], areas)]
        if limit.moves is not None:
            pairs = [(options.object_number[name], options.area_number[to]) for name, to in limit.moves]
            ticked = options.key(*np.array(pairs, dtype=np.int64).reshape(-1, 2).T)
            counted = counted[np.isin(options.key(options.owner[counted], options.area[counted]), ticked)]

        subjects: list[str | None] = [None]
        lengths = np.array([len(counted)])
        if limit.per is not None:
            names: list[str | None]
            if limit.per == "object":
                keys, key, names = objects, options.owner[counted], list(options.object_number)
            elif limit.per == "area":
                keys, key, names = areas[areas != options.outside], options.area[counted], options.area_names
            else:
                numbers, group = self._object_groups if limit.per == "group" else self._projects
                keys, key, names = (
                    np.setdiff1d(group[objects], [0]),
                    group[options.owner[counted]],
                    list(numbers),
                )
            order = np.argsort(key, kind="stable")
            counted = counted[order[np.isin(key[order], keys)]]
            subjects, lengths = (
                [names[k] for k in keys.tolist()],
                np.bincount(key, minlength=len(names))[keys],
            )
        rows = Rows(starts_of(lengths), counted, amounts[counted], np.zeros(len(subjects), dtype=np.int64))
        return Sums(limit, subjects, rows, places)

    def _meeting(self, condition: Condition) -> set[int]:
        options = self.options
        owner = options.object_number[condition.object]
        own = range(options.starts[owner], options.starts[owner + 1])
        return {k for k in own if options.area_names[options.area[k]] in condition.areas}

    def _rule(self, rule: Rule) -> Rows:
        given, needed = self._meeting(rule.if_), self._meeting(rule.then)
        counted = sorted(given ^ needed)
        signs = integers([1 if k in given else -1 for k in counted])
        return Rows(starts_of([len(counted)]), np.array(counted, dtype=np.int64), signs, integers([0]))


def _numbered(names: Iterable[str | None]) -> tuple[dict[str | None, int], Index]:
    """A number for each distinct name, with 0 for None, and the names as those numbers."""
    numbers: dict[str | None, int] = {None: 0}
    return numbers, np.array([numbers.setdefault(name, len(numbers)) for name in names], dtype=np.int64)


def _distinct(numbers: list[int]) -> Index:
    return np.unique(np.array(numbers, dtype=np.int64))
