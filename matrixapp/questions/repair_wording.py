"""Changes that would give a plan, or a better one, as offers in the study's own words."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from matrixapp.questions.base import Plan
from matrixapp.questions.loosening import Loosening, Repairs, Side
from matrixapp.questions.must_haves import Waiver, waived
from matrixapp.study.format.files import to_json
from matrixapp.study.model.options import Options
from matrixapp.study.numbers.exact import EXACT, Number, magnitude, shown
from matrixapp.study.numbers.money import money
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.periods.spans import bound_in
from matrixapp.study.schema import Limit, Rule, Study
from matrixapp.study.wording.direction import without_isolates
from matrixapp.study.wording.limits import amount_of, sentence_of
from matrixapp.study.wording.listing import names_of
from matrixapp.study.wording.results import worth_words
from matrixapp.study.wording.timing import period_word

MUST_HAVE = "must-have"  # in a change, in place of a limit's side


@dataclass(frozen=True)
class Offer:
    """One change. Without a `plan`, no change to this alone was found to help."""

    name: str
    sentence: str  # what it says now, unless the name says that
    words: str  # what would change
    action: str  # the label of its button
    change: str  # what a form sends to make the change
    plan: Plan | None
    exact: bool
    partial: bool  # it ends this conflict, but the study has another
    must_haves: Sequence[str] = ()  # that it gives up, which changes the study's data and so every scenario
    limit: str = ""  # whose number for one period it changes

    def outcome(self, study: Study) -> str:
        """As a repair."""
        if self.plan is None:
            return "No change to this alone will do." if self.exact else "No repair was found in time."
        if self.partial:
            return f"{self.words}. This ends the conflict, but another one remains."
        figures = f"{shown(self.plan.value)} for {money(self.plan.cost, study.currency)}"
        return f"{self.words}. Then the plan {worth_words(study.kind).verb} {figures}."


def change_text(name: str, side: Side, new: Number | dict[str, Number] | None) -> str:
    """What a form sends to set a bound, or its numbers for some periods."""
    return to_json([name, side, new]).decode()


def _new_bound(loosening: Loosening) -> Number | dict[str, Number] | None:
    if loosening.period is not None and loosening.new is not None:
        return {loosening.period: loosening.new}
    return loosening.by_period or loosening.new


def _setting_words(study: Study, limit: Limit, loosening: Loosening) -> tuple[str, str]:
    """What would change, and the label of the button."""
    old, new = loosening.old or 0, loosening.new or 0
    is_rise, doubt = new > old, "" if loosening.exact else " (less may do)"
    verb, amounts = "Raised" if is_rise else "Lowered", partial(amount_of, study, limit)
    if not loosening.by_period:
        return f"{verb} from {amounts(old)} to {amounts(new)}{doubt}", f"Set to {amounts(new)}"
    period, number = next(iter(loosening.by_period.items()))
    word = period_word(study.period_names())
    step = amounts(magnitude(EXACT.subtract(number, bound_in(limit, loosening.side, period) or 0)))
    return f"{verb} by {step} in each {word}{doubt}", f"{'Raise' if is_rise else 'Lower'} each by {step}"


def _unpinning_offer(loosening: Loosening) -> Offer:
    """A pin's name has its period, and its number means nothing to the reader."""
    return Offer(
        name=loosening.name,
        sentence="",
        words="Unpinned",
        action="Unpin",
        change=change_text(loosening.name, "limit", None),
        plan=loosening.plan,
        exact=loosening.exact,
        partial=loosening.partial,
    )


def loosening_offer(study: Study, loosening: Loosening) -> Offer:
    entries: list[Limit] | list[Rule] = study.rules if loosening.side == "rule" else study.limits
    entry = next(each for each in entries if each.name == loosening.name)
    if isinstance(entry, Limit) and pin_of(entry) and not loosening.new:
        return _unpinning_offer(loosening)
    words, action = "Switched off", "Switch off"
    if isinstance(entry, Limit) and loosening.old is not None and loosening.new is not None:
        words, action = _setting_words(study, entry, loosening)
    sentence = sentence_of(study, entry)
    return Offer(
        name=entry.name if loosening.period is None else f"{entry.name} in {loosening.period}",
        sentence="" if without_isolates(sentence) == entry.name else sentence,
        words=words,
        action=action,
        change=change_text(loosening.name, loosening.side, _new_bound(loosening)),
        plan=loosening.plan,
        exact=loosening.exact,
        partial=loosening.partial,
        limit="" if loosening.period is None else entry.name,
    )


def said_once(offers: Sequence[Offer]) -> list[Offer]:
    """A limit by period has an offer for each of its numbers, and only the first says what it is."""
    first = {offer.limit: offer for offer in reversed(offers) if offer.limit}
    return [each if first.get(each.limit, each) is each else replace(each, sentence="") for each in offers]


def _waiver_offer(study: Study, waiver: Waiver) -> Offer:
    is_one = len(waiver.names) == 1
    fate = "not chosen" if study.kind == "selection" else "outside the portfolio"
    words = f"No longer {'a must-have' if is_one else 'must-haves'}, and {fate}"
    return Offer(
        name=names_of(waiver.names, "and"),
        sentence="A must-have" if is_one else f"{shown(len(waiver.names))} must-haves",
        words=words if is_one or waiver.exact else f"{words} (fewer may do)",
        action="Make optional",
        change=to_json([waiver.names, MUST_HAVE, None]).decode(),
        plan=waiver.plan,
        exact=waiver.exact,
        partial=waiver.partial,
        must_haves=waiver.names,
    )


def repair_offers(study: Study, found: Repairs) -> list[Offer]:
    """Those that give a plan, then those that only end this conflict, then those that do not help."""
    offers = [loosening_offer(study, loosening) for loosening in found.loosenings]
    offers += [_waiver_offer(study, waiver) for waiver in found.waivers]
    return said_once(sorted(offers, key=lambda offer: (offer.plan is None, offer.partial)))


def repair_fields(options: Options, found: Repairs) -> dict[str, object]:
    """For the command line's JSON and for the API."""

    def outcome(repair: Loosening | Waiver) -> dict[str, object]:
        plan = None if repair.partial else repair.plan  # a partial one's plan breaks another limit
        among = waived(options, repair.names) if plan and isinstance(repair, Waiver) else options
        return {
            "exact": repair.exact,
            "partial": repair.partial,
            "value": plan and plan.value,
            "cost": plan and plan.cost,
            **(plan.fields(among) if plan else {"plan": None}),
        }

    helpful = [each for each in found.loosenings if each.plan]
    repairs = [
        {"change": each.side, "names": [each.name], "to": _new_bound(each), **outcome(each)}
        for each in helpful
    ]
    repairs += [
        {"change": MUST_HAVE, "names": each.names, "to": None, **outcome(each)} for each in found.waivers
    ]
    return {
        "exact": found.exact,
        "proof": found.basis,
        "conflict": found.limits + found.rules,
        **({"conflict_periods": found.periods} if options.study.periods else {}),
        "repairs": repairs,
    }
