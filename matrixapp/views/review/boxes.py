"""The review's input boxes, and the edits that they send back. Only a box that was changed is an edit."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from django.http import QueryDict
from msgspec import UNSET

from matrixapp.sheets.cells import Lookup
from matrixapp.study.errors import StudyError, quoted, suggestion
from matrixapp.study.matrix.placement import holds_ratios
from matrixapp.study.numbers.exact import editable
from matrixapp.study.numbers.numerals import typed, typed_money, typed_share
from matrixapp.study.review.actuals import STATUSES
from matrixapp.study.review.editing import (
    AREA,
    STATUS,
    TIMES,
    Edit,
    Field,
    Sayings,
    Subject,
    amount_fields,
    object_fields,
    step_fields,
    title_of,
)
from matrixapp.study.review.naming import Key, step_name, what_is_done
from matrixapp.study.review.outcome import Outcome
from matrixapp.study.wording.results import place

STALE = "This page does not fit the review. Load it again."


class Box(NamedTuple):
    name: str
    title: str  # of its column
    label: str
    value: str
    was: str  # as it was stored when the page was drawn
    hint: str  # what a blank box means
    choices: list[tuple[str, str]]
    fault: str


class Boxes:
    """A box is named by numbers, since a run's study never changes and a form would alter some names."""

    def __init__(self, outcome: Outcome, posted: QueryDict) -> None:
        self.setting, self.study, self.posted = outcome.setting, outcome.study, posted
        self.faults: dict[str, str] = {}
        self._outcome, self._sayings = outcome, Sayings(outcome.actuals)
        self._fields = [*step_fields(self.study), *object_fields(self.study)]
        self._names: list[str | None] = [None, *self.setting.objects]
        self._areas: list[str | None] = [*self.setting.ranks, None]
        self.kinds = [Key(None, area) for area in self._areas]
        self.kinds += [Key(None, action=name) for name in self.setting.actions]
        self._name_number = {name: k for k, name in enumerate(self._names)}
        self._kind_number = {key: k for k, key in enumerate(self.kinds)}

    def _code(self, subject: Subject) -> str:
        if isinstance(subject, Key):
            return f"{self._name_number[subject.object]}.{self._kind_number[subject._replace(object=None)]}"
        return str(self._name_number[subject])

    def _subject(self, code: str) -> Subject:
        name, _, kind = code.partition(".")
        owner = self._names[int(name)]
        return self.kinds[int(kind)]._replace(object=owner) if kind else owner

    def _options(self, field: Field) -> list[Any]:
        """For a field that is picked from a list."""
        if field in (STATUS, AREA):
            return list(STATUSES) if field == STATUS else self._areas
        axis = self.study.axes().get(field.attribute)
        return (axis.labels or []) if axis and axis.thresholds is None else []

    def _label(self, subject: Subject, field: Field) -> str:
        whose = step_name(self.study, subject) if isinstance(subject, Key) else subject or "the whole period"
        return f"{title_of(self.study, field)} of {whose}"

    def _stored(self, subject: Subject, field: Field) -> str:
        value = field.of(self._sayings.about(subject))
        if field == STATUS and isinstance(subject, Key):
            value = self._outcome.steps[subject].status
        if value is UNSET:
            return ""
        if options := self._options(field):
            return str(options.index(value))
        return value if isinstance(value, str) else editable(value)

    def box(self, subject: Subject, field: Field, hint: str = "") -> Box:
        name, stored = f"{self._code(subject)}-{self._fields.index(field)}", self._stored(subject, field)
        words = [each.capitalize() if field == STATUS else place(each) for each in self._options(field)]
        choices = [(str(k), word) for k, word in enumerate(words)]
        if choices and field != STATUS:
            choices.insert(0, ("", hint))
        value, was = (self.posted.get(f"{prefix}-{name}", stored) for prefix in ("box", "was"))
        title, label = title_of(self.study, field), self._label(subject, field)
        return Box(name, title, label, value, was, hint, choices, self.faults.get(name, ""))

    def _value(self, field: Field, text: str) -> Any:
        if not text:
            return UNSET
        if options := self._options(field):
            return options[int(text)]
        if axis := self.study.axes().get(field.attribute):
            label = Lookup((each, None) for each in axis.labels or ()).find(text)
            return label or (typed_share(text) if holds_ratios(axis) else typed(text))
        number = typed(text) if field.attribute == "ratings" else typed_money(text)
        if field == TIMES and not isinstance(number, int):
            raise StudyError(f"{quoted(text)} is not a whole number.")
        return number

    def _fields_of(self, subject: Subject) -> list[Field]:
        if subject is None:
            return amount_fields(self.study)
        return step_fields(self.study) if isinstance(subject, Key) else object_fields(self.study)

    def _changed(self) -> Iterator[Edit]:
        for name in (key.removeprefix("box-") for key in self.posted if key.startswith("box-")):
            if (text := str(self.posted[f"box-{name}"]).strip()) == self.posted.get(f"was-{name}", ""):
                continue
            code, _, number = name.partition("-")
            subject, field = self._subject(code), self._fields[int(number)]
            if field not in self._fields_of(subject):
                raise LookupError
            try:
                yield Edit(subject, field, self._value(field, text))
            except StudyError as error:
                self.faults[name] = f"{self._label(subject, field)}: {error}"

    def _added(self) -> Iterator[Edit]:
        name, kind = self.posted.get("new_name", "").strip(), self.posted.get("new_kind", "")
        key = self.kinds[int(kind)] if kind else None
        is_shared = key and key.action and self.setting.actions[key.action].shared
        if not name and not (key and len(self.addable) > 1):
            return
        owner = Lookup(self.setting.objects.items()).find(name)
        if name and owner is None:
            hint = suggestion(name, self.setting.objects)
            self.faults["new"] = f"There is no {self.study.noun.one} {quoted(name)}.{hint}"
        elif key is None or not (owner or is_shared):
            self.faults["new"] = f"To add a step, name the {self.study.noun.one} and say what was done."
        elif (key := key._replace(object=owner)) in self._outcome.steps:
            self.faults["new"] = f"{step_name(self.study, key)} is listed already."
        else:
            yield Edit(key, STATUS, STATUSES[int(self.posted.get("new_status", "0"))])

    @property
    def addable(self) -> list[tuple[str, str]]:
        """The kinds of step. Nothing leaves a list of projects unless something was in it."""
        can_leave = any(area is not None for area in self.setting.today.values())
        offered = ((k, key) for k, key in enumerate(self.kinds) if key != Key(None) or can_leave)
        return [(str(k), what_is_done(self.study, key)) for k, key in offered]

    def edits(self) -> list[Edit]:
        try:
            edits = [*self._changed(), *self._added()]
        except (LookupError, ValueError):
            raise StudyError(STALE) from None
        if self.faults:
            raise StudyError(*self.faults.values())
        return edits
