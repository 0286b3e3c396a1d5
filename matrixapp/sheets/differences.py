"""What an import would add, change, remove and leave alone, in words."""

from dataclasses import dataclass, field

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.sheets.merging.merged import Merged
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.thirds import shown_weight
from matrixapp.study.schema import Adds, Axis, Move, Object, Study
from matrixapp.study.selection.months import is_working, monthly_means, per_cent, span_of, without_months
from matrixapp.study.selection.shares import mean_of
from matrixapp.study.uncertain import amount_text
from matrixapp.study.wording.differences import changes_of_actions, changes_of_choices, what_changed
from matrixapp.study.wording.direction import arrow
from matrixapp.study.wording.panel_differences import changes_of_panel
from matrixapp.study.wording.results import place

DESCRIBED = 200
Facts = dict[str, object]


@dataclass
class Differences:
    added: list[str]
    changed: list[str]
    left_alone: list[str]
    descriptions: list[tuple[str, str]]  # of the first changed objects
    costs: int  # move costs set, changed or cleared
    removed: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)  # sentences about all but the objects and their moves
    loses_panel: bool = False  # a closed one, with its answers

    @property
    def are_none(self) -> bool:
        return not (self.added or self.changed or self.removed or self.others)


def _figure(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "blank" if value in (None, "") else amount_text(value, shown)  # type: ignore[arg-type]


def _changes(old: Facts, new: Facts) -> list[str]:
    keys = [key for key in new | old if old.get(key) != new.get(key)]
    return [f"{key}: {arrow(_figure(old.get(key)), _figure(new.get(key)))}" for key in keys]


def _figure_facts(study: Study, figures: dict[str, Number]) -> Facts:
    """A share's monthly means are one fact."""
    if not (study.shares and (means := monthly_means(figures))):
        return dict(figures)
    summary = f"{per_cent(mean_of(means))}% on average ({span_of(list(means))})"
    return {**without_months(figures), "Monthly means": summary}


def _move_facts(move: Move, kind: str, *, is_only_pot: bool) -> Facts:
    def label(what: str, preposition: str) -> str:
        return what if is_only_pot else f"{what} {preposition} {place(move.to, kind)}"

    cost = None if move.cost is UNSET else move.cost
    facts: Facts = {label("Cost", "to"): cost if move.allowed else "x", label("Value", "in"): move.value}
    facts |= {label(name, "for"): amount for name, amount in (move.uses or {}).items()}
    facts |= {label("Earliest start", "for"): move.earliest, label("Latest start", "for"): move.latest}
    for number, phase in enumerate(move.later or (), 2):
        amounts = {label("Cost", "to"): phase.cost} | {label(k, "for"): v for k, v in phase.uses.items()}
        facts |= {f"{what} in its period {number}": amount for what, amount in amounts.items()}
    return facts


def _drift_facts(study: Study, drift: Adds | None) -> Facts:
    if drift is None:
        return {}
    amounts = [(axis.name, getattr(drift, key)) for key, axis in study.axes().items()]
    return {f"Drift of {name}": amount or None for name, amount in [*amounts, *drift.ratings.items()]}


def _object_facts(study: Study, item: Object, moves: list[Move]) -> Facts:
    facts: Facts = {axis.name: getattr(item, key) for key, axis in study.axes().items()}
    facts["Today" if study.kind == "selection" else "Area"] = place(area_of(study.matrix, item), study.kind)
    facts |= {
        "Size": item.size,
        "Group": item.group,
        "Short name": item.short_name,
        "Required": item.required,
        "Variant of": item.variant_of,
        **(item.ratings or {}),
        **_drift_facts(study, item.drift),
        **_figure_facts(study, item.figures or {}),
    }
    for move in moves:
        is_only_pot = study.kind == "selection" and len(study.areas) == 1 and move.to is not None
        facts |= _move_facts(move, study.kind, is_only_pot=is_only_pot)
    return facts


def _axis_facts(key: str, axis: Axis) -> Facts:
    facts: Facts = {f"Axis {key}": axis.name, f"Scale of {key}": axis.scale, f"Reversed {key}": axis.reversed}
    for kind, entries in (("Threshold", axis.thresholds), ("Label", axis.labels), ("Margin", axis.margins)):
        facts |= {
            f"{kind} {k} of {key}": entry
            for k, entry in enumerate(entries or (), 1)
            if entry or kind != "Margin"
        }
    for each in axis.criteria:
        facts |= {f"Lowest rating for {each.name}": each.min, f"Highest rating for {each.name}": each.max}
    return facts | {f"Weight of {each.name} in {key}": shown_weight(each.weight) for each in axis.criteria}


def _study_facts(study: Study) -> Facts:
    """All but its objects, their moves, and what a scenario chooses."""
    settings = ("name", "kind", "description", "currency", "number_style", "weight_by_size")
    facts: Facts = {name.replace("_", " ").capitalize(): getattr(study, name) or None for name in settings}
    facts["Moving outside for free"] = study.withdrawal or None
    facts["What the objects are called"] = f"{study.noun.one}, {study.noun.many}"
    facts["Shares"] = study.shares and f"{study.shares.objective}, in lots of {shown(study.shares.lot)}"
    for key, axis in study.axes().items():
        facts |= _axis_facts(key, axis)
    for number, row in enumerate(study.matrix.cells if study.matrix else (), 1):
        facts[f"Row {number} of the matrix"] = ", ".join(row)
    for each in study.default_costs:
        ends = f"from {place(each.from_, study.kind)} to {place(each.to, study.kind)}"
        facts |= {
            f"Default cost {ends}": each.cost,
            f"Default cost for each unit of size {ends}": each.cost_per_size,
        }
    units = {resource.name: resource.unit for resource in study.resources}
    facts |= {f"Resource {name}": units.get(name) or "there" for name in study.resource_names()}
    columns = (each for each in study.indicators if not (study.shares and is_working(each.name, each.role)))
    facts |= {f"Column {each.name}": each.role or "figure" for each in columns}
    return facts | {f"Word {word.name}": word.amount for word in study.words}


def _changes_of_periods(base: Study, study: Study) -> list[str]:
    """And of the earlier roadmap."""
    return what_changed(replace(study, periods=base.periods, accepted=base.accepted), study)


def _facts_of(study: Study, names: list[str]) -> dict[str, Facts]:
    moves: dict[str, list[Move]] = {name: [] for name in names}
    for move in study.moves if names else ():
        moves.get(move.object, []).append(move)
    return {
        item.name: _object_facts(study, item, moves[item.name])
        for item in study.objects
        if item.name in moves
    }


def differences(base: Study, merged: Merged) -> Differences:
    study = merged.study
    touched = {item.name for item in merged.objects} | {move.object for move in [*merged.moves, *merged.gone]}
    before = dict.fromkeys(item.name for item in base.objects)
    after = dict.fromkeys(item.name for item in study.objects)
    changed = [name for name in before if name in touched and name in after]
    old, new = (_facts_of(each, changed[:DESCRIBED]) for each in (base, study))
    return Differences(
        added=[name for name in after if name not in before],
        changed=changed,
        left_alone=[name for name in before if name not in touched and name in after],
        descriptions=[(name, "; ".join(_changes(old[name], new[name]))) for name in changed[:DESCRIBED]],
        costs=len(merged.moves) + len(merged.gone),
        removed=[name for name in before if name not in after],
        others=[
            *changes_of_panel(base.panel, study.panel),
            *_changes(_study_facts(base), _study_facts(study)),
            *_changes_of_periods(base, study),
            *changes_of_choices(base, study),
            *changes_of_actions(base, study),
        ],
        loses_panel=base.panel is not None and study.panel is None,
    )


def differences_from_whole(base: Study, study: Study) -> Differences:
    """What would change if a whole study took the place of this one."""
    objects = {item.name: item for item in base.objects}
    old = {(move.object, move.to): move for move in base.moves}
    new = {(move.object, move.to): move for move in study.moves}
    merged = Merged(
        study,
        objects=[item for item in study.objects if item != objects.get(item.name)],
        moves=[move for key, move in new.items() if move != old.get(key)],
        gone=[move for key, move in old.items() if key not in new],
    )
    return differences(base, merged)
