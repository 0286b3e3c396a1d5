"""The form for a limit, and what the form for a rule shares with it."""

import hashlib
from collections.abc import Collection
from typing import Any

from django import forms
from django.db.models import Model

from matrixapp import models
from matrixapp.services.grids.moves import column_of
from matrixapp.services.history.authors import Spot, deleted_meanwhile, who_has_just
from matrixapp.services.limits import FILTERS, crossed_span
from matrixapp.services.store.loading import load_choices
from matrixapp.services.store.names import Names
from matrixapp.study import schema
from matrixapp.study.errors import quoted
from matrixapp.study.format.files import to_json
from matrixapp.study.format.sizes import LONGEST_NAME
from matrixapp.study.numbers.exact import shown
from matrixapp.study.numbers.numerals import typed_money
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.posted_text import as_stored
from matrixapp.study.wording.direction import without_isolates
from matrixapp.study.wording.limits import sentence_of
from matrixapp.study.wording.results import place, unused_name, worth_words
from matrixapp.views.fields import Form, NumberField
from matrixapp.views.limits.bounds import PeriodBounds
from matrixapp.views.limits.kinds import Kind, has_places


def move_key(owner: int, area: int | None) -> str:
    """What the tick of a move sends."""
    return f"{owner}-{column_of(area)}"


class EntryForm(Form):
    """What limits, rules and bonuses share: an optional name that no other has, and areas to tick."""

    name = forms.CharField(
        required=False,
        max_length=LONGEST_NAME,
        help_text="Shown beside the plan. Left blank, one is made up.",
    )

    model: type[models.Limit | models.Rule | models.Bonus]
    others = "limit or rule"  # that may not have the same name
    ticks: tuple[type[Model], str]  # the rows of what is ticked, and their reference to the entry

    def __init__(self, data: Any, scenario: models.Scenario, stored: Any, key: int | None) -> None:
        """A `key` with nothing `stored` is that of an entry that has been deleted."""
        super().__init__(data and data.copy())
        self.key = key or 0
        self.scenario, self.stored = scenario, stored
        self.names = Names(scenario.study)
        self.area_names = {column_of(key): name for key, name in self.names.areas.items()}
        self.outline = load_choices(scenario, self.names, ranks_only=True)  # enough to word an entry
        self.is_list = self.outline.kind == "selection"
        self.area_choices = [(key, place(name, self.outline.kind)) for key, name in self.area_names.items()]
        self.taken = {
            *scenario.limits.values_list("name", flat=True),
            *scenario.rules.values_list("name", flat=True),
        }
        self.taken -= {stored.name} if stored else set()
        self.initial: dict[str, Any] = {"name": stored.name if stored else ""}

    @property
    def basis(self) -> str:
        """Identifies what is stored. The page sends it back, so that a change by someone else is noticed."""
        return hashlib.sha256(to_json(self.stored)).hexdigest()

    def _post_clean(self) -> None:
        if not self.key or self.data.get("basis", self.basis) == self.basis:
            return
        study = self.scenario.study_id
        if self.stored is None:
            self.add_error(None, deleted_meanwhile(study, self.model, self.key))
            return
        ticks, owner = self.ticks
        spots = [Spot(self.model, id=self.key), Spot(ticks, **{owner: self.key})]
        if self.model is models.Limit:
            spots.append(Spot(models.LimitBound, limit=self.key))
        who = who_has_just(study, *spots)
        self.add_error(None, f"{who} changed this to: {self.sentence(self.stored)}. Save again to use yours.")

    def sentence(self, entry: Any) -> str:
        return sentence_of(self.outline, entry)

    def read_as_stored(self, field: str, known: Collection[str]) -> None:
        """For a field whose values are names, which a browser may not send back as they are."""
        if self.is_bound and field in self.data:
            data: Any = self.data
            data.setlist(
                field, [name if name in known else as_stored(name, *known) for name in data.getlist(field)]
            )

    def area_keys(self, areas: Collection[str | None]) -> list[str]:
        return [key for key, name in self.area_names.items() if name in areas]

    def clean_name(self) -> str:
        name = as_stored(self.cleaned_data["name"], self.initial["name"])
        if name in self.taken:
            raise forms.ValidationError(f"Another {self.others} is called {quoted(name)}.")
        return name


