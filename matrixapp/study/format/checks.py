"""The checks of one value or name, which any part of a study may use."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any

import msgspec

from matrixapp.study.actions.takers import Takers
from matrixapp.study.errors import SHOWN, quoted, suggestion
from matrixapp.study.format.sizes import length_fault
from matrixapp.study.numbers.exact import DIGITS, in_range
from matrixapp.study.schema import MEASURES, Adds, Move, Study
from matrixapp.study.uncertain import order_fault


def move_place(number: int, move: Move) -> str:
    """Moves count from 1."""
    return f"Move {number} ({move.object} to {move.to or 'outside'})"


class Checks:
    """Gathers one study's faults."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self.faults: list[str] = []
        # The names that may be referred to. They are keys and not sets, so that suggestions do not vary.
        self.areas = {area.name: None for area in study.areas}
        self.objects = {item.name: None for item in study.objects}
        self.groups = {item.group: None for item in study.objects if item.group is not None}
        self.words = {word.name: None for word in study.words}
        self.resources = study.resource_names()
        self.measures = dict.fromkeys([*MEASURES, *self.resources])
        self.labels = {key: dict.fromkeys(axis.labels or ()) for key, axis in study.axes().items()}
        self.criteria = {each.name: None for each in study.criteria()}
        self.indicators = {indicator.name: None for indicator in study.indicators}
        self.periods = {period.name: k for k, period in enumerate(study.periods)}
        self.actions = {action.name: None for action in study.actions}

    @cached_property
    def takers(self) -> Takers:
        return Takers(self.study)

    def fault(self, place: str, cause: str) -> None:
        self.faults.append(f"{place}: {cause}")

    def number(self, place: str, key: str, value: Any) -> bool:
        if isinstance(value, list) and len(value) == 3:
            self.fault(place, f"{key} is a range, but only a cost or a use of a resource can be.")
        elif type(value) not in (int, Decimal):
            given = value if isinstance(value, str) else msgspec.json.encode(value).decode()
            kind = "the text " if isinstance(value, str) else ""
            self.fault(place, f"{key} must be a number, not {kind}{quoted(given)}.")
        elif not in_range(value):
            self.fault(place, f"{key} has over {DIGITS} digits on one side of the decimal point.")
        else:
            return True
        return False

    def amount(self, place: str, key: str, value: Any) -> None:
        if isinstance(value, str) and self.words:
            self.known(place, "word", [value], self.words)
        elif not isinstance(value, list):
            self.number(place, key, value)
        elif len(value) != 3:
            self.fault(place, f"{key} must be a number, or three as [low, likely, high].")
        elif all(self.number(place, key, end) for end in value) and (fault := order_fault(value)):
            self.fault(place, f"{key} {fault}")

    def adds(self, place: str, adds: Adds) -> None:
        self.known(place, "criterion", adds.ratings, self.criteria)
        for name, amount in adds.ratings.items():
            self.number(place, f"what it adds to {quoted(name)}", amount)
        for key in "xy":
            self.number(place, f"what it adds to {key}", getattr(adds, key))

    def known(self, place: str, kind: str, names: Iterable[str | None], known: Collection[str]) -> None:
        for name in names:
            if name is not None and name not in known:
                hint = suggestion(name, known) if len(self.faults) < SHOWN else ""
                self.fault(place, f"there is no {kind} {quoted(name)}.{hint}")

    def length(self, place: str, name: str) -> None:
        if fault := length_fault(name):
            self.fault(place, fault)

    def names(self, place: str, names: Sequence[str]) -> None:
        if not all(map(str.strip, names)):
            blank = [name.strip() for name in names].index("")
            self.fault(place, f"number {blank + 1} has a blank name.")
        self.length(place, max(names, key=len, default=""))
        if len(set(names)) < len(names):
            for name in [name for name, count in Counter(names).items() if count > 1]:
                self.fault(place, f"the name {quoted(name)} is used more than once.")
