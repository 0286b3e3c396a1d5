"""Where an object must end, and the rules that tie two such conditions together, in words."""

from collections.abc import Collection, Sequence

from matrixapp.study.schema import Condition, Rule, Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import listing, names_of

OUTSIDE = "outside the portfolio"

RELATIONS = {
    (True, True): "{first} needs {second}",
    (True, False): "{first} excludes {second}",
    (False, True): "{first} or {second} is needed, or both",
    (False, False): "{second} needs {first}",
}
"""A rule that asks only whether each object is in or out, by whether its `if` and its `then` say in."""


def places(areas: Sequence[str | None], preposition: str, outside: str = OUTSIDE) -> str:
    """Such as "in Invest or Hold or outside the portfolio"."""
    inside = [area for area in areas if area is not None]
    parts = [f"{preposition} {names_of(inside)}"] if inside else []
    if None in areas:
        parts.append(outside)
    return " or ".join(parts) or "nowhere"


def is_in(study: Study, areas: Collection[str | None]) -> bool | None:
    """True for all of the areas, False for outside alone, and None for any other set of places."""
    if set(areas) == {None}:
        return False
    return True if areas and set(areas) == {area.name for area in study.areas} else None


def _chosen(study: Study, areas: Sequence[str | None]) -> str:
    """What follows "is" or "must be" in a list of projects."""
    pots = [area for area in areas if area is not None]
    chosen = "chosen" if is_in(study, pots) else f"chosen for {names_of(pots)}"
    if not areas:
        return "neither chosen nor left"
    if None not in areas:
        return chosen
    return f"{chosen} or not chosen" if pots else "not chosen"


def _fact(study: Study, condition: Condition) -> str:
    """Such as "Law ends in Invest" or "Portal is chosen"."""
    name = isolated(condition.object)
    if study.kind == "selection":
        return f"{name} is {_chosen(study, condition.areas)}"
    return f"{name} ends {places(condition.areas, 'in')}"


def facts(study: Study, conditions: Sequence[Condition]) -> str:
    """Such as "Law and Arts end in Invest" or "Portal is chosen and Shop is not chosen"."""
    areas = conditions[0].areas if conditions else []
    would_blur = any(" and " in each.object for each in conditions)
    if len(conditions) < 2 or would_blur or any(set(each.areas) != set(areas) for each in conditions):
        return listing([_fact(study, each) for each in conditions], "and")
    names = names_of([each.object for each in conditions], "and")
    return (
        f"{names} are {_chosen(study, areas)}"
        if study.kind == "selection"
        else f"{names} end {places(areas, 'in')}"
    )


def demand(study: Study, condition: Condition, *, must: bool = True) -> str:
    """Such as "Law must end in Invest" or "Portal may not be chosen"."""
    name, areas = isolated(condition.object), condition.areas
    if study.kind != "selection":
        return f"{name} {'must' if must else 'may not'} end {places(areas, 'in')}"
    if is_in(study, areas) is False:
        return f"{name} {'may not' if must else 'must'} be chosen"
    return f"{name} {'must' if must else 'may not'} be {_chosen(study, areas)}"


def rule_sentence(study: Study, rule: Rule) -> str:
    first, second = is_in(study, rule.if_.areas), is_in(study, rule.then.areas)
    names = {"first": isolated(rule.if_.object), "second": isolated(rule.then.object)}
    is_list = study.kind == "selection"
    if rule.before and first and second:
        return f"{RELATIONS[True, True].format(**names)} {'to be finished ' if is_list else ''}first"
    if first is None or second is None or rule.before:
        order = f", already before {names['first']} {'starts' if is_list else 'sets out'}"
        return f"If {_fact(study, rule.if_)}, then {demand(study, rule.then)}{order if rule.before else ''}"
    return RELATIONS[first, second].format(**names)
