"""What one plan does with each object and each shared action, and at what cost."""

from functools import cached_property

import numpy as np

from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import Number, unscaled
from matrixapp.study.panel.verdicts import Course, Subject, subject_of
from matrixapp.study.plan.roadmap import Roadmap
from matrixapp.study.plan.tasks import Task
from matrixapp.study.schema import Step
from solver.problem import Choice


class Courses:
    def __init__(self, options: Options, choice: Choice, steps: dict[Subject, list[Step]]) -> None:
        self._options, self._choice, self._steps = options, choice, steps
        self._ends = options.ends(choice)

    @cached_property
    def _tasks(self) -> list[Task]:
        steps = [step for own in self._steps.values() for step in own]
        return Roadmap(self._options, self._choice, steps).tasks

    def _cost(self, subject: Subject) -> Number:
        options, (name, action) = self._options, subject
        if options.routes:
            return total(task.cost for task in self._tasks if subject_of(task.step) == subject)
        if name is None:
            assert options.ways is not None
            offers = options.ways.offers
            chooser = offers.objects + [options.study.actions[k].name for k in offers.shared].index(
                str(action)
            )
        else:
            chooser = options.object_number[name]
        costs, places = options.measure("cost")
        return unscaled(costs[self._choice[chooser]], places)

    def of(self, subject: Subject) -> Course:
        options, steps = self._options, self._steps.get(subject, [])
        cost = self._cost(subject) if steps else 0
        if (name := subject[0]) is None:
            return Course(subject, steps, cost=cost)
        end = options.area_names[self._ends[options.object_number[name]]]
        return Course(subject, steps, options.today[name], end, cost)

    @property
    def planned(self) -> list[Course]:
        return list(map(self.of, self._steps))

    @property
    def riders(self) -> list[Course]:
        """Of the objects that change area with no step of their own: by a shared action, or by drift."""
        moving = np.flatnonzero(self._ends != self._options.current).tolist()
        subjects = ((self._options.study.objects[k].name, None) for k in moving)
        return [self.of(subject) for subject in subjects if subject not in self._steps]
