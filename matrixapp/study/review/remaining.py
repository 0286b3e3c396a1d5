"""The study of the periods that remain, in which today is what happened."""

from collections.abc import Iterator

from msgspec.structs import replace

from matrixapp.study.derived.panels import panel_later
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.shortening import with_short_names
from matrixapp.study.format.validate import validate
from matrixapp.study.matrix.criteria import total
from matrixapp.study.model.ways.table import holds
from matrixapp.study.numbers.exact import shown
from matrixapp.study.periods.pins import UNDER_WAY, Pin, pin_of
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.review.actions_left import ActionsLeft
from matrixapp.study.review.actuals import Actuals, StepActual
from matrixapp.study.review.checks import checked_outcome, setting_of
from matrixapp.study.review.differences import REVIEW_OF, missed_remark, overdue_remark
from matrixapp.study.review.limits_left import LimitsLeft
from matrixapp.study.review.moves_left import MovesLeft
from matrixapp.study.review.naming import Key, step_name
from matrixapp.study.review.objects_left import objects_left
from matrixapp.study.review.outcome import Outcome
from matrixapp.study.review.usage import Usage
from matrixapp.study.schema import Bonus, Limit, Remark, Resource, Rule, Step, Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.results import unused_name


def remaining(study: Study, played: PlayedPlan, actuals: Actuals, name: str) -> Study:
    """After the first period of the `played` roadmap. Faults in the actuals raise a StudyError."""
    return study_after(checked_outcome(setting_of(study, played.steps), actuals), name)


def name_after(study: Study) -> str:
    """Such as "Faculties, from 2028". That of an earlier review is replaced."""
    first, *later = study.period_names()
    return f"{study.name.removesuffix(f', from {first}')}, from {later[0]}" if later else study.name


def periods_left(study: Study) -> str:
    """Such as "2028 to 2031"; nothing after the last."""
    later = study.period_names()[1:]
    return f"{later[0]} to {later[-1]}" if len(later) > 2 else " and ".join(later)


def study_after(outcome: Outcome, name: str) -> Study:
    if len(outcome.study.periods) < 2:
        raise StudyError(f"{quoted(outcome.setting.period)} is the last period, so nothing is left to plan.")
    study = with_short_names(_Rest(outcome).study(name))
    validate(study)
    return study


