"""Limits as sentences, in the words of a matrix or of a list of projects."""

from collections.abc import Mapping
from functools import partial
from itertools import groupby
from typing import Any

from msgspec.structs import replace

from matrixapp.study.errors import quoted
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.money import money
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.periods.spans import SIDES, Span, bound_in
from matrixapp.study.schema import Condition, Limit, Rule, Study
from matrixapp.study.wording.conditions import demand, is_in, places, rule_sentence
from matrixapp.study.wording.direction import arrow, isolated, without_isolates
from matrixapp.study.wording.listing import listing, names_of
from matrixapp.study.wording.results import place, with_aside
from matrixapp.study.wording.timing import during, pin_sentence, quoted_name


def moves_listing(study: Study, ends: Mapping[str, str | None]) -> str:
    return listing([_move(study, name, area) for name, area in ends.items()], "and")


def _move(study: Study, name: str, area: str | None) -> str:
    if study.kind != "selection":
        return arrow(name, place(area))
    if area is None:
        return f"{isolated(name)} not chosen"
    return isolated(name) if len(study.areas) == 1 else f"{isolated(name)} for {isolated(area)}"


def _filters(limit: Limit) -> tuple[object, ...]:
    return limit.objects, limit.groups, limit.areas, limit.moves, limit.actions


def counts_nothing(limit: Limit) -> bool:
    return [] in _filters(limit)


def _unit(study: Study, limit: Limit) -> str:
    return next((resource.unit for resource in study.resources if resource.name == limit.measure), "")


def amount_of(study: Study, limit: Limit, number: Number) -> str:
    """An amount of what the limit adds up, with its currency or unit."""
    if limit.measure == "cost":
        return money(number, study.currency)
    return f"{shown(number)} {unit}" if (unit := _unit(study, limit)) else shown(number)


def subject_of(study: Study, limit: Limit) -> str:
    """What the limit is repeated for, such as "faculty" or "pot"."""
    area = "pot" if study.kind == "selection" else "area"
    subjects = {"object": study.noun.one, "group": "group", "area": area, "project": "set of variants"}
    return subjects[limit.per] if limit.per else ""


class _Sentence:
    """What the two kinds of study word alike. A sentence that `is_dated` is followed by its periods."""

    def __init__(self, study: Study, limit: Span, *, is_dated: bool = False) -> None:
        self.study, self.limit, self.noun, self.is_dated = study, limit, study.noun, is_dated
        self.is_one = (limit.min if limit.max is None else limit.max) == 1
        self.things = self.noun.one if self.is_one else self.noun.many
        self.is_unfiltered = all(each is None for each in _filters(limit))

    @property
    def amount(self) -> str:
        low, high = self.limit.min, self.limit.max
        least, most = (
            "…" if each is None else amount_of(self.study, self.limit, each) for each in (low, high)
        )
        if low is None:
            return f"at most {most}"
        if high is None:
            return f"at least {least}"
        if low == high:
            return f"exactly {least}"
        return f"between {least if self.limit.measure == 'cost' else shown(low)} and {most}"

    def who(self, word: str) -> str:
        """The objects that it counts, or nothing if it counts all."""
        objects, groups = self.limit.objects, self.limit.groups
        who = "" if objects is None else names_of(objects, word) or "nothing"
        return who if groups is None else f"{who or self.noun.many} of {names_of(groups, word) or 'no group'}"

    def using(self, what: str) -> str:
        """A limit on the cost, the score or a resource, over `what` it counts."""
        limit, resource = self.limit, isolated(self.limit.measure)
        if limit.measure == "cost":
            verb = f"Spend {self.amount}"
        elif limit.measure == "value":
            verb = f"{'Get a value of' if self.study.kind == 'selection' else 'Score'} {self.amount}"
        else:
            verb = f"Use {self.amount} {'of ' if _unit(self.study, limit) else ''}{resource}"
        if what:
            return f"{verb} {'from' if limit.measure == 'value' else 'on'} {what}"
        return verb if self.is_dated or limit.per or limit.moves is not None else f"{verb} in total"

    def core(self) -> str:
        """The sentence, but for the ticked moves and the repetition."""
        raise NotImplementedError

    def ticked(self, listed: str) -> str:
        raise NotImplementedError

    @property
    def is_need(self) -> bool:
        """An import turns "A needs B or C" into a resource of that name, of which none may be lacking."""
        limit = self.limit
        is_plain = self.is_unfiltered and (limit.min, limit.max, limit.per) == (None, 0, None)
        return is_plain and " needs " in limit.measure

    def _of_actions(self, actions: list[str]) -> str:
        limit, who = self.limit, self.who("or")
        what = names_of([quoted(name) for name in actions], "and") or "no action"
        scope = f" for {who}" if who else ""
        if limit.areas is not None:
            scope = f" for {who or self.noun.many} ending {places(limit.areas, 'in')}"
        if limit.measure != "count":
            return self.using(what + scope)
        in_all = " in all" if len(actions) > 1 else ""
        return f"Take {what} {self.amount} {'time' if self.is_one else 'times'}{in_all}{scope}"

    def whole(self) -> str:
        limit = self.limit
        if self.is_need:
            return limit.measure
        if (limit.measure, limit.per) == ("count", "project") and self.is_unfiltered:
            return f"Choose {self.amount} of the variants of each {self.noun.one}"
        sentence = self.core() if limit.actions is None else self._of_actions(limit.actions)
        if limit.moves is not None:
            moves = [_move(self.study, name, to) for name, to in limit.moves]
            sentence += self.ticked(listing(moves, "and") or "none")
        if limit.per and "in each area" not in sentence:
            comma = "," if " on " in sentence or "," in sentence else ""
            sentence += f"{comma} for each {subject_of(self.study, limit)}"
        return sentence


