"""What an import would add, change and leave alone, in words."""

from dataclasses import dataclass

from msgspec import UNSET

from matrixapp.sheets.merge import Merged
from matrixapp.study.numbers import shown
from matrixapp.study.placement import area_of
from matrixapp.study.schema import Move, Object, Study
from matrixapp.study.uncertain import amount_text
from matrixapp.study.wording import OUTSIDE

DESCRIBED = 200


@dataclass
class Differences:
    added: list[str]
    changed: list[str]
    left_alone: list[str]
    descriptions: list[tuple[str, str]]  # of the first changed objects
    costs: int  # move costs set, changed or cleared


def _figure(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "blank" if value is None else amount_text(value, shown)  # type: ignore[arg-type]


def _facts(study: Study, item: Object, moves: list[Move]) -> dict[str, object]:
    facts: dict[str, object] = {axis.name: getattr(item, key) for key, axis in study.axes().items()}
    facts |= {"Area": area_of(study.matrix, item) or OUTSIDE, "Size": item.size, "Group": item.group}
    facts |= {
        "Required": item.required,
        "Variant of": item.variant_of,
        **(item.ratings or {}),
        **(item.figures or {}),
    }
    for move in moves:
        facts[f"Cost to {move.to or OUTSIDE}"] = (
            "x" if not move.allowed else None if move.cost is UNSET else move.cost
        )
        facts[f"Value in {move.to or OUTSIDE}"] = move.value
        facts |= {f"{name} for {move.to or OUTSIDE}": amount for name, amount in (move.uses or {}).items()}
    return facts


def differences(base: Study, merged: Merged) -> Differences:
    touched = {item.name for item in merged.objects} | {move.object for move in [*merged.moves, *merged.gone]}
    before = {item.name: item for item in base.objects}
    changed = [name for name in before if name in touched]
    described = set(changed[:DESCRIBED])

    def facts(study: Study) -> dict[str, dict[str, object]]:
        moves: dict[str, list[Move]] = {name: [] for name in described}
        for move in study.moves if described else ():
            moves.get(move.object, []).append(move)
        return {
            item.name: _facts(study, item, moves[item.name])
            for item in study.objects
            if item.name in described
        }

    def describe(old: dict[str, object], new: dict[str, object]) -> str:
        keys = [key for key in new | old if old.get(key) != new.get(key)]
        return "; ".join(f"{key}: {_figure(old.get(key))} → {_figure(new.get(key))}" for key in keys)

    old, new = facts(base), facts(merged.study)
    return Differences(
        added=[item.name for item in merged.objects if item.name not in before],
        changed=changed,
        left_alone=[name for name in before if name not in touched],
        descriptions=[(name, describe(old[name], new[name])) for name in changed[:DESCRIBED]],
        costs=len(merged.moves) + len(merged.gone),
    )
