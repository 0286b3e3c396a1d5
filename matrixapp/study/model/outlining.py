"""The least that an object's actions must cost and use on each route, which lets the solver bound a plan.

Up to the end of any period, its actions are one bundle. So the bundles of the same study without periods,
which no other beats, say what it takes to be in each area by then.
"""

from collections.abc import Sequence
from functools import cache, cached_property

import numpy as np
from msgspec.structs import replace

from matrixapp.study.format.sizes import TooLargeError
from matrixapp.study.matrix.criteria import times
from matrixapp.study.model.measures import OfActions
from matrixapp.study.model.options import Options
from matrixapp.study.model.routes.courses import drift_key, window
from matrixapp.study.model.routes.timetables import Timetables
from matrixapp.study.model.ways.layout import NONE
from matrixapp.study.model.ways.pruning import packed
from matrixapp.study.numbers.exact import Column
from matrixapp.study.schema import Action, Adds, Limit, Step, Study
from matrixapp.study.uncertain import confidence_of
from solver.arrays import Index, Ints, entries_of, integers, places_in, product, starts_of
from solver.outline import NO_DETAIL, Outline, Schedules, Sketches

DRIFT = "\0"  # begins the name of an action that stands for drift. No name in a study has it


def _drift_as_actions(study: Study, periods: int) -> list[Action]:
    found: dict[tuple, Action] = {}
    for item in study.objects:
        if drift := item.drift:
            ratings = {name: times(periods, amount) for name, amount in drift.ratings.items()}
            adds = Adds(times(periods, drift.x), times(periods, drift.y), ratings)
            action = found.setdefault(
                drift_key(drift), Action(f"{DRIFT}{len(found)}", adds, objects=[], shared=True)
            )
            action.objects.append(item.name)  # type: ignore[union-attr]
    return list(found.values())


def _of_actions(options: Options, name: str, study: Study) -> Column:
    """By option, as a limit with a max counts it."""
    measure = OfActions(name, frozenset(action.name for action in options.study.actions))
    return options.measure_at(measure, confidence_of(study))


