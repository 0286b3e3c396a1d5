"""What stands in the way of a plan, or of one object's place, in words."""

from collections.abc import Collection, Sequence

from matrixapp.study.answer import Answer
from matrixapp.study.errors import quoted
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.schema import Object, Study
from matrixapp.study.wording.conditions import OUTSIDE, places
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.timing import quoted_name


def _must_haves(study: Study, names: Collection[str]) -> list[str]:
    return [item.name for item in study.objects if item.required and item.name in names]


def stuck_sentences(study: Study, items: Sequence[Object]) -> list[str]:
    """Why these cannot be left as they are today."""
    is_list = study.kind == "selection"
    sentences = []
    if must_haves := [item.name for item in items if item.required]:
        are = "is a must-have, so it" if len(must_haves) == 1 else "are must-haves, so they"
        must = "must be chosen" if is_list else f"cannot end {OUTSIDE}"
        sentences.append(f"{names_of(must_haves, 'and')} {are} {must}.")
    if others := [item.name for item in items if not item.required]:
        today = "it is" if len(others) == 1 else "they are"
        sentences.append(f"{names_of(others, 'and')} may not stay {'as' if is_list else 'where'} {today}.")
    return sentences


def unchoosable_sentence(name: str, pot: str | None = None) -> str:
    where = "" if pot is None else f" for {isolated(pot)}"
    return f"{isolated(name)} cannot be chosen{where}: it is ruled out, or has no cost."


def impossible_sentence(study: Study, name: str, area: str | None) -> str:
    item = next(item for item in study.objects if item.name == name)
    if area is None and (item.required or study.kind == "selection"):
        return stuck_sentences(study, [item])[0]
    if study.kind == "selection":
        return unchoosable_sentence(name, area if len(study.areas) > 1 else None)
    where = places([area], "in")
    if study.actions and area is not None:
        return f"{isolated(name)} cannot end {where}: no actions take it there, and no move is possible."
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


def _dated(study: Study, name: str, periods: list[str]) -> str:
    """Such as "“Budget” in 2027", unless the name says as much, as a pin's does."""
    limit = next((each for each in study.limits if each.name == name), None)
    said = quoted_name(limit) if limit else quoted(name)
    if not periods or (limit and pin_of(limit) and periods[0] in name):
        return said
    word = "by the end of" if limit and limit.carry_over and periods != study.period_names()[:1] else "in"
    return f"{said} {word} {names_of(periods, 'and')}"


def no_plan_sentence(study: Study, answer: Answer) -> str:
    """Why there is no plan, or nothing if that is not proven."""
    if answer.stranded:
        return _stranded_sentence(study, answer.stranded)
    if answer.conflict is None:
        return ""
    periods = answer.conflict_periods or {}
    names = names_of([_dated(study, name, periods.get(name, [])) for name in answer.conflict], "and")
    together = {1: "cannot hold", 2: "cannot both hold"}.get(len(answer.conflict), "cannot all hold")
    given = ", given the must-haves" if any(item.required for item in study.objects) else ""
    doubt = " Time ran out before this list could be made as short as possible."
    return f"{names} {together}{given}.{'' if answer.conflict_minimal is True else doubt}"