class _OfMatrix(_Sentence):
    def core(self) -> str:
        limit, who = self.limit, self.who("or")
        if limit.measure in ("count", "size"):
            return self._having(who)
        where = "" if limit.areas is None else places(limit.areas, "into")
        if limit.measure == "changes":
            words = [f"Make {self.amount} {'move' if self.is_one else 'moves'}", who and f"of {who}", where]
            return " ".join(filter(None, words))
        return self.using(f"moving {who or self.noun.many} {where}" if where else who)

    def _having(self, who: str) -> str:
        limit = self.limit
        things = f"a size of {self.amount}" if limit.measure == "size" else f"{self.amount} {self.things}"
        if limit.areas is not None:
            where = places(limit.areas, "in", "outside (which adds nothing)")
        else:
            where = "in each area" if limit.per == "area" else "in the portfolio"
        return f"Have {things} {where}, counting only {who}" if who else f"Have {things} {where}"

    def ticked(self, listed: str) -> str:
        return f" across these moves: {listed}"


class _OfList(_Sentence):
    def core(self) -> str:
        limit, who, pots = self.limit, self.who("and"), self._pots()
        if limit.measure == "count":
            return self._counting(who, pots)
        if limit.measure == "size":
            return f"Choose {who or self.noun.many}{pots} with a total size of {self.amount}"
        what = f"{who or self.noun.many} that are{pots}" if pots else who
        if limit.measure == "changes":
            changes = f"Make {self.amount} {'change' if self.is_one else 'changes'} to today's choice"
            return f"{changes}, counting only {what}" if what else changes
        return self.using(what)

    def _pots(self) -> str:
        """The pots that it counts, after a space; or nothing if it counts all that are chosen."""
        areas = self.limit.areas
        if areas is None or is_in(self.study, areas):
            return ""
        if self.limit.measure in ("count", "size"):  # what is not chosen adds nothing to these
            return f" for {names_of([area for area in areas if area is not None]) or 'no pot'}"
        return " " + (places(areas, "chosen for", "not chosen") if areas else "in no pot")

    def _counting(self, who: str, pots: str) -> str:
        limit = self.limit
        if limit.objects is None:
            groups = "" if limit.groups is None else f" of {names_of(limit.groups) or 'no group'}"
            return f"Choose {self.amount} {self.things}{groups}{pots}"
        return f"Choose {self.amount} of {who}{pots}"

    def ticked(self, listed: str) -> str:
        return f", counting only these choices: {listed}"


