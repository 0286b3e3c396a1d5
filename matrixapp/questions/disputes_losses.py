"""The panel's plan by each member's own judgements, in words: what it loses, and what it breaks."""

from matrixapp.questions.disputes import Disputes
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import few_digits, shown
from matrixapp.study.numbers.money import short_money
from matrixapp.study.panel.verdicts import Breach, Verdict
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.limits import amount_of
from matrixapp.study.wording.listing import listing, names_within
from matrixapp.study.wording.results import share


def broken_words(names: list[str], word: str = "and") -> str:
    return listing([f"“{isolated(name)}”" for name in names], word, 2)


def loss_words(verdict: Verdict) -> str:
    """What the panel's plan loses against their own best. One that is not allowed has no loss to tell."""
    if verdict.trial and verdict.trial.broken:
        return f"Breaks {broken_words(verdict.trial.broken)}"
    if (loss := verdict.loss) is None:
        return "Not possible" if verdict.rules_out else "–"
    if loss <= 0:
        return "Nothing" if verdict.proven else "Nothing known"
    part = share(loss, verdict.value or 0)
    part = f" ({'under 1%' if part == '0%' else part})" if part else ""
    return f"{'' if verdict.proven else 'At least '}{few_digits(loss)}{part}"


def _breach_words(study: Study, breaches: list[Breach]) -> str:
    """Of one bound, as one member or several see it: "would cost €300, where “Budget” allows €200"."""
    first, sums = breaches[0], sorted(each.used for each in breaches)
    limit = next(each for each in study.limits if each.name == first.limit)
    used = " to ".join(dict.fromkeys(amount_of(study, limit, each) for each in (sums[0], sums[-1])))
    parts = [
        f"would {'cost' if limit.measure == 'cost' else 'come to'} {used}",
        f"for {isolated(first.subject)}" if first.subject else "",
        first.when,
    ]
    demand = f"{'allows' if first.used > first.bound else 'needs'} {amount_of(study, limit, first.bound)}"
    return f"{' '.join(filter(None, parts))}, where {broken_words([first.limit])} {demand}"


def breach_words(study: Study, found: Disputes) -> str:
    """By how much the plan misses the bound that it breaks for most members."""
    alike: dict[object, dict[str, Breach]] = {}
    for verdict in found.verdicts:
        for each in verdict.trial.breaches if verdict.trial else ():
            alike.setdefault((each.limit, each.subject, each.when, each.bound), {})[verdict.member] = each
    if not alike:
        return ""
    seen = max(alike.values(), key=len)
    who = f"{isolated(next(iter(seen)))} sees" if len(seen) == 1 else f"{shown(len(seen))} members see"
    return f"As {who} it, the panel’s plan {_breach_words(study, list(seen.values()))}."


def trial_words(study: Study, verdict: Verdict) -> str:
    """What else there is to say of the panel's plan by their judgements."""
    trial, said = verdict.trial, [] if verdict.has_plan else ["No plan keeps every limit and rule."]
    if trial is None:
        return " ".join(said)
    if trial.value is None:
        said.append("The panel’s plan is not possible as they see it.")
    elif trial.impossible:
        names = names_within(trial.impossible)
        why = f"They see {names} in an area from which the plan’s move cannot be made"
        said.append(f"{why}, so the plan is scored without that move.")
    faults = [_breach_words(study, [each]) for each in trial.breaches]
    if rules := [name for name in trial.broken if all(name != each.limit for each in trial.breaches)]:
        faults.append(f"breaks {broken_words(rules)}")
    if faults:
        said.append(f"As they see it, the plan {'; and it '.join(faults)}.")
    elif verdict.loss == 0 and (extra := total([trial.cost or 0, -(verdict.cost or 0)])) > 0:
        said.append(f"Their own plan scores the same for {short_money(extra, study.currency)} less.")
    return " ".join(said)
