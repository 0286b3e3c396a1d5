"""What a panel disputes, as a whole, in the words that the page, the slide and the command share."""

from collections.abc import Iterable
from typing import NamedTuple

from matrixapp.questions.disputes import Disputes
from matrixapp.questions.disputes_losses import broken_words
from matrixapp.questions.disputes_steps import riding_words
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number, shown
from matrixapp.study.numbers.money import short_money
from matrixapp.study.panel.agenda import Matter
from matrixapp.study.schema import Study
from matrixapp.study.wording.comparisons import METHODS
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital, names_within
from matrixapp.study.wording.results import counted, with_aside


class Naming(NamedTuple):
    """How a sentence speaks of the panel's plan."""

    it: str
    its: str


IT = Naming("it", "its")


def naming_of(found: Disputes) -> Naming:
    return Naming("the plan", "the plan’s") if found.is_applied else Naming("the panel’s plan", "the panel’s")


def _whom(found: Disputes, voters: int) -> str:
    """Those of whom the finding speaks."""
    if found.unheard:
        return f"the {shown(voters)} of {counted(len(found.members), 'member')} compared so far"
    if voters == len(found.members):
        return "every member"
    return "every member who has a plan"


def alarm(found: Disputes, plan: Naming, *, fully: bool = True) -> str:
    """That the plan is not allowed as some members see it, or nothing. Told `fully`, it names the limit."""
    against = [each for each in found.verdicts if each.rules_out]
    if not against:
        return ""
    trials = [each.trial for each in against if each.trial]
    names = list(dict.fromkeys(name for trial in trials for name in trial.broken))
    fault = f"breaks {broken_words(names) if fully else 'a limit or rule'}"
    if not all(trial.broken for trial in trials):
        fault = "cannot be carried out"
    elif len({frozenset(trial.broken) for trial in trials}) > 1 and fully:
        fault = f"breaks {broken_words(names, 'or')}"
    who = f"{shown(len(against))} of {counted(len(found.members), 'member')}"
    return f"{capital(plan.it)} {fault} as {who} see{'s' * (len(against) == 1)} it"


def _aside(study: Study, found: Disputes) -> str:
    """What its steps are, where they could be taken for the plan's moves, or for a roadmap's steps."""
    shared = sum(course.subject[0] is None for course in found.courses)
    if shared == len(found.courses):
        return "all shared actions"
    if shared:
        own = counted(len(found.courses) - shared, study.noun.one, study.noun.many)
        return f"{own}, {counted(shared, 'shared action')}"
    has_tasks = study.periods and any(len(course.steps) > 1 for course in found.courses)
    return f"one for each {study.noun.one}" if has_tasks else ""


def _disputed_words(study: Study, found: Disputes, plan: Naming, *, fully: bool) -> str:
    debate, aside = found.debate, _aside(study, found) if fully or plan != IT else ""
    steps = with_aside(counted(len(found.courses), "step"), aside)
    whom, shared = _whom(found, len(debate.voters)), len(debate.shared)
    if len(found.courses) == 1:
        return f"{capital(plan.its)} one step does not hold for {whom}"
    if not shared:
        return f"None of {plan.its} {steps} holds for {whom}"
    held = f"{shown(shared)} of {plan.its} {steps} hold{'s' * (shared == 1)} for {whom}"
    if not fully:
        return held
    if len(debate.disputed) > 1:
        return f"{held}; {shown(len(debate.disputed))} are disputed"
    name = debate.disputed[0].name
    short_name = next((item.short_name for item in study.objects if item.name == name), None)
    return f"{held}; only {isolated(short_name or name)} is disputed"


