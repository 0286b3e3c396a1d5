"""What a panel disputes, in the words that the page, the slide and the command share."""

from itertools import groupby
from typing import Literal

from matrixapp.questions.disputes import Disputes
from matrixapp.questions.timing import dates_words, schedule_of
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number, few_digits, shifted, shown
from matrixapp.study.numbers.money import short_money
from matrixapp.study.panel.agenda import Item, Matter
from matrixapp.study.panel.verdicts import Cause, Course, Judgement, Verdict
from matrixapp.study.schema import Study
from matrixapp.study.wording.actions import repeated
from matrixapp.study.wording.comparisons import METHODS
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import listing, names_of
from matrixapp.study.wording.results import counted, move_text, place, share

Kind = Literal["added", "needless", "dropped", "elsewhere", "timing", "means"]
FEW = 3  # camps, or numbers, that are each told on their own


def _whom(found: Disputes, voters: int) -> str:
    """Those of whom the finding speaks."""
    if found.unheard:
        return f"the {shown(voters)} of {counted(len(found.members), 'member')} compared so far"
    if voters == len(found.members):
        return "every member"
    return "every member who has a plan"


def headline(study: Study, found: Disputes, *, fully: bool = True) -> str:
    """The finding, without a full stop. It says so if it does not cover every member."""
    debate, plan = found.debate, "plan" if found.is_applied else "panel’s plan"
    its = "plan’s" if found.is_applied else "panel’s"
    voters, steps, shared = len(debate.voters), len(found.courses), len(debate.shared)
    if found.plan is None:
        some = f", but {counted(voters, 'member has', 'members have')} one by their own" if voters else ""
        return f"No plan keeps every limit and rule by the panel’s judgements{some}"
    if not voters:
        return "No member’s plan is known yet" if found.unheard else "No member has a plan of their own"
    whom, added = _whom(found, voters), counted(len(debate.added), "step")
    if not debate.disputed and not debate.added:
        if found.exact and voters == len(found.members):
            return f"No disagreement matters: the {plan} is the best by every member’s own judgements"
        return f"The {plan} is the same for {whom}"
    if not steps:
        return f"The {plan} takes no step, but some members would take {added}"
    if not debate.disputed:
        return f"Every step of the {plan} holds for {whom}, though some would add {added}"
    if not shared and steps == 1:
        return f"The {its} one step does not hold for {whom}"
    if not shared:
        aims = sum(2 * each.same_end > voters for each in debate.disputed)
        most = f", though most members agree on the aim of {shown(aims)}" if aims and fully else ""
        return f"None of the {its} {shown(steps)} steps holds for {whom}{most}"
    rest = f"{counted(steps - shared, 'is', 'are')} disputed"
    if fully and len(debate.disputed) == 1:
        name = debate.disputed[0].name
        short_name = next((item.short_name for item in study.objects if item.name == name), None)
        rest = f"only {isolated(short_name or name)} is disputed"
    return f"{shown(shared)} of the {its} {shown(steps)} steps hold{'s' * (shared == 1)} for {whom}; {rest}"


def caveats(found: Disputes) -> list[str]:
    """All that keeps the finding from being the whole truth about the panel."""
    verdicts = found.verdicts
    lists = {
        "Not compared: {}.": found.unheard,
        "No plan keeps every limit and rule for {}, whose judgements count for no step and against none.": [
            each.member for each in verdicts if not each.has_plan
        ],
        "The plan found for {} is not proven their best, and may differ for that reason alone.": [
            each.member for each in verdicts if not each.proven
        ],
        "For {}, a plan of the same score may be cheaper, or nearer to the panel’s.": [
            each.member for each in verdicts if each.proven and each.dissents and not each.settled
        ],
    }
    said = [text.format(names_of(names, "and")) for text, names in lists.items() if names]
    if not found.proven:
        return [
            "The panel’s plan is not proven best, and a step may be disputed for that reason alone.",
            *said,
        ]
    if found.plan and not found.cheapest and any(each.dissents for each in verdicts):
        return ["The panel’s plan is not proven the cheapest of its score.", *said]
    return said


