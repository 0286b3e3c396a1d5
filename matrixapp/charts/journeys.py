"""Where a roadmap's objects are drawn at the end of each period, all on the same scales."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from matrixapp.charts.diagram import Leg, Point
from matrixapp.charts.geometry import Geometry
from matrixapp.charts.matrix import diameters, planned_points
from matrixapp.study.actions.takers import Takers
from matrixapp.study.plan.roadmap import Roadmap
from matrixapp.study.plan.tasks import Task
from matrixapp.study.schema import Object, Study
from solver.arrays import Floats

TRAILED = 300  # with more objects than this, a trail has one straight leg for each spell of drift or of steps


def _repositioned(study: Study, roadmap: Roadmap) -> list[dict[int, Object]]:
    """For each period, the objects whose position it changes, by number."""
    numbers = {item.name: k for k, item in enumerate(study.objects)}
    ends = [roadmap.objects(t) for t in range(-1, len(roadmap.periods))]
    return [
        {
            numbers[name]: item
            for name, item in after.items()
            if (item.x, item.y) != (before[name].x, before[name].y)
        }
        for before, after in pairwise(ends)
    ]


def _drifting_on(study: Study, roadmap: Roadmap) -> list[dict[int, Object]]:
    """For each period, the objects that have set out, where drift alone would have taken them since."""
    paths, positioned = roadmap.trajectories, roadmap.objects(-1)
    movers = [
        (k, item)
        for k, item in enumerate(study.objects)
        if item.drift and item.name in paths.set_out and item.name in positioned
    ]
    return [
        {k: paths.at(item, t) for k, item in movers if paths.set_out[item.name] <= t}
        for t in range(len(roadmap.periods))
    ]


def _drift_within_cells(geometry: Geometry, points: Floats, drifting: dict[int, Object]) -> None:
    """A move picks a cell. An axis whose own figure is in that cell's band goes on showing it."""
    for k, item in drifting.items():
        if points[k, 0] < geometry.columns:  # and so not beside the matrix
            for axis, key in enumerate("xy"):
                if int(drifted := geometry.along(axis, getattr(item, key))) == int(points[k, axis]):
                    points[k, axis] = drifted


class Journeys:
    """Objects go by their number in the study. Periods go by theirs, and -1 is today."""

    def __init__(self, study: Study, roadmap: Roadmap) -> None:
        self.study, self.roadmap = study, roadmap
        self.sizes = diameters(study)
        self._areas = {t: self._areas_at(t) for t in range(-1, len(roadmap.periods))}
        repositioned, drifting = _repositioned(study, roadmap), _drifting_on(study, roadmap)
        self.geometry = Geometry(
            study,
            with_outside=any(None in areas for areas in self._areas.values()),
            planned=[item for items in repositioned + drifting for item in items.values()],
        )
        ends = [self.geometry.today(self.areas(-1))]
        for t, after in enumerate(repositioned):
            pairs = enumerate(zip(self.areas(t - 1), self.areas(t), strict=True))
            movers = [k for k, (here, there) in pairs if here != there]
            ends.append(planned_points(self.geometry, ends[-1], self.sizes, self.areas(t), movers, after))
            _drift_within_cells(self.geometry, ends[-1], drifting[t])
        self._points = np.stack(ends, axis=1).round(4).tolist()
        self.tasks = self._tasks()

    def _areas_at(self, t: int) -> list[str | None]:
        places = self.roadmap.places(t)
        return [places[item.name] for item in self.study.objects]

    def _tasks(self) -> dict[int, list[Task]]:
        """Each object's own, and the shared ones that it may feel."""
        study, found = self.study, defaultdict(list)
        numbers = {item.name: k for k, item in enumerate(study.objects)}
        takers = Takers(study)
        reached = {action.name: takers.of(action) for action in study.actions if action.shared}
        moving: set[int] = set()
        for task in sorted(self.roadmap.tasks, key=lambda task: (task.start, task.action is not None)):
            if task.object is None:
                for k in set(reached[task.action or ""]) - moving:
                    found[k].append(task)
            else:
                found[numbers[task.object]].append(task)
                if task.action is None:
                    moving.add(numbers[task.object])
        return dict(found)

    def areas(self, t: int) -> list[str | None]:
        return self._areas[t]

    def point(self, k: int, t: int) -> Point:
        x, y = self._points[k][t + 1]
        return x, y

    def under_way(self, k: int, t: int) -> Task | None:
        """The move that has begun by the end of the period, and has not arrived."""
        return next((task for task in self.tasks.get(k, ()) if task.start <= t < task.end), None)

    def trail(self, k: int, until: int) -> list[Leg]:
        stepped = {task.end for task in self.tasks.get(k, ())}
        is_brief = len(self._points) > TRAILED
        legs: list[Leg] = []
        for t in range(until + 1):
            if (point := self.point(k, t)) != self.point(k, t - 1):
                if is_brief and legs and legs[-1].is_drift == (t not in stepped):
                    legs.pop()
                legs.append(Leg(point, t not in stepped))
        return legs
