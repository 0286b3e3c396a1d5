"""What stands in the way of a plan, or of one object's place, in words."""

from collections.abc import Collection, Sequence

from matrixapp.study.answer import Answer
from matrixapp.study.errors import quoted
from matrixapp.study.schema import Object, Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import names_of


def _must_haves(study: Study, names: Collection[str]) -> list[str]:
    return [item.name for item in study.objects if item.required and item.name in names]


def stuck_sentence(study: Study, item: Object) -> str:
    """Why it cannot be left as it is today."""
    name = isolated(item.name)
    if item.required and study.kind == "selection":
        return f"{name} is a must-have, so it must be chosen."
    if item.required:
        return f"{name} is a must-have, so it cannot end outside the portfolio."
    return f"{name} may not stay {'as' if study.kind == 'selection' else 'where'} it is."


def impossible_sentence(study: Study, name: str, area: str | None) -> str:
    item = next(item for item in study.objects if item.name == name)
    if area is None and (item.required or study.kind == "selection"):
        return stuck_sentence(study, item)
    if study.kind == "selection":
        pot = f" for {isolated(str(area))}" if len(study.areas) > 1 else ""
        return f"{isolated(name)} cannot be chosen{pot}: it is ruled out, or has no cost."
    where = "outside the portfolio" if area is None else f"in {isolated(area)}"
    return f"{isolated(name)} cannot end {where}: that move is forbidden, or has no cost under Costs."


def _stranded_sentence(study: Study, names: Sequence[str]) -> str:
    who, is_one = names_of(names, "and"), len(names) == 1
    if study.kind != "selection":
        return f"{who} may neither stay nor move."
    if len(_must_haves(study, set(names))) < len(names):
        return f"{who} may be neither chosen nor left."
    if is_one:
        return f"{who} is a must-have, but is ruled out or has no cost."
    return f"{who} are must-haves, but are ruled out or have no cost."


def conflict_sentence(names: Sequence[str], stranded: Sequence[str] = (), *, minimal: bool = True) -> str:
    if stranded:
        return f"{names_of(stranded, 'and')} may neither stay nor move."
    together = {1: "cannot hold", 2: "cannot both hold"}.get(len(names), "cannot all hold")
    doubt = "" if minimal else " Time ran out before this list could be made as short as possible."
    return f"{names_of([quoted(name) for name in names], 'and')} {together}.{doubt}"


def no_plan_sentence(study: Study, answer: Answer) -> str:
    """Why there is no plan, or nothing if that is not proven."""
    if answer.stranded:
        return _stranded_sentence(study, answer.stranded)
    if answer.conflict is None:
        return ""
    names = names_of([quoted(name) for name in answer.conflict], "and")
    together = {1: "cannot hold", 2: "cannot both hold"}.get(len(answer.conflict), "cannot all hold")
    given = ", given the must-haves" if any(item.required for item in study.objects) else ""
    doubt = " Time ran out before this list could be made as short as possible."
    return f"{names} {together}{given}.{'' if answer.conflict_minimal is True else doubt}"