def basis(found: Disputes) -> str:
    """How the finding was made."""
    words = (
        "The study was solved with each member’s own weights and ratings, and the panel’s where they gave "
        "none. Of equally good plans, the one nearest to the panel’s counts."
    )
    words += f" Weights are by the {METHODS[found.method]} method." if found.weights else ""
    if not all(item.is_solved for item in found.debate.agenda):
        words += " Not every cause was tested by solving again."
    return words + (f" No judgement came from {names_of(found.silent)}." if found.silent else "")


# Steps


def name_of(matter: Matter) -> str:
    return isolated(matter.name)


def way_words(study: Study, course: Course) -> str:
    """Such as "Harvest → Invest"."""
    return move_text(course.origin, course.to, study.kind) if course.subject[0] else "Shared action"


def means_words(study: Study, course: Course) -> str:
    """Its actions, and with periods when each step is taken. A plain move needs no more words."""
    parts = []
    for undertaking, dates in schedule_of(course.steps).items():
        if study.periods:
            goal = f"move to {isolated(place(undertaking.to, study.kind))}"
            parts.append(f"{isolated(undertaking.action or '') or goal} in {dates_words(dates)}")
        elif undertaking.action and (undertaking.object or dates[""] > 1):
            parts.append(repeated(undertaking.action, dates[""]))
    return "; ".join(parts)


def course_words(study: Study, course: Course) -> str:
    means = means_words(study, course)
    return way_words(study, course) + (f": {means}" if means else "")


def kind_of(panels: Course | None, own: Course) -> Kind:
    """How a member's course differs from the panel's."""
    if panels is None:
        return "added"
    if not own.steps:
        return "needless" if own.to == panels.to != panels.origin else "dropped"
    if own.to != panels.to:
        return "elsewhere"
    first, second = (
        {key: sum(dates.values()) for key, dates in schedule_of(each.steps).items()} for each in (panels, own)
    )
    return "timing" if first == second else "means"


def instead_words(study: Study, panels: Course | None, own: Course, *, briefly: bool = False) -> str:
    """What a member would do, such as "Leave it in Harvest". Told `briefly`, it names no action."""
    kind, means, end = kind_of(panels, own), means_words(study, own), isolated(place(own.to, study.kind))
    if own.subject[0] is None:
        return "Do without it" if not own.steps else f"Take it{': ' * bool(means)}{means}"
    if kind == "needless":
        return (
            f"No step: it is in {end} already"
            if own.origin == own.to
            else f"No step: it gets to {end} anyway"
        )
    if kind == "dropped":
        return f"Leave it in {end}" if own.origin == own.to else f"No step, so it ends in {end}"
    if kind in ("timing", "means"):
        way = f"Take it to {end} {'at another time' if kind == 'timing' else 'in another way'}"
    elif own.origin == own.to:
        way = f"Keep it in {end}"
    elif panels is not None and own.origin != panels.origin:
        way = f"Take it from {isolated(place(own.origin, study.kind))}, where they see it, to {end}"
    else:
        way = way_words(study, own) if panels is None else f"Take it to {end}"
    return f"{way}: {means}" if means and not briefly else way


def camps(study: Study, matter: Matter) -> dict[str, list[str]]:
    """What the dissenters would do instead, each with those who would. The largest camp comes first."""
    for briefly in (False, True):  # with many ways to the same end, those make one camp
        found: dict[str, list[str]] = {}
        for member, dissent in matter.voices:
            found.setdefault(instead_words(study, matter.course, dissent.course, briefly=briefly), []).append(
                member
            )
        if len(found) <= FEW:
            break
    return dict(sorted(found.items(), key=lambda each: -len(each[1])))


# Judgements


def judgement_words(study: Study, judgement: Judgement, it: str | None = None) -> str:
    """Such as "The rating of Law on Research quality". The object `it` has just been named."""
    criterion = isolated(judgement.criterion)
    if judgement.object is not None and judgement.object == it:
        return f"Its rating on {criterion}"
    if judgement.object is not None:
        return f"The rating of {isolated(judgement.object)} on {criterion}"
    axis = isolated(study.axes()[judgement.axis].name or judgement.axis)
    against = f" against {isolated(judgement.against)}" if judgement.against else ""
    return f"The weights of {axis} (mainly {criterion}{against})"


def value_words(judgement: Judgement, value: Number) -> str:
    """A rating, or a weight in per cent."""
    return few_digits(value, 3) if judgement.object else f"{few_digits(shifted(value, 2), 2)}%"


