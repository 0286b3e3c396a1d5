"""What a dispute turns on, in words."""

from matrixapp.questions.disputes import Disputes
from matrixapp.study.numbers.exact import Number, few_digits, shifted, shown
from matrixapp.study.panel.agenda import Matter
from matrixapp.study.panel.verdicts import Cause, Judgement
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import names_within

MOST_DIGITS = 6


def _axis(study: Study, judgement: Judgement) -> str:
    return isolated(study.axes()[judgement.axis].name or judgement.axis)


def _ratings_words(name: str, criteria: list[str], it: str | None) -> str:
    rating, on = "rating" + "s" * (len(criteria) > 1), names_within(criteria, 3)
    return f"Its {rating} on {on}" if name == it else f"The {rating} of {isolated(name)} on {on}"


def judgement_words(study: Study, judgement: Judgement, it: str | None = None) -> str:
    """Such as "The rating of Law on Research quality". The object `it` has just been named."""
    if judgement.object is not None:
        return _ratings_words(judgement.object, [judgement.criterion], it)
    against = f" against {isolated(judgement.against)}" if judgement.against else ""
    return f"The weights of {_axis(study, judgement)} (mainly {isolated(judgement.criterion)}{against})"


def value_words(judgement: Judgement, values: list[Number]) -> dict[Number, str]:
    """Ratings, or weights in per cent, and the panel's too. They have the digits that tell them from that."""
    for digits in range(3 if judgement.object else 2, MOST_DIGITS + 1):
        words = {
            each: few_digits(each, digits) if judgement.object else f"{few_digits(shifted(each, 2), digits)}%"
            for each in (judgement.agreed, *values)
        }
        if list(words.values()).count(words[judgement.agreed]) == 1:
            break
    return words


def difference_words(study: Study, judgement: Judgement, it: str | None = None) -> str:
    words = value_words(judgement, [judgement.own])
    numbers = f"{words[judgement.own]}, where the panel has {words[judgement.agreed]}"
    if judgement.object is None:
        return f"Their weight for {isolated(judgement.criterion)} in {_axis(study, judgement)}: {numbers}"
    return f"{judgement_words(study, judgement, it)}: {numbers}"


def cause_words(study: Study, cause: Cause, it: str | None = None) -> str:
    """An object is named once, however many of its ratings are part of the cause."""
    if len(cause.judgements) == 1:
        return judgement_words(study, cause.judgements[0], it)
    rated: dict[str, list[str]] = {}
    for each in cause.judgements:
        if each.object is not None:
            rated.setdefault(each.object, []).append(each.criterion)
    parts = [_ratings_words(name, criteria, it) for name, criteria in rated.items()]
    if axes := [_axis(study, each) for each in cause.judgements if each.object is None]:
        parts.append(f"The weights of {' and of '.join(axes)}")
    first, *others = parts
    rest = "".join(f", together with {each[0].lower()}{each[1:]}" for each in others)
    return first + (rest or ", together")


def evidence_words(matter: Matter, cause: Cause, members: list[str]) -> str:
    """What was seen to happen when those of the dissenters took the panel's numbers."""
    who = "they" if len(members) == len(matter.voices) else f"{shown(len(members))} of them"
    is_one = len(cause.judgements) == 1 and cause.judgements[0].object is not None
    lead = f"With the panel’s {'rating' if is_one else 'numbers'}, {who} would"
    if cause.evidence == "plan":
        return f"{lead} {'take' if matter.course else 'not add'} this step."
    return f"{lead} see it in the panel’s area, though their plan may still differ."


def _knock_on(study: Study, found: Disputes, matter: Matter, other: str, member: str) -> str:
    """How a member's ratings of an `other` object come to bear on this step."""
    (name, action), named = matter.subject, isolated(other)
    if action and other in found.reach[action]:
        return f"this action reaches {named}, so that changes what it is worth"
    own = {d.course.subject: d.course for v in found.verdicts if v.member == member for d in v.dissents}
    for _, shared in own:
        if shared and name in found.reach[shared] and other in found.reach[shared]:
            return f"they differ on “{isolated(shared)}”, a shared action that reaches both"
    has_budget = any(
        each.enabled and each.measure == "cost" and each.max is not None for each in study.limits
    )
    planned = next((each.cost for each in found.courses if each.subject == (other, None)), 0)
    if has_budget and (other, None) in own and (spent := own[other, None].cost) != planned:
        if spent < planned:
            return f"they spend less on {named}, which frees money"
        return f"they spend more on {named}, which takes money from other steps"
    return ""


def knock_on_words(study: Study, found: Disputes, matter: Matter, cause: Cause, members: list[str]) -> str:
    """Why the cause is not about the step's own object. Nothing, if it is."""
    name = matter.subject[0]
    other = next((each.object for each in cause.judgements if each.object not in (None, name)), None)
    if other is None:
        dissents = [voice.dissent for voice in matter.voices if voice.member in members]
        if name is None or not all(each.is_knock_on for each in dissents):
            return ""
        return f"A knock-on: they place it as the panel does, and differ about other {study.noun.many}."
    first, *others = (_knock_on(study, found, matter, other, member) for member in members)
    if first and all(each == first for each in others):
        return f"A knock-on: {first}."
    return f"A knock-on: what is best for {isolated(other)} changes what is best here."


def reason_words(study: Study, found: Disputes, matter: Matter, cause: Cause, members: list[str]) -> str:
    said = knock_on_words(study, found, matter, cause, members), evidence_words(matter, cause, members)
    return " ".join(filter(None, said))


def untraced_words(found: Disputes, matter: Matter) -> str:
    """For a dispute with no known cause."""
    knock_on = matter.subject[0] and all(voice.dissent.is_knock_on for voice in matter.voices)
    lead = "They place it as the panel does, and differ about others. " if knock_on else ""
    return lead + ("No single judgement was found to settle it." if found.is_traced else "Not traced yet.")
