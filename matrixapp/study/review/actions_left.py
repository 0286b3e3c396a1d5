"""The actions of the remaining periods: who may still take each, and how often."""

from collections import defaultdict

from msgspec.structs import replace

from matrixapp.study.matrix.criteria import times
from matrixapp.study.review.outcome import Outcome, Progress
from matrixapp.study.schema import Action, Adds, Limit
from matrixapp.study.wording.results import unused_name


def _repeated(adds: Adds, count: int) -> Adds:
    ratings = {name: times(count, amount) for name, amount in adds.ratings.items()}
    return Adds(times(count, adds.x), times(count, adds.y), ratings)


class ActionsLeft:
    """`limits` hold back the objects that have fewer times left than others.

    An action that is under way has yet to take effect. It is `finished` by an action of its own.
    """

    def __init__(self, outcome: Outcome, positioned: set[str]) -> None:
        self.outcome, self.setting, self._positioned = outcome, outcome.setting, positioned
        self.actions: list[Action] = []
        self.limits: list[Limit] = []
        self.finished: dict[str, Progress] = {}
        self.open_to: dict[str, set[str | None]] = {}
        self._taken: dict[str | None, dict[str | None, int]] = defaultdict(dict)
        self._missed_by: dict[str | None, set[str | None]] = defaultdict(set)
        started = [step for step in outcome.steps.values() if step.status != "not started"]
        for step in started:
            self._taken[step.key.action][step.key.object] = step.times
        for key in outcome.missed:
            self._missed_by[key.action].add(key.object)
        for action in outcome.study.actions:
            self._add(action)
        for step in started:
            if step.key.action and step.status == "under way":
                self._finish(step)

    def _is_free(self, name: str) -> bool:
        """An object takes no action from the start of its move on."""
        return name in self._positioned and self.outcome.endings[name].move is None

    def _for(self, action: Action, names: list[str]) -> Action:
        """Its lists stay as they are if they still mean those objects. Others may have come by a position."""
        was = self.setting.takers[action.name]
        newcomers = (name for name in self.outcome.reported if name in self._positioned and name not in was)
        is_barred = any(self.outcome.endings[name].move or action.cost_per_figure for name in newcomers)
        return action if len(names) == len(was) and not is_barred else replace(action, objects=names)

    def _add(self, action: Action) -> None:
        past, taken = self.setting.period, self._taken[action.name]
        names = [name for name in self.setting.takers[action.name] if self._is_free(name)]
        payers: list[str | None] = [None] if action.shared else [*names]
        if action.latest == past:
            payers = [name for name in payers if name in self._missed_by[action.name]]
        left = {name: count for name in payers if (count := action.times - taken.get(name, 0))}
        if not left:
            return
        action = self._for(action, names if action.shared else [str(name) for name in left])
        earliest, latest = (None if each == past else each for each in (action.earliest, action.latest))
        most = max(left.values())
        self.actions.append(replace(action, times=most, earliest=earliest, latest=latest))
        self.open_to[action.name] = set(left)
        for count in sorted(set(left.values()) - {most}):
            objects = [str(name) for name, own in left.items() if own == count]
            name = f"{action.name}: {count} left after {past}"
            self.limits.append(
                Limit(name, "count", max=count, objects=objects, per="object", actions=[action.name])
            )

    def _finish(self, step: Progress) -> None:
        action, owner = self.setting.actions[str(step.key.action)], step.key.object
        objects = [
            name for name in ([owner] if owner else self.setting.takers[action.name]) if self._is_free(name)
        ]
        if not objects:
            return
        wanted = f"Finish {action.name}" + (f" for {owner}" if owner else "")
        name = unused_name(wanted, self.setting.actions.keys() | self.finished.keys())
        [rest], period = step.rest, self.outcome.study.periods[1].name
        own = Action(name, _repeated(action.adds, step.times), rest.cost, uses=rest.uses, objects=objects)
        self.actions.append(replace(own, shared=action.shared, earliest=period, latest=period))
        self.finished[name] = step
