"""One plan's steps, carried out in a study that has other weights and ratings."""

from functools import cached_property

import numpy as np

from matrixapp.study.model.compile import Compiled
from matrixapp.study.model.options import Options
from matrixapp.study.model.routes import stepping
from matrixapp.study.model.routes.table import RouteTable
from matrixapp.study.model.ways.table import holds
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.panel.verdicts import Breach
from matrixapp.study.schema import Step
from solver.arrays import Index, Mask, first_maxima, places_in, sums
from solver.problem import Choice
from solver.verify import broken_rows


def _has_route(table: RouteTable, move: Step) -> bool:
    number, routes = table.numbering.object_number[move.object or ""], table.routes
    own = slice(table.starts[number], table.starts[number + 1])
    start, goal = (
        table.study.period_names().index(str(move.period)),
        table.numbering.area_number[move.to or None],
    )
    return bool(((routes.start[own] == start) & (routes.goal[own] == goal)).any())


def _is_there(options: Options, move: Step) -> bool:
    """Whether its object is at its end today, or has drifted there by its start."""
    number, goal = options.object_number[move.object or ""], options.area_number[move.to or None]
    start = options.study.period_names().index(str(move.period)) if options.routes else 0
    if options.routes and start:
        return bool(options.routes.idle_routes.ends[number, start - 1] == goal)
    return bool(options.current[number] == goal)


def _open_moves(options: Options, moves: list[Step]) -> list[bool]:
    if table := options.routes:
        return [_has_route(table, move) for move in moves]
    found = options.find((move.object or "", move.to or None) for move in moves)
    is_move = options.ways.is_move if options.ways else options.area != options.current[options.owner]
    return [way >= 0 and bool(is_move[way]) for way in found.tolist()]


def _taking(options: Options, steps: list[Step]) -> Choice | None:
    """Without periods. The options are those of one plan, so an object has at most one that is no move."""
    objects, own = len(options.current), options.of_objects
    is_move = options.ways.is_move[own] if options.ways else options.area != options.current[options.owner]
    stays = np.flatnonzero(~is_move)
    choice = options.starts[:-1].copy()
    choice[:objects] = np.append(stays, -1)[places_in(options.owner[stays], np.arange(objects))]
    moves = options.find((step.object or "", step.to or None) for step in steps if not step.action)
    choice[options.owner[moves]] = moves
    if (choice < 0).any():
        return None
    if options.ways:
        study = options.study
        taken = {step.action: step.times or 0 for step in steps if step.object is None}
        ends = dict(
            zip(options.object_number, (options.area_names[k] for k in options.ends(choice)), strict=True)
        )
        times = [taken.get(action.name, 0) for action in study.actions if action.shared]
        choice[objects:] += np.array([*times, *(holds(each, ends) for each in study.bonuses)], dtype=np.int64)
    return choice


