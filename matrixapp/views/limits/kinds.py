"""The starting points for a new limit, for each kind of study."""

from dataclasses import dataclass, replace

from matrixapp.study.schema import Study
from matrixapp.study.wording.timing import period_word


@dataclass(frozen=True)
class Kind:
    """A starting point for a limit. In the texts, {one} and {many} stand for the study's noun."""

    title: str
    example: str
    measure: str
    per: str = ""
    filter: str = ""
    by_period: bool = False


_BUDGETS = {
    "budget": Kind("Total budget", "Spend at most 120 in all", "cost"),
    "object-budget": Kind("Budget for each {one}", "At most 30 on any one", "cost", per="object"),
    "group-budget": Kind("Budget for each group", "At most 50 on any group", "cost", per="group"),
}
_RESOURCE = {"resource": Kind("Resource", "At most 400 hours of staff", "")}
OF_MATRIX = {
    **_BUDGETS,
    "moves-budget": Kind("Budget for ticked moves", "At most 90 on moves you pick", "cost", filter="moves"),
    "room": Kind("Room in an area", "At most 3 {many} in an area", "count", filter="areas"),
    "room-by-size": Kind("Room by size", "Their sizes add up to at most 500", "size", filter="areas"),
    "minimum": Kind("Minimum in an area", "At least 2 {many} in an area", "count", filter="areas"),
    "changes": Kind("Number of moves", "Make at most 4 moves", "changes"),
    **_RESOURCE,
}
OF_ACTIONS = {  # for a study that has any
    "actions-budget": Kind(
        "Budget for some actions", "At most 90 on actions you tick", "cost", filter="actions"
    ),
    "actions-number": Kind(
        "Number of actions", "Take those you tick at most 3 times", "count", filter="actions"
    ),
}
OF_PERIODS = {  # likewise
    "period-budget": Kind("Budget for each {period}", "At most 40 in a {period}", "cost", by_period=True),
}
OF_POTS_BY_PERIOD = {
    "period-pot": Kind(
        "Budget for a pot in each {period}",
        "At most 40 from it in a {period}",
        "cost",
        filter="areas",
        by_period=True,
    ),
}
OF_LIST = {
    **_BUDGETS,
    "some-budget": Kind("Budget for some {many}", "At most 90 on those you tick", "cost", filter="objects"),
    "pot-budget": Kind("Budget for a pot", "At most 90 from one pot", "cost", filter="areas"),
    "number": Kind("Number of {many}", "Choose at most 10 {many}", "count"),
    "group-number": Kind("Number for each group", "At least 1 {one} for each group", "count", per="group"),
    "some": Kind("A choice among some {many}", "At most 1 of those you tick", "count", filter="objects"),
    "room": Kind("Room in a pot", "At most 3 {many} in one pot", "count", filter="areas"),
    **_RESOURCE,
}


def has_places(study: Study) -> bool:
    """Whether it matters where an object ends, and not only whether it is chosen."""
    return study.kind != "selection" or len(study.areas) > 1


def kinds_for(study: Study, *, has_actions: bool = False) -> dict[str, Kind]:
    """Those that suit the study, in its own words."""
    kinds = OF_LIST if study.kind == "selection" else OF_MATRIX | (OF_ACTIONS if has_actions else {})
    if study.periods:
        kinds = OF_PERIODS | (OF_POTS_BY_PERIOD if study.kind == "selection" else {}) | kinds
    words = {"one": study.noun.one, "many": study.noun.many, "period": period_word(study.period_names())}
    return {
        name: replace(kind, title=kind.title.format(**words), example=kind.example.format(**words))
        for name, kind in kinds.items()
        if kind.filter != "areas" or has_places(study)
    }