def difference_words(study: Study, judgement: Judgement, it: str | None = None) -> str:
    own, agreed = (value_words(judgement, each) for each in (judgement.own, judgement.agreed))
    return f"{judgement_words(study, judgement, it)}: {own}, where the panel has {agreed}"


def values_words(item: Item) -> dict[str, list[str]]:
    """The dissenters' numbers, ascending, with those who give each. Many become a range on either side."""
    found: dict[str, list[str]] = {}
    ascending = sorted(item.values.items(), key=lambda each: each[1])
    for member, value in ascending:
        found.setdefault(value_words(item.judgement, value), []).append(member)
    if len(found) <= FEW:
        return found
    ranges: dict[str, list[str]] = {}
    for _, side in groupby(ascending, key=lambda each: each[1] > item.judgement.agreed):
        members, values = zip(*side, strict=True)
        ends = dict.fromkeys(value_words(item.judgement, each) for each in (values[0], values[-1]))
        ranges.setdefault("–".join(ends), []).extend(members)
    return ranges


def who_words(members: list[str]) -> str:
    """Where there is room for one name."""
    return isolated(members[0]) if len(members) == 1 else counted(len(members), "member")


def dissenters_words(item: Item) -> str:
    """Such as "2 (3 members), 5 (Head of Finance)"."""
    return ", ".join(f"{value} ({who_words(members)})" for value, members in values_words(item).items())


def cause_words(study: Study, cause: Cause, it: str | None = None) -> str:
    first, *others = (judgement_words(study, each, it) for each in cause.judgements)
    return listing([first, *(each[0].lower() + each[1:] for each in others)], "and", 2) + ", together" * bool(
        others
    )


def evidence_words(matter: Matter, cause: Cause, members: list[str]) -> str:
    """What was seen to happen when those members took the panel's numbers."""
    who = names_of(members, "and") if len(members) < FEW else who_words(members)
    is_one = len(cause.judgements) == 1 and cause.judgements[0].object is not None
    lead = f"With the panel’s {'rating' if is_one else 'numbers'}, {who} would"
    if cause.evidence == "plan":
        then = "take this step" if matter.course else "not add this step"
        return f"{lead} {then}."
    return f"{lead} place it as the panel does."


def untraced_words(found: Disputes, matter: Matter) -> str:
    """For a dispute with no known cause."""
    knock_on = matter.subject[0] and all(voice.dissent.is_knock_on for voice in matter.voices)
    lead = "They place it as the panel does, and differ about others. " if knock_on else ""
    return lead + ("No single judgement was found to settle it." if found.is_traced else "Not traced yet.")


def bearing_words(item: Item) -> str:
    """The steps that turn on it."""
    disputed, added = ([name_of(each) for each in some] for some in (item.disputed, item.added))
    return listing(disputed, "and", 3) or f"Whether to add {listing(added, 'and', 3)}"


# Members


def loss_words(verdict: Verdict) -> str:
    """What the panel's plan loses against their own best, by their judgements."""
    if (loss := verdict.loss) is None:
        return "–"
    if loss <= 0 and verdict.trial and verdict.trial.broken:
        return "Not allowed"
    if loss <= 0:
        return "Nothing" if verdict.proven else "Nothing known"
    part = share(loss, verdict.value or 0)
    part = f" ({'under 1%' if part == '0%' else part})" if part else ""
    return f"{'' if verdict.proven else 'At least '}{few_digits(loss)}{part}"


def trial_words(study: Study, verdict: Verdict) -> str:
    """What else there is to say of the panel's plan by their judgements."""
    trial, said = verdict.trial, [] if verdict.has_plan else ["No plan keeps every limit and rule."]
    if trial is None:
        return " ".join(said)
    if trial.value is None:
        said.append("The panel’s plan is not possible as they see it.")
    elif trial.impossible:
        said.append(f"The panel’s move is not open to {names_of(trial.impossible, 'and')}, and is left out.")
    if trial.broken:
        broken = names_of([f"“{name}”" for name in trial.broken], "and")
        said.append(f"As they see it, the panel’s plan breaks {broken}.")
    elif verdict.loss == 0 and (extra := total([trial.cost or 0, -(verdict.cost or 0)])) > 0:
        said.append(f"Their own plan scores the same for {short_money(extra, study.currency)} less.")
    return " ".join(said)