class _Stage:
    """The bundles of actions that may have been taken by the end of one period."""

    def __init__(self, study: Study, actions: list[Action], burdens: dict[str, int]) -> None:
        """`burdens` has the decimal places of each measure."""
        nothing: dict[str, list] = {
            key: [] for key in ("moves", "default_costs", "rules", "bonuses", "periods")
        }
        limits = [Limit(name, name, max=0, actions=[each.name for each in actions]) for name in burdens]
        objects = [replace(item, required=False) for item in study.objects]
        self._options = options = Options(
            replace(study, objects=objects, actions=actions, limits=limits, **nothing)
        )
        self._drift = [
            Step(None, action=each.name, times=1) for each in actions if each.name.startswith(DRIFT)
        ]
        columns = [(*_of_actions(options, name, study), places) for name, places in burdens.items()]
        exact = [product(amounts, 10**places) // 10**own for amounts, own, places in columns]
        self._amounts = np.column_stack(exact)[options.of_objects]

    def bundles(self, shared: list[Step]) -> tuple[Index, Index, Ints]:
        """Of those that go with the shared actions: the places, where each begins, and the burdens."""
        options = self._options
        assert options.ways is not None
        kept = np.flatnonzero(options.ways.going_with([*shared, *self._drift])[options.of_objects])
        keys, counts = np.unique(options.keys[kept], return_counts=True)
        return keys, starts_of(counts), self._amounts[kept]


class Outliner:
    def __init__(self, options: Options, study: Study) -> None:
        """`study` is that of the options, but for its limits and confidence."""
        assert options.routes is not None
        self._options, self._study, self._table = options, study, options.routes
        self._periods = range(len(study.periods))
        self._first = options.of_objects.stop
        self._is_detail = (np.arange(options.count) >= self._first) & (self._table.subject != NONE)
        self._stage = cache(self._stage_of)

    @cached_property
    def _burdens(self) -> dict[str, Column]:
        """The cost and the limited resources, unless an action of an object gives some back."""
        used = {name for action in self._study.actions for name in action.uses}
        names = dict.fromkeys(
            ["cost", *(limit.measure for limit in self._study.limits if limit.measure in used)]
        )
        columns = {name: _of_actions(self._options, name, self._study) for name in names}
        own = {
            name: (integers(amounts * self._is_detail), places) for name, (amounts, places) in columns.items()
        }
        return {name: column for name, column in own.items() if column[0].min() >= 0}

    @cached_property
    def _kinds(self) -> tuple[Index, Index]:
        """Each option's kind, and a route of each kind of route. Its cells and their causes do not count."""
        routes = self._table.routes
        code = packed([each.copy() for each in (routes.owner, routes.start, routes.goal, *routes.ends.T)])
        _, examples, of_routes = np.unique(code, return_index=True, return_inverse=True)
        of_others = len(examples) - 1 + np.cumsum(~self._is_detail[self._first :])
        return np.append(of_routes, of_others), examples

    def _stage_of(self, opened: tuple[int, ...], drifted: int) -> _Stage:
        study, places = self._study, {name: places for name, (_, places) in self._burdens.items()}
        return _Stage(
            study, [*(study.actions[k] for k in opened), *_drift_as_actions(study, drifted)], places
        )

    def _stage_by(self, period: int) -> _Stage:
        study = self._study
        opened = tuple(k for k, action in enumerate(study.actions) if window(study, action).start <= period)
        return self._stage(opened, period + 1 if any(item.drift for item in study.objects) else 0)

    @cached_property
    def _timetables(self) -> Timetables:
        return Timetables(self._table, np.column_stack([amounts for amounts, _ in self._burdens.values()]))

    def _shared_by(self, switched: Sequence[int], period: int) -> list[Step]:
        counts = zip(
            self._study.actions, self._timetables.shared_times(switched)[period].tolist(), strict=True
        )
        return [Step(None, action=action.name, times=count) for action, count in counts if action.shared]

    def _sketches(self, switched: Sequence[int]) -> Sketches:
        kinds, examples = self._kinds
        routes, count = self._table.routes.only(examples), int(kinds.max()) + 1
        is_acting = self._table.offers.is_acting[routes.owner]
        last_free = np.append(np.where(is_acting, routes.start - 1, -1), np.full(count - len(examples), -1))
        kind = np.arange(count)
        least = np.zeros((count, len(self._burdens), len(self._periods)), dtype=self._dtype)
        for period in self._periods:
            keys, starts, amounts = self._stage_by(period).bundles(self._shared_by(switched, period))
            is_free, is_last = last_free[kind] >= period, last_free[kind] == period
            place = np.full(len(kind), -1)
            place[is_free] = places_in(
                keys, self._options.key(routes.owner, routes.ends[:, period])[kind[is_free]]
            )
            # Every bundle counts in its last period without a move, and before that the least of each burden.
            copies = np.where(is_free, (place >= 0) * np.where(is_last, np.diff(starts)[place], 1), 1)
            floor = np.where(is_free[:, None], np.minimum.reduceat(amounts, starts[:-1])[place], 0).repeat(
                copies, axis=0
            )
            floor[is_last.repeat(copies)] = amounts[entries_of(starts, place[is_last & (place >= 0)])]
            kind, least = kind.repeat(copies), least.repeat(copies, axis=0)
            least[:, :, period:] = np.maximum(least[:, :, period], floor)[:, :, None]
        return Sketches(kind, least)

    def _schedules(self, kind: int, switched: Sequence[int], most: Ints) -> Schedules | None:
        examples = self._kinds[1]
        return self._timetables.of(int(examples[kind]) if kind < len(examples) else None, switched, most)

    @property
    def _dtype(self) -> np.dtype:
        return np.result_type(*(amounts for amounts, _ in self._burdens.values()))

    def outline(self) -> Outline | None:
        """None if there is nothing to outline, or the bundles are too many."""
        if not self._is_detail.any() or not self._first or not self._burdens:
            return None
        try:
            for period in self._periods:
                self._stage_by(period)
        except TooLargeError:
            return None
        stage = np.append(np.zeros(self._first, dtype=np.int64), self._table.details.column("period"))
        detail_of = np.where(self._is_detail, self._table.subject, NO_DETAIL)
        burdens = [amounts for amounts, _ in self._burdens.values()]
        return Outline(detail_of, self._kinds[0], stage, burdens, self._sketches, self._schedules)