def _pinned(study: Study, limit: Limit) -> str:
    """The sentence of a limit that only says where one object must end, or may not."""
    is_plain = (
        limit.measure == "count" and (limit.groups, limit.moves, limit.per, limit.actions) == (None,) * 4
    )
    must, may_not = limit.min == 1 and limit.max in (None, 1), limit.max == 0 and not limit.min
    if not (is_plain and (must or may_not)) or limit.objects is None or len(limit.objects) != 1:
        return ""
    if limit.areas is None:
        return demand(study, Condition(limit.objects[0], [None]), must=may_not)
    if not limit.areas or None in limit.areas:
        return ""
    return demand(study, Condition(limit.objects[0], limit.areas), must=must)


def _fields(limit: Limit) -> dict[str, Any]:
    return {name: getattr(limit, name) for name in Limit.__struct_fields__}


def _bounded(limit: Limit, period: str | None) -> Span:
    """With the numbers that were given for that period; for None, with its plain ones."""
    is_dated = period is not None
    sides = [side for side in SIDES if isinstance(getattr(limit, side), dict) == is_dated]
    bounds: dict[str, Any] = {
        side: bound_in(limit, side, period) if side in sides else None for side in SIDES
    }
    return Span(**_fields(limit) | bounds)


def _plain(study: Study, limit: Span, when: str = "") -> str:
    kind = _OfList if study.kind == "selection" else _OfMatrix
    sentence = _pinned(study, limit) or kind(study, limit, is_dated=bool(when)).whole()
    if not when:
        return sentence
    return f"{sentence}{',' if limit.per or limit.moves is not None else ''} {when}"


def _of_span(study: Study, span: Span) -> str:
    if span.is_dated and span.period and span.min is not None:
        as_given = replace(Limit(**_fields(span)), min={span.period: span.min})
        if pin := pin_of(as_given):
            return pin_sentence(study, pin)
    return _plain(study, span, span.when)


def _further_amount(study: Study, first: Span, further: Span) -> str:
    """Without its "at most", where that has been said of the first."""
    for side, other in (SIDES, SIDES[::-1]):
        if getattr(first, other) is None and getattr(further, other) is None:
            return amount_of(study, further, getattr(further, side))
    return _Sentence(study, further).amount


def _by_period(study: Study, limit: Limit) -> str:
    """Such as "Spend at most €90 in 2027 and €60 in 2028"."""
    named = [name for bound in (limit.min, limit.max) if isinstance(bound, dict) for name in bound]
    stretches = [
        (span, during(study, list(names)))
        for span, names in groupby(dict.fromkeys([*study.period_names(), *named]), partial(_bounded, limit))
        if (span.min, span.max) != (None, None)
    ]
    if not stretches:
        return _plain(study, _bounded(limit, None))
    (first, when), *others = stretches
    parts = [_plain(study, first, when)]
    parts += [f"{_further_amount(study, first, span)} {when}" for span, when in others]
    sentence = listing(parts, "and", len(parts))
    if limit.carry_over:
        sentence += ", carrying over what is left" if isinstance(limit.max, dict) else ", as running totals"
    if ((rest := _bounded(limit, None)).min, rest.max) != (None, None):
        sentence += f". {_plain(study, rest)}"
    return sentence


def sentence_of(study: Study, entry: Limit | Rule) -> str:
    """Such as "Spend at most €90 on moving Law into Invest" or "Portal needs Platform"."""
    if isinstance(entry, Rule):
        return rule_sentence(study, entry)
    if isinstance(entry, Span):
        return _of_span(study, entry)
    if pin := pin_of(entry):
        return pin_sentence(study, pin)
    return _by_period(study, entry) if entry.is_by_period else _plain(study, _bounded(entry, None))


def named_sentence(study: Study, entry: Limit | Rule) -> str:
    """Its name in quotes, and then its sentence in brackets unless the name says the same."""
    sentence = sentence_of(study, entry)
    return with_aside(
        isolated(quoted_name(entry)), None if without_isolates(sentence) == entry.name else sentence
    )
