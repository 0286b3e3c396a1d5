"""What makes an account of a period wrong, and the outcome of one that is right."""

from collections import Counter

from msgspec import UNSET

from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.checks import Checks
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.numbers.exact import Number
from matrixapp.study.review.actuals import Actuals, ObjectActual, StepActual
from matrixapp.study.review.naming import step_name
from matrixapp.study.review.outcome import Outcome, Setting
from matrixapp.study.schema import Step, Study
from matrixapp.study.wording.results import counted, place


def setting_of(study: Study, steps: list[Step] | None) -> Setting:
    if not study.periods:
        raise StudyError("Only a plan over several periods can be reviewed, and this study has no periods.")
    if steps is None:
        raise StudyError("There is no plan to review.")
    return Setting(study, steps)


def checked_outcome(setting: Setting, actuals: Actuals) -> Outcome:
    """Or a StudyError that lists every fault."""
    check = _Check(setting)
    check.said(actuals)
    if not check.faults:
        outcome = Outcome(setting, actuals)
        check.played(outcome)
    if check.faults:
        raise StudyError(*check.faults)
    return outcome


class _Check(Checks):
    def __init__(self, setting: Setting) -> None:
        super().__init__(setting.study)
        self.setting = setting

    def said(self, actuals: Actuals) -> None:
        for step in actuals.steps:
            self.step(step)
        for item in actuals.objects:
            self.object(item)
        self.amounts("The totals", actuals.spent, actuals.used)
        names = [
            step_name(self.study, key) for key, n in Counter(s.key for s in actuals.steps).items() if n > 1
        ]
        names += [name for name, n in Counter(item.name for item in actuals.objects).items() if n > 1]
        for name in names:
            self.fault(name, "it is listed more than once.")

    def amounts(self, where: str, spent: Number | None, used: dict[str, Number]) -> None:
        if spent is not None:
            self.number(where, "what was spent", spent)
        self.known(where, "resource", used, self.resources)
        for name, amount in used.items():
            self.number(where, f"its use of {quoted(name)}", amount)

    def step(self, step: StepActual) -> None:
        where, before = step_name(self.study, step.key), len(self.faults)
        self.known(where, self.study.noun.one, [step.object], self.objects)
        self.amounts(where, step.spent, step.used)
        if step.to_pay is not None:
            self.number(where, "what is still to pay", step.to_pay)
        if step.action is not UNSET and step.to is UNSET:
            self.known(where, "action", [step.action], self.actions)
        elif step.to is not UNSET and step.action is UNSET and step.object is not None:
            self.known(where, "pot" if self.study.kind == "selection" else "area", [step.to], self.areas)
        else:
            self.fault(where, "give an object with to, or an action.")
        if len(self.faults) == before:
            (self.move if step.key.is_move else self.action)(where, step)

    def move(self, where: str, step: StepActual) -> None:
        if step.times not in (None, 1):
            self.fault(where, "only an action can be taken several times.")
        if step.to == self.setting.today[str(step.object)]:
            self.fault(where, f"it was {self.at(step.key.to)} before {self.setting.period} already.")

    def at(self, area: str | None) -> str:
        return place(area, self.study.kind).lower() if area is None else f"in {quoted(area)}"

    def action(self, where: str, step: StepActual) -> None:
        action = self.setting.actions[str(step.action)]
        if action.shared and step.object is not None:
            self.fault(where, f"this action is shared, so name no {self.study.noun.one}.")
        elif not action.shared and step.object is None:
            self.fault(where, f"say which {self.study.noun.one} took this action.")
        elif not action.shared and step.object not in self.setting.takers[action.name]:
            self.fault(where, f"this action is not open to {quoted(step.object)}.")
        if step.times is not None and not 1 <= step.times <= action.times:
            most = counted(action.times, "time")
            self.fault(where, f"it can be taken up to {most}. If it was not taken, mark it as not started.")

    def object(self, item: ObjectActual) -> None:
        where, axes = item.name, self.study.axes()
        self.known(where, self.study.noun.one, [item.name], self.objects)
        self.known(where, "area", [item.area or None], self.areas)
        if item.area == "":
            self.fault(where, "its area is blank.")
        self.known(where, "criterion", item.ratings, self.criteria)
        for name, rating in item.ratings.items():
            self.rating(where, name, rating)
        for key, at in (("x", item.x), ("y", item.y)):
            if at is None:
                continue
            if key not in axes:
                self.fault(where, "it has a position, but the study has no matrix.")
            elif axes[key].thresholds is None or (isinstance(at, str) and self.labels[key]):
                self.known(where, f"{axes[key].name} of", [str(at)], self.labels[key])
            else:
                self.number(where, axes[key].name or key, at)

    def rating(self, where: str, name: str, rating: Number) -> None:
        scale = next((each for each in self.study.criteria() if each.name == name), None)
        if not self.number(where, f"its rating for {quoted(name)}", rating) or scale is None:
            return
        if (scale.min is not None and rating < scale.min) or (scale.max is not None and rating > scale.max):
            self.fault(where, f"its rating for {quoted(name)} is beyond that criterion's scale.")

    def played(self, outcome: Outcome) -> None:
        started = (step.key for step in outcome.steps.values() if step.status != "not started")
        for name, count in Counter(key.object for key in started if key.is_move).items():
            if count > 1:
                self.fault(str(name), "it cannot go to two places. Mark one of its steps as not started.")
        for step in outcome.actuals.steps:
            if step.to_pay is not None and outcome.steps[step.key].status != "under way":
                self.fault(
                    step_name(self.study, step.key), "only a step under way has something still to pay."
                )
        for said in outcome.actuals.objects:
            self.ending(outcome, said)

    def ending(self, outcome: Outcome, said: ObjectActual) -> None:
        item, area, move, _ = outcome.endings[said.name]
        if (said.x, said.y) != (None, None):
            if said.area is not UNSET and item.x is None and item.y is None:
                self.fault(said.name, f"its position is not {self.at(said.area)}. Leave one of the two out.")
            elif item.x is None or item.y is None:
                self.fault(said.name, "it had no position, so it needs one on both axes.")
        if move and move.status == "under way" and area_of(self.study.matrix, item) == move.key.to:
            self.fault(said.name, f"it is {self.at(area)} now, so mark its step as done, not as under way.")
