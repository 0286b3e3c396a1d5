"""One step of a roadmap, with its periods and what it costs in each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from matrixapp.study.actions.effects import Change
from matrixapp.study.errors import StudyError
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.periods.pins import Pin, pins_in
from matrixapp.study.schema import Step, Study


@dataclass(frozen=True, slots=True)
class Task:
    """A move from its `origin`, or an action of an object that begins the period there."""

    step: Step
    origin: str | None
    start: int
    costs: list[Number]  # one for each period that it takes
    changes: list[Change]  # that an object's own action makes

    @property
    def object(self) -> str | None:
        """None for a shared action."""
        return self.step.object

    @property
    def to(self) -> str | None:
        return self.step.to or None

    @property
    def action(self) -> str | None:
        return self.step.action or None

    @property
    def times(self) -> int:
        return self.step.times or 1

    @property
    def end(self) -> int:
        """Its last period."""
        return self.start + len(self.costs) - 1

    @property
    def cost(self) -> Number:
        return total(self.costs)

    def pin(self, periods: Sequence[str], start: int) -> Pin:
        """What would have it start in that period."""
        end = start + len(self.costs) - 1
        if not 0 <= start <= end < len(periods):
            raise StudyError(f"It takes {len(self.costs)} periods, so it would not end within the plan.")
        return Pin(self.object, periods[end], self.to, self.action, self.times)


def pin_test(study: Study) -> Callable[[Task], bool]:
    """Whether a pin holds a task. A plan may take a pinned action more often than its pin demands."""
    periods, pins = study.period_names(), {pin._replace(times=1) for pin in pins_in(study).values()}
    return lambda task: task.pin(periods, task.start)._replace(times=1) in pins
