"""A study whose names all keep to the limit. Release 0.1.0 stored longer ones, which no file may hold."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import msgspec

from matrixapp.study.format.files import read_frozen, to_json
from matrixapp.study.format.sizes import LONGEST_NAME, LONGEST_TEXT
from matrixapp.study.schema import Study
from matrixapp.study.wording.results import unused_name

PROSE = ("description", "account", "title", "brief", "note")
BY_NAME = ("uses", "ratings", "figures", "cost_per_figure")  # their keys are names


def _names(study: Study) -> Iterable[str]:
    titles = [study.name, study.currency, study.noun.one, study.noun.many]
    titles += [*(axis.name for axis in study.axes().values()), *(each.unit for each in study.resources)]
    yield from (title for title in titles if len(title) > LONGEST_TEXT)  # a file may hold any shorter one
    parts: list[Any] = [study.areas, study.objects, study.indicators, study.words, study.limits, study.rules]
    parts += [study.actions, study.bonuses, study.panel.members if study.panel else []]
    for axis in study.axes().values():
        parts.append(axis.criteria)
        yield from axis.labels or ()
    yield from (entry.name for part in parts for entry in part)
    yield from (name for item in study.objects for name in (item.group, item.variant_of) if name)
    yield from study.resource_names()


def _renamed(value: Any, short: dict[str, str], key: str = "") -> Any:
    if key in PROSE:
        return value
    if isinstance(value, str):
        return short.get(value, value)
    if isinstance(value, list | tuple):
        return [_renamed(each, short) for each in value]
    if isinstance(value, dict) and key in BY_NAME:
        # A panel member's ratings are by two names.
        return {short.get(name, name): _renamed(each, short, key) for name, each in value.items()}
    if isinstance(value, dict):
        return {field: _renamed(each, short, field) for field, each in value.items()}
    return value


def with_short_names(study: Study) -> Study:
    """Each name that is too long is cut wherever it occurs, and stays distinct from the others."""
    if not (long := [name for name in _names(study) if len(name) > LONGEST_NAME]):
        return study
    taken = set(_names(study))
    short = {}
    for name in dict.fromkeys(long):
        short[name] = unused_name(name, taken)
        taken.add(short[name])
    return read_frozen(to_json(_renamed(msgspec.to_builtins(study, builtin_types=[Decimal]), short)))
