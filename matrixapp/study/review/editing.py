"""Changing one figure of the actuals at a time, as a form or a table does."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.review.actuals import Actuals, ObjectActual, StepActual
from matrixapp.study.review.naming import Key
from matrixapp.study.review.outcome import Setting
from matrixapp.study.schema import Study

Subject = Key | str | None
"""A step, an object by name, or the period's totals."""
Said = StepActual | ObjectActual | Actuals


class Field(NamedTuple):
    """An attribute of what is said, with a `name` if that holds one amount for each."""

    attribute: str
    name: str = ""

    def of(self, said: Said) -> Any:
        """UNSET if nothing is said."""
        value = getattr(said, self.attribute)
        if isinstance(value, dict):
            return value.get(self.name, UNSET)
        return UNSET if value is None and self != AREA else value


STATUS, TIMES, SPENT, TO_PAY, AREA = map(Field, ("status", "times", "spent", "to_pay", "area"))


class Edit(NamedTuple):
    subject: Subject
    field: Field
    value: Any  # UNSET goes back to the plan


def amount_fields(study: Study) -> list[Field]:
    return [SPENT, *(Field("used", name) for name in study.resource_names())]


def step_fields(study: Study) -> list[Field]:
    is_repeated = any(action.times > 1 for action in study.actions)
    return [STATUS, *[TIMES] * is_repeated, *amount_fields(study), TO_PAY]


def object_fields(study: Study) -> list[Field]:
    """None in a list of projects, where the steps say it all."""
    if study.kind == "selection":
        return []
    return [AREA, *map(Field, study.axes()), *(Field("ratings", each.name) for each in study.criteria())]


def title_of(study: Study, field: Field) -> str:
    if field.attribute in (axes := study.axes()):
        return axes[field.attribute].name or field.attribute
    return field.name or ("Still to pay" if field == TO_PAY else field.attribute.capitalize())


class Sayings:
    """The actuals by subject."""

    def __init__(self, actuals: Actuals) -> None:
        self._said: dict[Subject, Said] = {None: actuals}
        self._said |= {step.key: step for step in actuals.steps}
        self._said |= {item.name: item for item in actuals.objects}

    def about(self, subject: Subject) -> Said:
        if subject in self._said:
            return self._said[subject]
        return StepActual.of(subject) if isinstance(subject, Key) else ObjectActual(str(subject))

    def change(self, edit: Edit) -> None:
        said, (attribute, name), value = self.about(edit.subject), edit.field, edit.value
        if isinstance(named := getattr(said, attribute), dict):
            value = {key: each for key, each in (named | {name: value}).items() if each is not UNSET}
        elif value is UNSET and edit.field != AREA:
            value = None
        self._said[edit.subject] = replace(said, **{attribute: value})

    def actuals(self, setting: Setting) -> Actuals:
        """Without what says nothing."""
        every, totals = self._said.values(), self._said[None]
        assert isinstance(totals, Actuals)
        steps = (_telling(setting, each) for each in every if isinstance(each, StepActual))
        objects = [
            each for each in every if isinstance(each, ObjectActual) and each != ObjectActual(each.name)
        ]
        return replace(totals, steps=[each for each in steps if each is not None], objects=objects)


def _telling(setting: Setting, step: StepActual) -> StepActual | None:
    blank = StepActual.of(step.key)
    if step.key not in setting.planned:
        return None if step.status == "not started" and not (step.spent or any(step.used.values())) else step
    if step.status == setting.progress(blank).status:
        step = replace(step, status=None)
    return None if step == blank else step


def edited(setting: Setting, actuals: Actuals, edits: Iterable[Edit]) -> Actuals:
    sayings = Sayings(actuals)
    for edit in edits:
        sayings.change(edit)
    return sayings.actuals(setting)