class Carried:
    """A move is left out if its object is there already, or if it is not open from where the object is.

    Where actions lead is worked out anew, so that is also the exact check of a plan's bundles.
    """

    def __init__(self, whole: Compiled, steps: list[Step]) -> None:
        self._whole, options = whole, whole.options
        moves = [step for step in steps if not step.action]
        shut = [move for move, is_open in zip(moves, _open_moves(options, moves), strict=True) if not is_open]
        self.impossible = [move.object or "" for move in shut if not _is_there(options, move)]
        self.steps, self._shut = [step for step in steps if step not in shut], shut
        self._has_bundles = bool(options.ways and whole.study.actions)
        self.options = Options(whole.study, self.steps) if self._has_bundles else options

    @cached_property
    def choice(self) -> Choice | None:
        """Among its own `options`. None if the steps leave an object where it may not stay."""
        if self.options.routes is None:
            return _taking(self.options, self.steps)
        try:
            return stepping.choice_of(self.options.routes, self.steps)
        except LookupError:
            return None

    def total(self, measure: str) -> Number | None:
        amounts, places = self.options.measure(measure)
        return None if self.choice is None else unscaled(amounts[self.choice].sum(), places)

    @cached_property
    def _compiled(self) -> Compiled:
        return Compiled(self._whole.study, self.options) if self._has_bundles else self._whole

    @cached_property
    def _broken_rows(self) -> list[int]:
        return [] if self.choice is None else broken_rows(self._compiled.problem, self.choice).tolist()

    @cached_property
    def broken(self) -> list[str]:
        """The names of the limits and rules that it breaks."""
        return list(dict.fromkeys(self._compiled.block_of(row)[0].source.name for row in self._broken_rows))

    def _breach(self, row: int) -> Breach | None:
        """None for a rule, which has no sum."""
        block, place = self._compiled.block_of(row)
        if (sums := block.sums) is None or self.choice is None:
            return None
        options, amounts = sums.rows.entries(place)
        used = sum(amounts[self._compiled.problem.taken(self.choice)[options]].tolist())
        bound = sums.limit.min if block.minimum else sums.limit.max
        return Breach(
            block.source.name, unscaled(used, sums.places), bound or 0, sums.subjects[place], sums.limit.when
        )

    @property
    def breaches(self) -> list[Breach]:
        found = sorted(filter(None, map(self._breach, self._broken_rows)), key=lambda each: each.excess)
        return list({each.limit: each for each in found}.values())

    def _as_good(self, ways: Index) -> Mask:
        """Which of the whole study's ways end where their object does here, for the same value and cost."""
        whole = self._whole.options
        assert self.choice is not None
        own = self.choice[whole.owner[ways]]
        alike = whole.area[ways] == self.options.area[own]
        for measure in ("value", "cost"):
            (theirs, _), (ours, _) = whole.measure(measure), self.options.measure(measure)
            alike &= theirs[ways] == ours[own]
        return alike

    def twins(self, choice: Choice) -> set[str]:
        """The objects for which a plan of the whole study has nothing better or cheaper than these steps."""
        if self.choice is None or not self._has_bundles:
            return set()
        objects = self._whole.study.objects
        return {objects[k].name for k in np.flatnonzero(self._as_good(choice[: len(objects)])).tolist()}

    @property
    def start(self) -> Choice | None:
        """A choice among the whole study's options that is much the same, for a search to improve on."""
        if self.choice is None or not self._has_bundles:
            return self.choice
        whole, objects = self._whole.options, len(self.options.current)
        assert whole.ways is not None
        start = first_maxima(self.agreeing & whole.ways.going_with(self.steps), whole.starts)
        start[objects:] = self.choice[objects:] + whole.starts[objects] - self.options.starts[objects]
        return start

    @cached_property
    def agreeing(self) -> Mask:
        """The whole study's options that do what these steps do.

        Of bundles that are equally good it keeps only one, so that one stands for the others.
        """
        whole = self._whole.options
        if whole.routes:
            return stepping.agreeing_with(whole.routes, self.steps)
        agrees = _with_steps(whole, self.steps) & ~_marked(whole, self._shut)[whole.owner]
        if self._has_bundles and self.choice is not None:
            assert whole.ways is not None
            bundles = np.flatnonzero(~(whole.ways.is_move | whole.ways.is_idle)[whole.of_objects])
            acts = _marked(whole, [step for step in self.steps if step.action and step.object])
            agrees[bundles] |= self._as_good(bundles) & acts[whole.owner[bundles]]
        return agrees


def _marked(options: Options, steps: list[Step]) -> Mask:
    """By chooser: the objects of these steps."""
    marked = np.zeros(len(options.starts) - 1, dtype=bool)
    marked[[options.object_number[step.object] for step in steps if step.object]] = True
    return marked


def _with_steps(options: Options, steps: list[Step]) -> Mask:
    """Without periods: the options whose own steps are just the given ones. A bonus has none."""
    ways = options.ways
    is_idle = ways.is_idle if ways else options.area == options.current[options.owner]
    agrees = is_idle & ~_marked(options, steps)[options.owner]
    agrees[options.find((step.object or "", step.to or None) for step in steps if not step.action)] = True
    if ways is None:
        return agrees
    offers, bundles = ways.offers, ways.ways.bundles
    number = {action.name: k for k, action in enumerate(options.study.actions)}
    wanted = np.zeros(len(offers), dtype=np.int64)
    for step in (step for step in steps if step.action):
        action = number[str(step.action)]
        owner = (
            options.object_number[step.object]
            if step.object
            else offers.objects + offers.shared.index(action)
        )
        first, end = offers.starts[owner : owner + 2]
        wanted[first + offers.action[first:end].searchsorted(action)] = step.times or 0
    needed = np.bincount(offers.owner, wanted > 0, len(options.starts))[options.owner]
    is_paid = ~offers.felt[bundles.offer]
    paid = sums(is_paid.astype(np.int64), bundles.starts)
    right = sums((is_paid & (bundles.times == wanted[bundles.offer])).astype(np.int64), bundles.starts)
    return np.where(needed > 0, (paid == needed) & (right == needed), agrees)
