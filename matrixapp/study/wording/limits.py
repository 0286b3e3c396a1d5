"""Limits and rules as sentences."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import islice

from matrixapp.study.errors import quoted
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.schema import Condition, Limit, Noun, Rule, Study
from matrixapp.study.wording.results import money, place

LISTED = 4


def listing(names: Sequence[str], word: str = "or", most: int = LISTED) -> str:
    """Names as "A, B or C", shortened when there are many."""
    if len(names) > most + 1:
        names = [*names[:most], f"{shown(len(names) - most)} others"]
    return f"{', '.join(names[:-1])} {word} {names[-1]}" if len(names) > 1 else "".join(names)


def set_off(name: str) -> str:
    """For a list with commas: in double quotes if it holds one, which is also how a command reads it."""
    if "," not in name and not name.startswith('"'):
        return name
    return '"' + name.replace('"', '""') + '"'


def with_commas(names: Iterable[str]) -> str:
    """Every one of the names."""
    return ", ".join(map(set_off, names))


def first_of(names: Iterable[str], count: int) -> str:
    """As `listing` gives so many names, without going through them all."""
    first = list(islice(names, LISTED + 1))
    return listing(first if count == len(first) else [*first[:LISTED], f"{shown(count - LISTED)} others"])


def moves_listing(places: Mapping[str, str | None]) -> str:
    return listing([f"{name} → {place(area)}" for name, area in places.items()], "and")


def _places(areas: Sequence[str | None], preposition: str, outside: str) -> str:
    inside = [area for area in areas if area is not None]
    parts = [f"{preposition} {listing(inside)}"] if inside else []
    if None in areas:
        parts.append(outside)
    return " or ".join(parts) or "nowhere"


def _filters(limit: Limit) -> tuple[object, ...]:
    return limit.objects, limit.groups, limit.areas, limit.moves


def counts_nothing(limit: Limit) -> bool:
    return [] in _filters(limit)


def _amount(limit: Limit, currency: str) -> str:
    def figure(number: Number) -> str:
        return money(number, currency if limit.measure == "cost" else "")

    if limit.min is None:
        return "at most " + ("…" if limit.max is None else figure(limit.max))
    if limit.max is None:
        return f"at least {figure(limit.min)}"
    if limit.min == limit.max:
        return f"exactly {figure(limit.min)}"
    return f"between {shown(limit.min)} and {figure(limit.max)}"


def _is_one(limit: Limit) -> bool:
    return (limit.min if limit.max is None else limit.max) == 1


def _who(limit: Limit, noun: Noun) -> str:
    """The objects that it counts, or nothing if it counts all."""
    who = ""
    if limit.objects is not None:
        who = listing(limit.objects) or "nothing"
    if limit.groups is not None:
        who = f"{who or noun.many} of {listing(limit.groups) or 'no group'}"
    return who


def _having(limit: Limit, noun: Noun, amount: str) -> str:
    """A limit on the count or the size of what ends in some areas."""
    if limit.measure == "size":
        things = f"a size of {amount}"
    else:
        things = f"{amount} {noun.one if _is_one(limit) else noun.many}"
    if limit.areas is not None:
        where = _places(limit.areas, "in", "outside (which adds nothing)")
    else:
        where = "in each area" if limit.per == "area" else "in the portfolio"
    who = _who(limit, noun)
    return f"Have {things} {where}, counting only {who}" if who else f"Have {things} {where}"


def _destinations(limit: Limit) -> str:
    return "" if limit.areas is None else _places(limit.areas, "into", "out of the portfolio")


def _making(limit: Limit, noun: Noun, amount: str) -> str:
    """A limit on the number of moves."""
    who = _who(limit, noun)
    words = [
        f"Make {amount} {'move' if _is_one(limit) else 'moves'}",
        who and f"of {who}",
        _destinations(limit),
    ]
    return " ".join(filter(None, words))


def _using(limit: Limit, noun: Noun, amount: str, unit: str) -> str:
    """A limit on the cost, the score or a resource."""
    if limit.measure == "cost":
        verb = f"Spend {amount}"
    elif limit.measure == "value":
        verb = f"Score {amount}"
    elif unit:
        verb = f"Use {amount} {unit} of {limit.measure}"
    else:
        verb = f"Use {amount} {limit.measure}"
    link = "from" if limit.measure == "value" else "on"
    who = _who(limit, noun)
    if where := _destinations(limit):
        return f"{verb} {link} moving {who or noun.many} {where}"
    if who:
        return f"{verb} {link} {who}"
    return verb if limit.per or limit.moves is not None else f"{verb} in total"


def limit_sentence(limit: Limit, noun: Noun, currency: str = "", unit: str = "") -> str:
    """Such as "Spend at most 90 on moving W1 or W2 into Area 3 or Area 4"."""
    amount = _amount(limit, currency)
    if (limit.measure, limit.per) == ("count", "project") and all(each is None for each in _filters(limit)):
        return f"Choose {amount} of the variants of each {noun.one}"
    if limit.measure in ("count", "size"):
        sentence = _having(limit, noun, amount)
    elif limit.measure == "changes":
        sentence = _making(limit, noun, amount)
    else:
        sentence = _using(limit, noun, amount, unit)
    if limit.moves is not None:
        ticked = [f"{name} → {to or 'outside'}" for name, to in limit.moves]
        sentence += f" across these moves: {listing(ticked, 'and') or 'none'}"
    if limit.per and "in each area" not in sentence:
        comma = "," if " on " in sentence or "," in sentence else ""
        each = {"object": noun.one, "project": "set of variants"}.get(limit.per, limit.per)
        sentence += f"{comma} for each {each}"
    return sentence


def rule_sentence(rule: Rule) -> str:
    def where(condition: Condition) -> str:
        return _places(condition.areas, "in", "outside the portfolio")

    return f"If {rule.if_.object} ends {where(rule.if_)}, then {rule.then.object} must end {where(rule.then)}"


def sentence_of(study: Study, entry: Limit | Rule) -> str:
    if isinstance(entry, Rule):
        return rule_sentence(entry)
    unit = next((resource.unit for resource in study.resources if resource.name == entry.measure), "")
    return limit_sentence(entry, study.noun, study.currency, unit)


def impossible_sentence(name: str, area: str | None) -> str:
    where = "outside the portfolio" if area is None else f"in {area}"
    return f"{name} cannot end {where}: that move is forbidden, or has no cost under Move costs."


def conflict_sentence(names: Sequence[str], stranded: Sequence[str] = (), *, minimal: bool = True) -> str:
    """Why there is no plan."""
    if stranded:
        return f"{listing(stranded, 'and')} may neither stay nor move."
    together = {1: "cannot hold", 2: "cannot both hold"}.get(len(names), "cannot all hold")
    doubt = "" if minimal else " Time ran out before this list could be made as short as possible."
    return f"{listing([quoted(name) for name in names], 'and')} {together}.{doubt}"
