"""The study that follows once a plan has been carried out."""

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.actions.takers import Takers
from matrixapp.study.derived.panels import panel_later
from matrixapp.study.errors import StudyError, quoted
from matrixapp.study.format.shortening import with_short_names
from matrixapp.study.matrix.criteria import scorings
from matrixapp.study.matrix.placement import area_of
from matrixapp.study.model.blank_costs import BlankCosts
from matrixapp.study.plan.moves import Places
from matrixapp.study.plan.played import PlayedPlan
from matrixapp.study.schema import Action, Move, Object, Study


def _actions_left(study: Study, played: PlayedPlan) -> list[Action]:
    """An action that can be taken only once is no longer open to those that took it."""
    done = {(step.object, step.action) for step in played.steps}
    takers, left = Takers(study), []
    for action in study.actions:
        names = [study.objects[number].name for number in takers.of(action)]
        open_to = [name for name in names if (None if action.shared else name, action.name) not in done]
        is_spent = action.times == 1 and open_to != names
        left.append(replace(action, objects=open_to) if is_spent else action)
    return left


def _as_it_is_then(study: Study, before: Object, after: Object) -> Object:
    """Where actions added to an axis beyond what its ratings give, the position stands without them."""
    ratings = dict(after.ratings or {})
    for key, scoring in scorings(study).items():
        if scoring.of(ratings) not in (None, getattr(after, key)):
            ratings = {name: rating for name, rating in ratings.items() if name not in scoring.weights}
    return replace(before, x=after.x, y=after.y, ratings=ratings or None, area=None)


def next_period(study: Study, plan: Places, name: str, played: PlayedPlan | None = None) -> Study:
    """Each object that moves is placed by area alone, since a plan gives it no figures.

    One that the `played` plan's actions change has its new ratings and position.

    The price of the move that it made must not become a price of staying, nor its old price of staying
    one of going back, so those two go. Its other moves keep their costs, and all keep their values.
    """
    if study.periods:
        first = quoted(study.periods[0].name)
        raise StudyError(f"This plan has periods. Accept it and review {first} to plan on from there.")
    today = {item.name: area_of(study.matrix, item) for item in study.objects}
    blank_costs = BlankCosts.of(study)
    moves = []
    for move in study.moves:
        old, new = today[move.object], plan[move.object]
        if old != new:
            cost, allowed = blank_costs.typed(move, old)
            spent = move.to in (old, new)
            move = Move(move.object, move.to, UNSET, move.value, None if spent else move.uses)
            blank_costs.set_cell(move, new, None if spent else cost, allowed)
            if move.cost is UNSET and allowed and move.value is None and not move.uses:
                continue  # it says nothing
        moves.append(move)
    objects = [
        item
        if plan[item.name] == today[item.name]
        else replace(item, x=None, y=None, ratings=None, area=plan[item.name])
        for item in study.objects
    ]
    if played and study.actions:
        changed = played.changed
        objects = [_as_it_is_then(study, o, changed[o.name]) if o.name in changed else o for o in objects]
        study = replace(study, actions=_actions_left(study, played))
    panel = panel_later(study, study.matrix)
    return with_short_names(replace(study, name=name, objects=objects, moves=moves, panel=panel))