def in_stored_order(ticked: list[Any], stored: list[Any] | None) -> list[Any]:
    """A page lists its ticks in an order of its own, which is no change."""
    return stored if stored is not None and set(stored) == set(ticked) else ticked


class Ticks(forms.MultipleChoiceField):
    """Ticked keys, checked against a collection that may be too large to list as choices."""

    widget = forms.CheckboxSelectMultiple
    default_error_messages = {"invalid_choice": "Something ticked here has been deleted. Tick again."}
    known: Any = None

    def valid_value(self, value: str) -> bool:
        return bool(self.known(value)) if self.known else super().valid_value(value)


class LimitForm(EntryForm):
    model, ticks = models.Limit, (models.LimitFilter, "limit")
    measure = forms.ChoiceField(label="What is added up")
    per = forms.ChoiceField(label="It applies to", required=False)
    max = NumberField(label="At most", required=False)
    min = NumberField(label="At least", required=False)
    by_areas = forms.BooleanField(required=False)
    by_groups = forms.BooleanField(required=False)
    by_objects = forms.BooleanField(required=False)
    by_moves = forms.BooleanField(required=False)
    by_actions = forms.BooleanField(required=False)
    areas = Ticks(required=False)
    groups = Ticks(required=False)
    objects = Ticks(required=False)
    moves = Ticks(required=False)
    actions = Ticks(required=False)

    def __init__(
        self, data: Any, scenario: models.Scenario, stored: schema.Limit | None, kind: Kind, key: int | None
    ) -> None:
        super().__init__(data, scenario, stored, key)
        self.read_as_stored("measure", [*schema.MEASURES, *self.names.resource_keys])
        self.read_as_stored("groups", set(self.names.groups))
        self.title = kind.title
        self.bounds = PeriodBounds(self, self.names)
        self._offer_choices()
        self.initial |= self._of_kind(kind) if stored is None else self._of_limit(stored)

    def _offer_choices(self) -> None:
        study = self.scenario.study
        fields: dict[str, Any] = self.fields
        built_in = {
            "cost": "Cost",
            "count": f"Number of {study.noun_many}"
            + (", or of ticked actions" if self.names.action_keys else ""),
            "size": "Size",
            "changes": "Number of moves",
            "value": worth_words(study.kind).noun.capitalize(),
        }
        unused = {"size", "changes"} - {getattr(self.stored, "measure", "")} if self.is_list else set()
        if self.is_list:
            built_in["changes"] = "Number of changes"
        offered = [(name, label) for name, label in built_in.items() if name not in unused]
        self.measures = [*offered, *((name, name) for name in self.names.resource_keys)]
        fields["measure"].choices = self.measures
        if self.data.get("measure") in built_in:  # only a resource can be measured in per cent
            for box in self.bounds.boxes:
                fields[box].read = typed_money
        per = {
            "": "The total",
            "object": f"Each {study.noun_one}",
            "group": "Each group",
        }
        stored_per = getattr(self.stored, "per", None)
        if has_places(self.outline) or stored_per == "area":
            per["area"] = "Each pot" if self.is_list else "Each area"
        if self.is_list or stored_per == "project":
            per["project"] = "Each set of variants"
        fields["per"].choices = list(per.items())
        fields["areas"].choices = self.area_choices
        fields["groups"].choices = [(name, name) for name in self.names.groups]
        fields["objects"].known = self._object
        fields["moves"].known = self._is_move
        self._actions = {str(key): name for name, key in self.names.action_keys.items()}
        fields["actions"].choices = list(self._actions.items())

    @property
    def offers_areas(self) -> bool:
        return has_places(self.outline) or getattr(self.stored, "areas", None) is not None

    @property
    def offers_moves(self) -> bool:
        return has_places(self.outline) or getattr(self.stored, "moves", None) is not None

    @property
    def offers_actions(self) -> bool:
        return bool(self._actions) or getattr(self.stored, "actions", None) is not None

    def _of_kind(self, kind: Kind) -> dict[str, Any]:
        """The fields of a new limit. One on a resource begins with the newest."""
        measure = kind.measure or next(reversed(self.names.resource_keys), "cost")
        ticked = list(self._actions) if (kind.filter, measure) == ("actions", "count") else []
        switches = {f"by_{kind.filter}": True, "max_by_period": kind.by_period}
        return {"measure": measure, "per": kind.per, "actions": ticked, **switches}

    def _of_limit(self, limit: schema.Limit) -> dict[str, Any]:
        return {
            **{key: getattr(limit, key) for key in ("measure", "per", "groups")},
            **self.bounds.initial(limit),
            **{f"by_{key}": getattr(limit, key) is not None for key in FILTERS},
            "areas": self.area_keys(limit.areas or ()),
            "objects": [str(self.names.object_keys[name]) for name in limit.objects or ()],
            "moves": [self._move_key(name, to) for name, to in limit.moves or ()],
            "actions": [str(self.names.action_keys[name]) for name in limit.actions or ()],
        }

    def _move_key(self, name: str, to: str | None) -> str:
        return move_key(self.names.object_keys[name], self.names.area_keys[to])

    def _is_move(self, key: str) -> bool:
        owner, _, to = key.partition("-")
        return bool(self._object(owner)) and to in self.area_names

    def _object(self, key: str) -> str | None:
        return self.names.objects.get(int(key)) if key.isdecimal() else None

    def clean(self) -> None:
        given = self.cleaned_data
        if self.bounds.clean() and (span := crossed_span(self.outline, self.limit())):
            most = "" if span.max is None else f", {shown(span.max)}"
            when = f" {span.when}" if span.when else ""
            self.add_error(self.bounds.box_of("min", span.period), f"This is more than the most{when}{most}.")
        for key in FILTERS:
            if given.get(f"by_{key}") and given.get(key) == [] and getattr(self.stored, key, None) != []:
                self.add_error(key, "Tick at least one, or switch this filter off.")
        is_as_stored = (
            getattr(self.stored, "actions", None) is not None
            and given.get("measure") == self.initial["measure"]
        )
        if (
            given.get("by_actions")
            and given.get("measure") in ("value", "size", "changes")
            and not is_as_stored
        ):
            self.add_error(
                "measure", "Actions add nothing to this. Add up their cost, their number or a resource."
            )

    def limit(self) -> schema.Limit:
        """The limit as far as it has been given; it is complete once the form is valid."""
        given = self.cleaned_data
        pairs = [key.split("-") for key in given.get("moves", ())]
        filters: dict[str, Any] = {
            "areas": [self.area_names[key] for key in given.get("areas", ())],
            "groups": given.get("groups", []),
            "objects": [self._object(key) for key in given.get("objects", ())],
            "moves": [(self._object(owner), self.area_names[to]) for owner, to in pairs],
            "actions": [self._actions[key] for key in given.get("actions", ())],
        }
        limit = schema.Limit(
            name=given.get("name", ""),
            measure=given.get("measure", "cost"),
            min=self.bounds.bound("min"),
            max=self.bounds.bound("max"),
            carry_over=self.bounds.carries_over,
            per=given.get("per") or None,
            enabled=self.stored.enabled if self.stored else True,
            **{
                key: in_stored_order(entries, getattr(self.stored, key, None))
                for key, entries in filters.items()
                if given.get(f"by_{key}")
            },
        )
        # A pin is named by its sentence, which would now tell a lie.
        if self.stored and pin_of(self.stored) and limit.name == without_isolates(self.sentence(self.stored)):
            limit.name = ""
        limit.name = limit.name or unused_name(self._name_for(limit), self.taken)
        return limit

    def _name_for(self, limit: schema.Limit) -> str:
        if pin_of(limit):
            return without_isolates(self.sentence(limit))
        if limit.actions is not None:
            what = limit.actions[0] if len(limit.actions) == 1 else "some actions"
            kinds = {"cost": "Budget for", "count": "Limit on"}
            return f"{kinds.get(limit.measure, f'{limit.measure} for')} {what}"
        if limit.measure in ("count", "size") and limit.areas and len(limit.areas) == 1:
            where = place(limit.areas[0], self.outline.kind)
            return f"{'Minimum' if limit.max is None else 'Room'} in {where}"
        if limit.measure == "cost":
            narrowed = limit.objects or limit.groups or limit.areas
            if narrowed and len(narrowed) == 1:
                return f"Budget for {place(narrowed[0], self.outline.kind)}"
            if not (narrowed or limit.moves or limit.per):
                return "Budget" if limit.is_by_period else "Total budget"
            return self.title if self.title.startswith("Budget") else "Budget"
        return dict(self.measures)[limit.measure].removesuffix(", or of ticked actions")
