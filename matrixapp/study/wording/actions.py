"""Actions and bonuses in words."""

from collections.abc import Sequence

from matrixapp.study.actions.effects import Change
from matrixapp.study.actions.points import RAISE
from matrixapp.study.matrix.criteria import times as product
from matrixapp.study.numbers.exact import Number, few_digits, magnitude, shown
from matrixapp.study.numbers.money import money
from matrixapp.study.plan.deeds import Deed
from matrixapp.study.plan.played import PlannedBonus, PlayedPlan, SharedDeed
from matrixapp.study.schema import Action, Amount, Bonus, Study
from matrixapp.study.uncertain import amount_text
from matrixapp.study.wording.conditions import facts
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import listing, names_of
from matrixapp.study.wording.results import counted, signed
from matrixapp.study.wording.timing import window_words


def _apart(before: Number, after: Number) -> tuple[str, str]:
    """In few digits, but never the same."""
    pairs = ((few_digits(before, digits), few_digits(after, digits)) for digits in range(4, 62))
    return next(pair for pair in pairs if pair[0] != pair[1] or before == after)


def _from_to(change: Change) -> str:
    return " → ".join(_apart(change.before, change.after))


def change_words(change: Change) -> str:
    """Such as "Research 3 → 4"."""
    return f"{isolated(change.name)} {_from_to(change)}"


def changes_words(changes: Sequence[Change]) -> str:
    return ", ".join(map(change_words, changes))


def repeated(name: str, times: int) -> str:
    return isolated(name) + {1: "", 2: ", twice"}.get(times, f", {shown(times)} times")


def deed_name(deed: Deed) -> str:
    return repeated(deed.action, deed.times) + (" (shared)" if deed.is_shared else "")


def deed_parts(deed: Deed) -> tuple[str, str]:
    """What is done, and what that changes. "Raise Research" needs only its "3 → 5"."""
    if len(deed.changes) == 1 and deed.action == RAISE + deed.changes[0].name and not deed.is_shared:
        return isolated(deed.action), _from_to(deed.changes[0])
    return deed_name(deed), changes_words(deed.changes)


def deed_words(deed: Deed) -> str:
    """Such as "Hire two professors: Research 3 → 4"."""
    name, effect = deed_parts(deed)
    return f"{name}: {effect}" if effect else name


def actions_by_object(plan: PlayedPlan | None) -> dict[str | None, str]:
    """Such as "Hire two professors, twice; Advertise". None has the shared actions."""
    names: dict[str | None, list[str]] = {}
    for step in plan.steps if plan else ():
        if step.action and step.times:
            names.setdefault(step.object, []).append(repeated(step.action, step.times))
    return {name: "; ".join(own) for name, own in names.items()}


def earned_bonuses(plan: PlayedPlan | None) -> str:
    return names_of([each.bonus.name for each in plan.bonuses if each.is_earned], "and") if plan else ""


def effects_words(study: Study, action: Action, times: int = 1) -> str:
    """Such as "Research +1, Demand −2"."""
    adds = [*action.adds.ratings.items()]
    adds += [(axis.name or key, getattr(action.adds, key)) for key, axis in study.axes().items()]
    return ", ".join(f"{isolated(name)} {signed(product(amount, times))}" for name, amount in adds if amount)


def shared_words(study: Study, deed: SharedDeed) -> str:
    """What it does, such as "Teaching +1 for 5 faculties"."""
    whom = counted(deed.reached, study.noun.one, study.noun.many)
    return f"{effects_words(study, deed.action, deed.times) or 'No change'} for {whom}"


def _priced(study: Study, amount: Amount) -> str:
    return amount_text(amount, shown) if isinstance(amount, list | str) else money(amount, study.currency)


def action_sentence(study: Study, action: Action) -> str:
    """All that it says, without its name."""
    rates = [("unit of size", action.cost_per_size), *action.cost_per_figure.items()]
    costs = [_priced(study, action.cost)] if action.cost else []
    costs += [f"{_priced(study, rate)} per {isolated(name)}" for name, rate in rates if rate]
    parts = [f"{effects_words(study, action) or 'No change'} for {' plus '.join(costs) or 'nothing'}"]
    parts += [
        f"uses {amount_text(amount, shown)} of {isolated(name)}" for name, amount in action.uses.items()
    ]
    parts += [f"up to {shown(action.times)} times"] * (action.times > 1) + ["shared"] * action.shared
    for word, names in (("only for", action.objects), ("only in", action.groups)):
        if names is not None:
            parts.append(f"{word} {names_of(names, 'and') or 'none'}")
    return "; ".join(filter(None, [*parts, window_words(action)]))


def bonus_sentence(study: Study, bonus: Bonus) -> str:
    """Such as "If Law and Arts end in Invest, the score rises by 2"."""
    worth = "value" if study.kind == "selection" else "score"
    verb = "rises" if bonus.value > 0 else "falls"
    effects = [f"the {worth} {verb} by {shown(magnitude(bonus.value))}"] if bonus.value else []
    if cost := bonus.cost:
        is_saving = not isinstance(cost, list | str) and cost < 0
        effects.append(
            f"that {'saves' if is_saving else 'costs'} {_priced(study, cost).replace('−', '', is_saving)}"
        )
    return f"If {facts(study, bonus.if_)}, {listing(effects, 'and') or 'nothing changes'}"


def planned_bonus_words(study: Study, planned: PlannedBonus) -> str:
    conditions = facts(study, planned.bonus.if_)
    return conditions if planned.is_earned else f"No longer: {conditions}"
