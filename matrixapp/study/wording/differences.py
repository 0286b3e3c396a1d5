"""How one version of a study differs from another, in sentences."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from msgspec import UNSET
from msgspec.structs import replace

from matrixapp.study.numbers.exact import shown
from matrixapp.study.periods.pins import pin_of
from matrixapp.study.schema import Limit, Move, Rule, Study
from matrixapp.study.uncertain import amount_text, caution, confidence_of
from matrixapp.study.wording.actions import action_sentence, bonus_sentence
from matrixapp.study.wording.direction import arrow, isolated, without_isolates
from matrixapp.study.wording.limits import amount_of, moves_listing, sentence_of
from matrixapp.study.wording.listing import listing, names_of
from matrixapp.study.wording.panel_differences import changes_of_panel
from matrixapp.study.wording.results import counted, place
from matrixapp.study.wording.timing import window_words

MOST = 12  # sentences
DETAILED = 3  # changed moves that get a sentence each
BOUNDS = {"max": "at most", "min": "at least"}
DRIFTED = "Changed the drift of"
MUST_HAVE = {True: "Now a must-have:", False: "No longer a must-have:"}
SETTINGS = {
    "matrix": "The matrix or its criteria changed",
    "default_costs": "Default costs changed",
    "resources": "Resources changed",
    "indicators": "The columns of figures changed",
    "shares": "The objective or the lot size changed",
    "withdrawal": "Moving outside for free was switched",
    "weight_by_size": "Weighting by size was switched",
    "words": "The scale of words changed",
    "name": "The study was renamed",
    "description": "The description changed",
    "currency": "The currency changed",
    "number_style": "The number style changed",
    "accepted": "The earlier roadmap to keep near changed",
}


def _rank(study: Study) -> str:
    return "Default value" if study.kind == "selection" else "Rank"


def choices_of(study: Study) -> dict[tuple[str, str], str]:
    """What a scenario chooses, in words, by (kind, name)."""
    ranked = [area for area in study.areas if area.value or study.kind != "selection"]
    found = {(_rank(study), area.name): shown(area.value) for area in ranked}
    found["Setting", "Confidence"] = caution(confidence_of(study))
    entries: list[Limit | Rule] = [*study.limits, *study.rules]
    for entry in entries:
        found[type(entry).__name__, entry.name] = sentence_of(study, entry) if entry.enabled else "Off"
    return found


def _paired(before: list[Any], after: list[Any]) -> Iterator[tuple[Any, Any]]:
    """The old and the new version of each named entry that differs. None stands for an absent one."""
    old = {each.name: each for each in before}
    new = {each.name: each for each in after}
    return ((old.get(name), new.get(name)) for name in old | new if old.get(name) != new.get(name))


def _bound(study: Study, limit: Limit, was: Any, now: Any) -> str:
    """Such as "€90 → €120 in 2027"; nothing unless both are numbers, or name the same periods."""
    if isinstance(was, dict) and isinstance(now, dict) and was.keys() == now.keys():
        changed = [name for name in now if was[name] != now[name]]
        changes = [f"{_bound(study, limit, was[name], now[name])} in {isolated(name)}" for name in changed]
        return listing(changes, "and")
    if any(bound is None or isinstance(bound, dict) for bound in (was, now)):
        return ""
    return arrow(amount_of(study, limit, was), amount_of(study, limit, now))


def _periods(before: Study, after: Study) -> list[str]:
    old, new = before.period_names(), after.period_names()
    if old != new and not (old and new):
        return [f"Spread over {names_of(new, 'and')}" if new else "Removed the periods"]
    found = []
    for was, now in _paired(before.periods, after.periods):
        if was and now:
            found.append(f"Weight of {isolated(now.name)}: {shown(was.weight)} → {shown(now.weight)}")
        else:
            found.append(f"{'Added' if now else 'Removed'} the period {isolated((now or was).name)}")
    if [name for name in old if name in new] != [name for name in new if name in old]:
        found.append("The order of the periods changed")
    return found


def _entry(study: Study, old: Any, new: Any) -> str:
    if new is None:
        is_pin = isinstance(old, Limit) and pin_of(old)  # whose name is a sentence
        return f"Removed: {old.name}" if is_pin else f"Removed {old.name}"
    sentence = sentence_of(study, new)
    if old is None:
        is_told = without_isolates(sentence) == new.name
        return f"Added: {sentence}" if is_told else f"Added {new.name}: {sentence}"
    if replace(old, enabled=new.enabled) == new:
        return f"{new.name} switched {'on' if new.enabled else 'off'}"
    for side in BOUNDS if isinstance(new, Limit) else ():
        was, now = getattr(old, side), getattr(new, side)
        if replace(old, **{side: now}) == new and (change := _bound(study, new, was, now)):
            return f"{new.name}: {BOUNDS[side]} {change}"
    return f"{new.name} is now{'' if new.enabled else ' off'}: {sentence}"


def _objects(before: Study, after: Study) -> Iterator[str]:
    names: dict[str, list[str]] = {
        verb: [] for verb in ("Added", "Removed", "Changed", DRIFTED, *MUST_HAVE.values())
    }
    for old, new in _paired(before.objects, after.objects):
        if old is None:
            names["Added"].append(new.name)
        elif new is None:
            names["Removed"].append(old.name)
        elif replace(old, required=new.required) == new:
            names[MUST_HAVE[new.required]].append(new.name)
        elif replace(old, drift=new.drift) == new:
            names[DRIFTED].append(new.name)
        else:
            names["Changed"].append(new.name)
    return (f"{verb} {names_of(each, 'and')}" for verb, each in names.items() if each)


def _price(move: Move | None) -> str:
    if move is not None and not move.allowed:
        return "not possible"
    first = "blank" if move is None or move.cost is UNSET else amount_text(move.cost, shown)
    return " + ".join([first, *(amount_text(phase.cost, shown) for phase in (move and move.later) or ())])


def _move(old: Move | None, new: Move | None) -> str:
    prices = [_price(move) for move in (old, new)]
    starts = [(move and window_words(move)) or "at any time" for move in (old, new)]
    changes = [
        f"{what} {was} → {now}" for what, (was, now) in (("cost", prices), ("start", starts)) if was != now
    ]
    return "; ".join(changes) or "value or resources changed"


def _priced(study: Study, name: str, to: str | None) -> str:
    if study.kind != "selection":
        return f"{isolated(name)} to {isolated(place(to))}"
    return moves_listing(study, {name: to})


def _moves(before: Study, after: Study) -> list[str]:
    if before.moves == after.moves:
        return []
    old = {(move.object, move.to): move for move in before.moves}
    new = {(move.object, move.to): move for move in after.moves}
    both = {item.name for item in before.objects} & {item.name for item in after.objects}
    changed = [key for key in old | new if key[0] in both and old.get(key) != new.get(key)]
    if len(changed) > DETAILED:
        what = "Costs or values" if after.kind == "selection" else counted(len(changed), "move")
        return [f"{what} changed, of {names_of(list(dict(changed)), 'and')}"]
    sentences = []
    for name, to in changed:
        sentences.append(f"{_priced(after, name, to)}: {_move(old.get((name, to)), new.get((name, to)))}")
    return sentences


def _described(kind: str, before: list[Any], after: list[Any], words: Callable[[Any], str]) -> Iterator[str]:
    for old, new in _paired(before, after):
        if new is None:
            yield f"Removed the {kind} {old.name}"
        else:
            yield f"{'Added' if old is None else 'Changed'} the {kind} {new.name}: {words(new)}"


def changes_of_actions(before: Study, after: Study) -> list[str]:
    """And of the bonuses."""
    return [
        *_described("action", before.actions, after.actions, partial(action_sentence, after)),
        *_described("bonus", before.bonuses, after.bonuses, partial(bonus_sentence, after)),
    ]


def changes_of_choices(before: Study, after: Study) -> list[str]:
    """In the limits, the rules, the areas with their ranks, and the confidence."""
    entries = [*_paired(before.limits, after.limits), *_paired(before.rules, after.rules)]
    found = [_entry(after, old, new) for old, new in entries]
    for old, new in _paired(before.areas, after.areas):
        if old and new:
            found.append(f"{_rank(after)} of {isolated(new.name)}: {shown(old.value)} → {shown(new.value)}")
        else:
            kind = "pot" if after.kind == "selection" else "area"
            found.append(f"{'Added' if new else 'Removed'} the {kind} {(new or old).name}")
    was, now = confidence_of(before), confidence_of(after)
    if was != now:
        found.append(f"Confidence: {shown(was)} → {shown(now)}")
    return found


def what_changed(before: Study, after: Study) -> list[str]:
    found = [*changes_of_panel(before.panel, after.panel), *_periods(before, after)]
    found += [*changes_of_choices(before, after), *_objects(before, after)]
    found += [*_moves(before, after), *changes_of_actions(before, after)]
    found += [words for key, words in SETTINGS.items() if getattr(before, key) != getattr(after, key)]
    if len(found) <= MOST:
        return found
    return [*found[: MOST - 1], f"And {shown(len(found) - MOST + 1)} more changes"]
