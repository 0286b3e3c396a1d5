"""Where a roadmap's actions and drift take each object, in plain exact arithmetic."""

from collections import defaultdict
from collections.abc import Iterator

from matrixapp.study.actions.effects import Change, Effects, Taken
from matrixapp.study.actions.takers import Takers
from matrixapp.study.schema import Action, Object, Step, Study


class Trajectories:
    """Periods count from 0, and -1 is today."""

    def __init__(self, study: Study, steps: list[Step]) -> None:
        self._study, self._effects = study, Effects(study)
        takers, actions = Takers(study), {each.name: each for each in study.actions}
        periods = {name: k for k, name in enumerate(study.period_names())}
        self._positioned = [study.objects[k] for k in takers.positioned]
        self.set_out = {step.object: periods[str(step.period)] for step in steps if not step.action}
        self.felt: dict[str, list[tuple[int, Taken]]] = defaultdict(list)  # in the order of the steps
        for step in steps:
            if step.action and step.times:
                action, period = actions[step.action], periods[str(step.period)]
                shared_by = (study.objects[k].name for k in takers.of(action))
                for name in shared_by if step.object is None else [step.object]:
                    if period < self.set_out.get(name, len(periods)):
                        self.felt[name].append((period, (action, step.times)))

    def _drift(self, item: Object, periods: int) -> list[Taken]:
        return [(Action("", item.drift), periods)] if item.drift and periods else []

    def at(self, item: Object, period: int) -> Object:
        """An object that has a position, at the end of the period, whether or not it has set out."""
        taken = [each for when, each in self.felt.get(item.name, ()) if when <= period]
        return self._effects.after(item, [*taken, *self._drift(item, period + 1)])

    def objects(self, period: int) -> dict[str, Object]:
        """Those that then have a position."""
        staying = (item for item in self._positioned if self.set_out.get(item.name, period + 1) > period)
        return {item.name: self.at(item, period) for item in staying}

    def changes(self, item: Object) -> Iterator[tuple[int, Taken, list[Change]]]:
        """What each action that it takes or feels changes, before that period's drift."""
        earlier: list[Taken] = []
        for period, taken in self.felt.get(item.name, ()):
            yield period, taken, self._effects.changes(item, [*earlier, *self._drift(item, period)], taken)
            earlier.append(taken)