class _Rest:
    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.setting, self.old = outcome, outcome.setting, outcome.study
        self.periods = self.old.period_names()[1:]
        self.matrix, self.objects = objects_left(outcome)
        items = (ending.item for ending in outcome.endings.values())
        positioned = {item.name for item in items if self.setting.positions.has_position(item)}
        self.actions = ActionsLeft(outcome, positioned)
        self.movers = {name: ending.move for name, ending in outcome.endings.items() if ending.move}

    def study(self, name: str) -> Study:
        old = self.old
        declared = {resource.name: resource for resource in old.resources}
        return replace(
            old,
            name=name,
            periods=old.periods[1:],
            matrix=self.matrix,
            objects=self.objects,
            moves=MovesLeft(self.outcome).all(),
            actions=self.actions.actions,
            bonuses=[self._bonus(bonus) for bonus in old.bonuses],
            resources=[declared.get(each, Resource(each)) for each in old.resource_names()],
            limits=self._limits(),
            rules=[replace(rule, enabled=False) if self._is_overtaken(rule) else rule for rule in old.rules],
            accepted=list(self._accepted()),
            account=[*old.account, *self._remarks()],
            panel=panel_later(old, self.matrix),
        )

    def _bonus(self, bonus: Bonus) -> Bonus:
        is_paid = holds(bonus, self.setting.today) or holds(bonus, self.outcome.places)
        return replace(bonus, cost=None) if is_paid else bonus

    def _is_overtaken(self, rule: Rule) -> bool:
        """Whether the first has set out although the second is not there. No plan can mend that."""
        move = self.movers.get(rule.if_.object)
        has_set_out = move is not None and move.key.to in rule.if_.areas
        is_ready = self.outcome.places[rule.then.object] in rule.then.areas
        return rule.enabled and rule.before and has_set_out and not is_ready

    def _is_open(self, key: Key) -> bool:
        if key.action is None:
            return key.object not in self.movers
        return key.object in self.actions.open_to.get(key.action, ())

    def _accepted(self) -> Iterator[Step]:
        """What is under way starts anew at once. What was done ahead of time is no longer expected."""
        first = self.periods[0]
        for name, move in self.movers.items():
            if move.status == "under way":
                yield Step(name, move.key.to, period=first)
        for name, step in self.actions.finished.items():
            yield Step(step.key.object, action=name, times=1, period=first)
        for later in self.setting.later:
            key = Key.of(later)
            is_made = key.object in self.movers and self.movers[key.object].key == key
            if not is_made and (key.is_move or key.action in self.actions.open_to):
                yield later

    def _commitments(self) -> Iterator[Limit]:
        for name, move in self.movers.items():
            if move.status == "under way":
                pin = Pin(name, self.periods[len(move.rest) - 1], move.key.to)
                yield pin.limit(f"{UNDER_WAY}{step_name(self.old, move.key)}")
        for name, step in self.actions.finished.items():
            pin = Pin(step.key.object, self.periods[0], action=name)
            yield pin.limit(f"{UNDER_WAY}{step_name(self.old, step.key)}")

    def _one_move_each(self) -> Iterator[Limit]:
        """Those that have moved have no prices of their own left, but defaults could move them again."""
        old = self.old
        arrived = [name for name, move in self.movers.items() if move.status == "done"]
        if arrived and (old.withdrawal or any(each.from_ != each.to for each in old.default_costs)):
            yield Limit(f"Settled in {self.setting.period}", "changes", max=0, objects=arrived)

    def _with_actions_left(self, limit: Limit) -> Limit | None:
        if not limit.actions:
            return limit
        names = [name for name in limit.actions if name in self.actions.open_to]
        if limit.measure != "count":
            names += [
                name for name, step in self.actions.finished.items() if step.key.action in limit.actions
            ]
        return replace(limit, actions=names) if names else None

    def _carried(self) -> Iterator[Limit]:
        left = LimitsLeft(self.outcome)
        for limit in self.old.limits:
            if (pin := pin_of(limit)) is None or self._is_open(Key(pin.object, pin.to, pin.action)):
                yield from filter(None, map(self._with_actions_left, left.of(limit)))

    def _limits(self) -> list[Limit]:
        limits: dict[str, Limit] = {}
        for limit in [*self._carried(), *self.actions.limits, *self._one_move_each(), *self._commitments()]:
            name = unused_name(limit.name, limits)
            limits[name] = replace(limit, name=name)
        return list(limits.values())

    def _carried_amounts(self) -> Iterator[str]:
        """Why the next period's number is not the one that was typed."""
        past, following, usage = isolated(self.setting.period), isolated(self.periods[0]), Usage(self.outcome)
        for limit in self.old.limits:
            if limit.enabled and limit.carry_over and isinstance(limit.max, dict) and not limit.per:
                most, used = limit.max[self.setting.period], usage.of(limit)[None]
                gap, name = shown(total([max(most, used), -min(most, used)])), quoted(limit.name)
                if used < most:
                    yield f"{name} has {gap} more in {following}, which {past} left."
                elif used > most:
                    yield f"{name} has {gap} less in {following}, which {past} overran."

    def _overdue(self) -> Iterator[Key]:
        """What finishes each step that is under way although the roadmap had it done."""
        finishing = {step.key: name for name, step in self.actions.finished.items()}
        for key in self.setting.planned:
            is_due = self.setting.progress(StepActual.of(key)).status == "done"
            if is_due and self.outcome.steps[key].status == "under way":
                yield key._replace(action=finishing.get(key, key.action))

    def _remarks(self) -> Iterator[Remark]:
        past = self.setting.period
        source = REVIEW_OF + past
        yield Remark(f"Today is the end of {past}, as reviewed in {quoted(self.old.name)}.", "read", source)
        yield from (Remark(text, "read", source) for text in self._carried_amounts())
        yield from (missed_remark(self.old, key, past) for key in self.outcome.missed)
        yield from (overdue_remark(self.old, key, past) for key in self._overdue())
        for rule in filter(self._is_overtaken, self.old.rules):
            first, second = quoted(rule.if_.object), quoted(rule.then.object)
            text = (
                f"The rule {quoted(rule.name)} is switched off, because {first} went ahead without {second}."
            )
            yield Remark(text, "check", source)
