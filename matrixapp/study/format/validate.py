"""Everything that makes a study wrong although its keys and types are right."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import Any

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.errors import SHOWN, StudyError, quoted
from matrixapp.study.format.action_checks import check_action, check_bonus
from matrixapp.study.format.checks import Checks, move_place
from matrixapp.study.format.panel_checks import check_panel
from matrixapp.study.format.period_checks import check_by_period, check_periods
from matrixapp.study.format.sizes import check_counts
from matrixapp.study.matrix.criteria import Scoring, scorings, times, total
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.matrix.softness import margin_faults
from matrixapp.study.numbers.exact import Number, in_range, shown
from matrixapp.study.schema import MEASURES, Axis, Criterion, Limit, Matrix, Move, Object, Rule, Study
from matrixapp.study.uncertain import word_fault


def validate(study: Study) -> None:
    """Raise a StudyError that lists every fault."""
    check_counts(len(study.objects), len(study.moves))
    check = _Check(study)
    check.all()
    if check.faults:
        raise StudyError(*check.faults)


def _all_numbers(values: Sequence[Any]) -> bool:
    """A quick pass over a whole column, so that a large, correct study is not examined cell by cell."""
    return set(map(type, values)) <= {int, Decimal} and all(map(in_range, set(values)))


class _Check(Checks):
    """`all` lists the checks, in the order in which their faults are told."""

    def all(self) -> None:
        self.own_names()
        self.resource_names()
        self.ranks()
        self.confidence()
        self.kind()
        self.word_amounts()
        self.figures()
        self.placements()
        self.moves()
        self.default_costs()
        for action in self.study.actions:
            check_action(self, action)
        for bonus in self.study.bonuses:
            check_bonus(self, bonus)
        for limit in self.study.limits:
            self.limit(limit)
        for rule in self.study.rules:
            self.rule(rule)
        check_periods(self)
        if self.study.panel:
            check_panel(self, self.study.panel)

    def own_names(self) -> None:
        if not self.study.name.strip():
            self.fault("Study", "its name is blank.")
        lists = "areas objects resources indicators words limits rules actions bonuses periods"
        for part in lists.split():
            self.names(part.capitalize(), [entry.name for entry in getattr(self.study, part)])
        self.names("Groups", list(self.groups))
        short_names = (item.short_name for item in self.study.objects if item.short_name is not None)
        self.names("Short names", list(dict.fromkeys(short_names)))

    def resource_names(self) -> None:
        declared = {resource.name for resource in self.study.resources}
        for name in self.resources:
            if name not in declared:
                self.length("Resources that moves use", name)
            if name in MEASURES or not name.strip():
                self.fault(f"Resource {quoted(name)}", "that name is blank or a built-in measure's.")

    def ranks(self) -> None:
        for area in self.study.areas:
            self.number(f"Area {quoted(area.name)}", "value", area.value)

    def confidence(self) -> None:
        level = self.study.confidence
        if level is not None and self.number("Study", "confidence", level) and not 0 <= level <= 1:
            self.fault("Study", f"confidence must be from 0 to 1, not {shown(level)}.")

    def kind(self) -> None:
        study = self.study
        if study.kind != "matrix" and study.matrix:
            self.fault("Study", f"a study of the kind {quoted(study.kind)} has no matrix.")
        if study.kind == "selection" and not study.areas:
            self.fault("Study", "a selection needs an area to choose into.")
        if study.shares and self.number("Shares", "lot", study.shares.lot) and study.shares.lot <= 0:
            self.fault("Shares", "lot must be above 0.")
        projects = dict.fromkeys(item.variant_of for item in study.objects if item.variant_of is not None)
        self.names("Projects with variants", list(projects))

    def word_amounts(self) -> None:
        for word in self.study.words:
            place = f"Word {quoted(word.name)}"
            if fault := word_fault(word.name):
                self.fault(place, fault)
            elif isinstance(word.amount, str):
                self.fault(place, "its amount must be a number or a range.")
            else:
                self.amount(place, "amount", word.amount)

    def figures(self) -> None:
        for item in self.study.objects:
            for name, figure in (item.figures or {}).items():
                self.known(_object(item), "indicator", [name], self.indicators)
                self.number(_object(item), f"its figure for {quoted(name)}", figure)

    def axis(self, place: str, axis: Axis) -> None:
        if axis.labels is not None:
            self.names(f"{place}, labels", axis.labels)
        for criterion in axis.criteria:
            self.criterion(place, criterion)
        if axis.margins is not None and len(axis.margins) != len(axis.thresholds or ()):
            self.fault(place, "give one margin for each threshold.")
        if axis.thresholds is None:
            if axis.criteria:
                self.fault(place, "an axis of categories cannot have criteria.")
            if not axis.labels:
                self.fault(place, "give thresholds, or labels for an axis of categories.")
            return
        if axis.labels is not None and len(axis.labels) != axis.bands:
            self.fault(place, f"it has {axis.bands} bands but {len(axis.labels)} labels.")
        if all(self.number(place, "a threshold", value) for value in axis.thresholds):
            self.thresholds(place, axis, axis.thresholds)

    def criterion(self, place: str, criterion: Criterion) -> None:
        name = quoted(criterion.name)
        self.number(place, f"the weight of {name}", criterion.weight)
        ends = [
            end
            for key, end in (("min", criterion.min), ("max", criterion.max))
            if end is not None and self.number(place, f"the {key} of {name}", end)
        ]
        if ends != sorted(ends):
            self.fault(place, f"the min of {name} is above its max.")

    def thresholds(self, place: str, axis: Axis, thresholds: list[Number]) -> None:
        for low, high in pairwise(thresholds):
            if low >= high:
                self.fault(place, f"thresholds must ascend, but {shown(high)} follows {shown(low)}.")
        if axis.scale == "log" and any(value <= 0 for value in thresholds):
            self.fault(place, "thresholds on a log scale must be above 0.")
        elif axis.margins and all(self.number(place, "a margin", margin) for margin in axis.margins):
            for k, fault in margin_faults(axis).items():
                self.fault(f"{place}, margin {k + 1}", fault)

    def matrix(self, matrix: Matrix) -> None:
        for key, axis in (("x", matrix.x), ("y", matrix.y)):
            self.axis(f"Axis {key} ({quoted(axis.name)})", axis)
        self.names("Criteria", [criterion.name for criterion in [*matrix.x.criteria, *matrix.y.criteria]])
        if [len(row) for row in matrix.cells] != [matrix.x.bands] * matrix.y.bands:
            self.fault("Matrix", f"cells must have {matrix.y.bands} rows of {matrix.x.bands} areas.")
        areas = dict.fromkeys(area for row in matrix.cells for area in row)
        self.known("Matrix cells", "area", areas, self.areas)

    def placements(self) -> None:
        study = self.study
        before = len(self.faults)
        if study.matrix:
            self.matrix(study.matrix)
        sound_matrix = len(self.faults) == before
        sizes = [item.size for item in study.objects]
        plain_sizes = _all_numbers(sizes) and min(sizes, default=0) >= 0
        scoring = scorings(study)
        for item in study.objects:
            if item.ratings and sound_matrix:
                item = self.scored(_object(item), item, scoring)
            if not plain_sizes and self.number(_object(item), "size", item.size) and item.size < 0:
                self.fault(_object(item), "size cannot be negative.")
            if item.area is not None and item.area not in self.areas:
                self.known(_object(item), "area", [item.area], self.areas)
            elif sound_matrix and (item.x is not None or item.y is not None):
                self.position(_object(item), item)

    def scored(self, place: str, item: Object, scoring: dict[str, Scoring]) -> Object:
        """The object at the position that its ratings give."""
        ratings = item.ratings or {}
        before = len(self.faults)
        self.known(place, "criterion", ratings, self.criteria)
        for name, rating in ratings.items():
            self.number(place, f"its rating for {quoted(name)}", rating)
        if len(self.faults) > before:
            return item
        for key, own in scoring.items():
            score = own.of(ratings)
            if score is None:
                continue
            given = getattr(item, key)
            if given not in (None, score) and given != _written_out(own.weights, own.counted(ratings)):
                self.fault(place, f"its ratings make {key} {shown(score)}. Leave {key} out, or correct it.")
            item = replace(item, **{key: score})
        return item

    def position(self, place: str, item: Object) -> None:
        matrix = self.study.matrix
        before = len(self.faults)
        if matrix is None:
            self.fault(place, "it has coordinates, but the study has no matrix.")
            return
        for key, axis, value in (("x", matrix.x, item.x), ("y", matrix.y, item.y)):
            if value is None:
                # With ratings, one can come before the other.
                if not (matrix.x.criteria or matrix.y.criteria):
                    self.fault(place, f"{key} is missing; give both x and y, or neither.")
            elif isinstance(value, str) and axis.labels:
                self.known(place, f"{key} label", [value], self.labels[key])
            elif axis.thresholds is None:
                self.fault(place, f"{key} must be one of: {_some(axis.labels or [])}.")
            else:
                self.number(place, key, value)
        if item.area is not None and len(self.faults) == before and item.area != area_of(matrix, item):
            self.fault(place, f"x and y put it in {quoted(area_of(matrix, item))}, not {quoted(item.area)}.")

    def moves_are_plain(self) -> bool:
        """A quick pass over whole columns. If it fails, the moves may still be right: a range fails it."""
        moves = self.study.moves
        amounts = [move.cost for move in moves if move.cost is not UNSET]
        amounts += [move.value for move in moves if move.value is not None]
        for move in moves:
            if move.uses:
                amounts += move.uses.values()
        owners = [move.object for move in moves]
        ends = [move.to for move in moves]
        return (
            _all_numbers(amounts)
            and set(owners) <= self.objects.keys()
            and set(ends) - {None} <= self.areas.keys()
            and len(set(map(hash, zip(owners, ends, strict=True)))) == len(moves)
        )

    def moves(self) -> None:
        if self.moves_are_plain():
            return
        seen = set()
        for number, move in enumerate(self.study.moves, 1):
            place = move_place(number, move)
            self.move(place, move)
            if (move.object, move.to) in seen:
                self.fault(place, "this move is listed more than once.")
            seen.add((move.object, move.to))

    def move(self, place: str, move: Move) -> None:
        self.known(place, "object", [move.object], self.objects)
        self.known(place, "area", [move.to], self.areas)
        if move.cost is not UNSET:
            self.amount(place, "cost", move.cost)
        if move.value is not None:
            self.number(place, "value", move.value)
        for name, amount in (move.uses or {}).items():
            self.amount(place, f"its use of {quoted(name)}", amount)

    def default_costs(self) -> None:
        seen = set()
        for each in self.study.default_costs:
            place = f"Default cost from {each.from_ or 'outside'} to {each.to or 'outside'}"
            self.known(place, "area", [each.from_, each.to], self.areas)
            if each.cost is not None:
                self.amount(place, "cost", each.cost)
            if each.cost_per_size is not None:
                self.amount(place, "cost_per_size", each.cost_per_size)
            if each.cost is None and each.cost_per_size is None:
                self.fault(place, "give a cost, a cost_per_size or both.")
            if (each.from_, each.to) in seen:
                self.fault(place, "it is listed more than once.")
            seen.add((each.from_, each.to))

    def limit(self, limit: Limit) -> None:
        place = f"Limit {quoted(limit.name)}"
        self.known(place, "measure or resource", [limit.measure], self.measures)
        if limit.min is None and limit.max is None:
            self.fault(place, "give a min, a max or both.")
        for key, value in (("min", limit.min), ("max", limit.max)):
            if isinstance(value, dict):
                check_by_period(self, place, key, value, carries_over=limit.carry_over)
            elif value is not None:
                self.number(place, key, value)
        objects = list(limit.objects or ())
        areas = list(limit.areas or ())
        for owner, to in limit.moves or ():
            objects.append(owner)
            areas.append(to)
        self.known(place, "object", objects, self.objects)
        self.known(place, "area", areas, self.areas)
        self.known(place, "group", limit.groups or (), self.groups)
        self.known(place, "action", limit.actions or (), self.actions)

    def rule(self, rule: Rule) -> None:
        place = f"Rule {quoted(rule.name)}"
        for side in (rule.if_, rule.then):
            self.known(place, "object", [side.object], self.objects)
            self.known(place, "area", side.areas, self.areas)


def _some(labels: list[str]) -> str:
    listed = ", ".join(labels[:SHOWN])
    return f"{listed}, …" if len(labels) > SHOWN else listed


def _object(item: Object) -> str:
    return f"Object {quoted(item.name)}"


def _written_out(weights: dict[str, Number], ratings: Mapping[str, Number]) -> Number:
    """The score as a program gives it that takes each weight as the decimal it is."""
    return total(times(weight, ratings[name]) for name, weight in weights.items())
