"""The roadmap: who does what, and when."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from math import ceil

from matrixapp.reports.content import Report
from matrixapp.reports.drawing.timeline import Bar, Kind, Lane, Timeline, timeline_scene
from matrixapp.reports.story.parts import Chapter, Figure
from matrixapp.reports.story.periods.wording import duration, roadmap_of, steps_counted
from matrixapp.reports.story.wording import cash, first_that_fits, named
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import shown
from matrixapp.study.plan.moves import Places
from matrixapp.study.plan.tasks import Task, pin_test
from matrixapp.study.review.naming import EVERYONE
from matrixapp.study.wording.actions import repeated
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.results import counted, move_text, place
from matrixapp.study.wording.schedule import by_object, is_only_choosing

TOPIC = "The roadmap"
LANES, SLIDES = 14, 3  # the most lanes on a slide, and the most slides


def _priced(wordings: list[str], cost: str) -> list[str]:
    """Each with the cost under it, and then beside it."""
    return [f"{words}{gap}{cost}" for words in wordings for gap in ("\n", ", ")]


class _Lanes:
    def __init__(self, report: Report) -> None:
        self.report, self.study, self.roadmap = report, report.study, roadmap_of(report)
        self.tasks = by_object(self.roadmap.tasks)
        self.is_only_choosing = is_only_choosing(self.study, self.roadmap.tasks)
        self.is_pinned = pin_test(self.study)
        self.places: list[Places] = [self.roadmap.places(t) for t in range(-1, len(self.roadmap.periods))]

    def _arrivals(self, name: str | None) -> dict[int, str]:
        """The periods in which it changes area, each with the words for that."""
        areas = [] if name is None else [places[name] for places in self.places]
        return {
            t: f"→\u00a0{isolated(place(area, self.study.kind))}"
            for t, area in enumerate(areas[1:])
            if area != areas[t]
        }

    def _move(self, task: Task) -> Bar:
        cost, kind = cash(self.report, task.cost), self.study.kind
        arrival = f"→\u00a0{isolated(place(task.to, kind))}"
        ways = [] if self.is_only_choosing else [move_text(task.origin, task.to, kind), arrival]
        labels = [*_priced(ways, cost), *ways[1:], cost]
        return Bar(task.start, task.end, "move", labels, self.is_pinned(task))

    def _actions(self, tasks: list[Task], arrival: str) -> Bar:
        """Those of one period."""
        names = "; ".join(repeated(task.action or "", task.times) for task in tasks)
        count, cost = counted(len(tasks), "action"), cash(self.report, total(task.cost for task in tasks))
        deeds = [f"{what} {arrival}".strip() for what in (names, count)]
        labels = [*_priced(deeds, cost), deeds[1], cost]
        return Bar(tasks[0].start, tasks[0].end, "action", labels, any(map(self.is_pinned, tasks)))

    def _bars(self, name: str | None) -> Iterator[Bar]:
        arrivals, actions = self._arrivals(name), defaultdict(list)
        for task in self.tasks.get(name, ()):
            if task.action is None:
                arrivals.pop(task.end, None)
                yield self._move(task)
            else:
                actions[task.start].append(task)
        yield from (self._actions(tasks, arrivals.pop(t, "")) for t, tasks in actions.items())
        yield from (Bar(t, t, "note", [words, "→"]) for t, words in arrivals.items())

    def _lane(self, name: str | None) -> Lane:
        return Lane(EVERYONE if name is None else named(self.report, name), list(self._bars(name)))

    def _summed(self, name: str, tasks: Iterable[Task]) -> Lane:
        starting = defaultdict(list)
        for task in tasks:
            starting[task.start].append(task.cost)
        bars = []
        for t, costs in sorted(starting.items()):
            counts = [steps_counted(self.report, len(costs)), shown(len(costs))]
            labels = _priced(counts, cash(self.report, total(costs)))
            bars.append(Bar(t, t, "sum", [*labels, *counts]))
        return Lane(name, bars)

    def _by_kind(self) -> list[Lane]:
        """A lane for each pair of areas and each action, the commonest first."""
        kinds = defaultdict(list)
        for task in self.roadmap.tasks:
            kinds[task.action or move_text(task.origin, task.to, self.study.kind)].append(task)
        common = sorted(kinds.items(), key=lambda kind: -len(kind[1]))
        if len(common) > LANES:
            common[LANES - 1 :] = [("Other steps", [t for _, own in common[LANES - 1 :] for t in own])]
        return [self._summed(isolated(name), tasks) for name, tasks in common]

    def _in_order(self, names: Iterable[str | None]) -> list[Lane]:
        """Shared actions first, and then by time."""
        extents = {n: (n is not None, self.tasks[n][0].start, self.tasks[n][-1].end) for n in names}
        return list(map(self._lane, sorted(extents, key=extents.__getitem__)))

    def _dearest(self, slides: int) -> list[Lane]:
        """The last lane sums up the others."""
        costs = {name: total(task.cost for task in own) for name, own in self.tasks.items()}
        names = sorted(costs, key=lambda name: (name is not None, -costs[name]))
        drawn, others = names[: LANES * slides - 1], names[LANES * slides - 1 :]
        rest = f"{shown(len(others))} more {self.study.noun.many}, none dearer"
        return [*self._in_order(drawn), self._summed(rest, (t for n in others for t in self.tasks[n]))]

    def _all(self) -> list[Lane]:
        """Those who change area with no step come last, if the slides have room."""
        idle = [name for name in self.report.plan if name not in self.tasks and self._arrivals(name)]
        has_room = len(idle) <= -len(self.tasks) % LANES
        return [*self._in_order(self.tasks), *map(self._lane, idle if has_room else ())]

    def on_slides(self, slides: int) -> list[list[Lane]]:
        """Where there are too many, the first slide counts the steps of each kind."""
        if len(self.tasks) <= LANES * slides:
            return _dealt(self._all())
        if len(kinds := self._by_kind()) == 1:
            return _dealt(self._dearest(slides))
        return [kinds, self._dearest(1)][:slides]


def _dealt(lanes: list[Lane]) -> list[list[Lane]]:
    """To slides that are about equally full."""
    each = ceil(len(lanes) / ceil(len(lanes) / LANES))
    return [lanes[k : k + each] for k in range(0, len(lanes), each)]


def _meanings(report: Report) -> dict[Kind, str]:
    move = f"Each {report.study.noun.one}" if report.is_list else "A move"
    shared = any(task.object is None for task in roadmap_of(report).tasks)
    cause = "by drift or a shared action" if shared else "by drift"
    return {
        "move": f"{move}, with its whole cost",
        "action": "Actions",
        "sum": "Those that start then, with their whole cost. The spreadsheet lists them.",
        "note": f"An arrow alone is a change of area {cause}.",
    }


def figures(report: Report, slides: int = SLIDES) -> list[Figure]:
    """One for each slide."""
    parts = _Lanes(report).on_slides(slides)
    timelines = (Timeline(roadmap_of(report).periods, part, _meanings(report)) for part in parts)
    return [Figure(partial(timeline_scene, t), height_on_paper=t.height_on_paper) for t in timelines]


def _title(report: Report) -> str:
    roadmap = roadmap_of(report)
    tasks = roadmap.tasks
    start, end = tasks[0].start, max(task.end for task in tasks)
    first = [task for task in tasks if task.start == start]
    who = steps_counted(report, len(first))
    movers = {task.object for task in first}
    name = named(report, first[0].object) if len(movers) == 1 and first[0].object else ""
    later, last = len(tasks) - len(first), isolated(roadmap.periods[end])
    rest = f" in {isolated(roadmap.periods[start])}"
    if later:
        rest += f"; {shown(later)} more {'follows' if later == 1 else 'follow'}"
    if end > start:
        rest += f", and {'all end by' if later else 'finish in'} {last}"
    return first_that_fits(
        name and f"Start with {name}{rest}",
        f"Start with {who}{rest}",
        f"The roadmap has {steps_counted(report, len(tasks))} in {duration(report)}",
    )


def chapter(report: Report) -> Chapter | None:
    if not roadmap_of(report).tasks:
        return None
    first, *others = figures(report)
    return Chapter(TOPIC, _title(report), figure=first, continued=others)