def holding(study: Study, found: Disputes, plan: Naming, *, fully: bool = True) -> str:
    """How much of the plan holds. It says so if it does not cover every member."""
    debate = found.debate
    voters = len(debate.voters)
    if found.plan is None:
        some = f", but {counted(voters, 'member has', 'members have')} one by their own" if voters else ""
        return f"No plan keeps every limit and rule by the panel’s judgements{some}"
    if found.is_alone:
        if not fully:
            return f"{capital(plan.it)} rests on one member’s judgements alone"
        who = isolated(found.members[0])
        return f"Only {who} has given judgements, so there is no second opinion to test {plan.it} against"
    if not voters:
        return "No member’s plan is known yet" if found.unheard else "No member has a plan of their own"
    whom, added = _whom(found, voters), counted(len(debate.added), "step")
    if debate.disputed:
        return _disputed_words(study, found, plan, fully=fully)
    if not debate.added:
        if found.exact and voters == len(found.members):
            return f"No disagreement matters: {plan.it} is the best by every member’s own judgements"
        return f"{capital(plan.it)} is the same for {whom}"
    if not found.courses:
        return f"{capital(plan.it)} takes no step, but some members would take {added}"
    return f"Every step of {plan.it} holds for {whom}, though some would add {added}"


def headlines(study: Study, found: Disputes, plan: Naming) -> list[str]:
    """The finding without a full stop, from the fullest to the shortest. None leaves out a broken limit."""
    if not (broken := alarm(found, plan)):
        return [holding(study, found, plan, fully=each) for each in (True, False)]
    both = [f"{broken}. {holding(study, found, IT, fully=each)}" for each in (True, False)]
    return [*both, broken, alarm(found, plan, fully=False)]


def headline(study: Study, found: Disputes) -> str:
    return headlines(study, found, naming_of(found))[0]


def cost_of(matters: Iterable[Matter]) -> Number:
    """Of the panel's steps among them."""
    return total(each.course.cost for each in matters if each.course)


def money_words(study: Study, found: Disputes) -> str:
    """How much of the plan's cost holds for everyone."""
    debate, costs = found.debate, [course.cost for course in found.courses]
    if found.plan is None or found.is_alone or not debate.voters or not any(costs):
        return ""
    held, disputed = (short_money(cost_of(each), study.currency) for each in (debate.shared, debate.disputed))
    whom = "everyone" if len(debate.voters) == len(found.members) else _whom(found, len(debate.voters))
    plan, whole = naming_of(found), short_money(found.plan.cost, study.currency)
    spent, rest = f"the {whole} that {plan.it} costs", ""
    if total(costs) != found.plan.cost:  # staying and bonuses may have costs too
        spent = f"the {short_money(total(costs), study.currency)} that {plan.its} steps cost"
        rest = f" The whole plan costs {whole}."
    if not debate.disputed:
        return f"All of {spent} holds for {whom}.{rest}"
    if not debate.shared:
        return f"All of {spent} is disputed.{rest}"
    return f"Of {spent}, {held} holds for {whom} and {disputed} is disputed.{rest}"


def same_ends_words(study: Study, found: Disputes) -> str:
    """It counts the steps that `same_end_words` marks."""
    count = sum(each.is_about_means for each in found.debate.disputed)
    agree = f"most members agree where the {study.noun.one} should end, but not on what that takes"
    return f"On {counted(count, 'disputed step')}, {agree}." if count else ""


def riders_words(study: Study, found: Disputes) -> str:
    """The moves of the plan that are no steps."""
    names = [str(course.subject[0]) for course in found.riders]
    if not names:
        return ""
    if len(names) == 1:
        means = riding_words(study, found, names[0])
        return f"{isolated(names[0])} changes area by {means}, with no step of its own."
    means = "shared actions or drift" if study.periods else "shared action alone"
    return f"{names_within(names, 3)} change area by {means}, with no step of their own."


def summary(study: Study, found: Disputes) -> list[str]:
    """The sentences that follow the headline."""
    said = money_words(study, found), same_ends_words(study, found), riders_words(study, found)
    return list(filter(None, said))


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
    said = [text.format(names_within(names)) for text, names in lists.items() if names]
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
    return words + (f" {names_within(found.silent)} gave no judgement." if found.silent else "")
