"""The answer in one sentence, which heads the Plan page and the deck."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from matrixapp.study.answer import Answer
from matrixapp.study.matrix.criteria import total
from matrixapp.study.matrix.placement import best_first
from matrixapp.study.numbers.exact import Number, magnitude, shown
from matrixapp.study.numbers.money import short_money
from matrixapp.study.plan.moves import PlannedMove
from matrixapp.study.schema import Noun, Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import listing
from solver.result import Status

SPELT = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
LONGEST_NAME = 60  # of an object or an area that the sentence names
NAMED_AREAS = 2  # with more destinations, the sentence gives directions instead


class Verb(NamedTuple):
    one: str
    many: str

    def then(self, words: str) -> "Verb":
        return Verb(f"{self.one} {words}", f"{self.many} {words}")


IS, MOVES, REACHES = Verb("is", "are"), Verb("moves", "move"), Verb("reaches", "reach")
UP, DOWN, ACROSS = MOVES.then("up"), MOVES.then("down"), Verb("changes area", "change area")
ADDED, OUT = IS.then("added"), MOVES.then("outside")
DROPPED, SWITCHED = IS.then("dropped"), Verb("changes pot", "change pot")

Clauses = list[tuple[Verb, int]]
"""What objects do, and how many of them do it."""


def headline(study: Study, answer: Answer | None, planned: Sequence[PlannedMove]) -> str:
    """Such as "Three faculties reach Invest for €1.4 m", with no full stop.

    `planned` are the answer's `planned_moves`. The answer is None if the search left no result.
    """
    if answer is not None and answer.status is Status.INFEASIBLE:
        return "No plan keeps every limit and rule"
    if answer is None or answer.value is None:
        return "No plan has been found yet"
    if study.periods:
        return _of_roadmap(study, answer, planned) + _caveat(answer)
    moves = [move for move in planned if move.origin != move.to]
    deed, is_simple = _changes(study, moves) if moves else (_nothing_changes(study), False)
    has_priced_stays = any(move.cost or not study.actions for move in planned if move.origin == move.to)
    is_priced = bool(planned or answer.cost)
    price = _price(study, answer, is_of_deed=is_simple and not has_priced_stays) if is_priced else ""
    return deed + price + _caveat(answer)


def _changes(study: Study, moves: Sequence[PlannedMove]) -> tuple[str, bool]:
    return _choices(study, moves) if study.kind == "selection" else _moves(study, moves)


def _of_roadmap(study: Study, answer: Answer, planned: Sequence[PlannedMove]) -> str:
    """It tells what the plan brings about, and leaves out what drift would do anyway."""
    moves = [move for move in planned if move.origin != move.to and (move.tasks or move.gain)]
    steps = len(answer.steps or ())
    if not steps and study.kind == "selection":
        deed, is_simple = _nothing_changes(study), False
    elif moves:
        deed, is_simple = _changes(study, moves)
    else:
        deed, is_simple = f"The plan takes {_count(steps)} step{'s' * (steps != 1)}", False
    if steps:
        deed += f"{',' * (',' in deed and not is_simple)} by {isolated(_due(study, planned))}"
    if not steps and not answer.cost:
        return deed
    if 0 < (answer.cost or 0) < _outlay(planned):
        return f"{deed}, at a net cost of {_amount(study, answer)}"
    pays_for_nothing_else = answer.cost == total(move.cost for move in moves)
    return deed + _price(study, answer, is_of_deed=is_simple and pays_for_nothing_else)


def _outlay(planned: Sequence[PlannedMove]) -> Number:
    """On the objects' own steps, before any income."""
    return total(cost for move in planned for task in move.tasks for cost in task.costs if cost > 0)


def _due(study: Study, planned: Sequence[PlannedMove]) -> str:
    """When the last project of a list is finished. On a matrix, objects may drift until the end."""
    ends = [task.end for move in planned for task in move.tasks] if study.kind == "selection" else []
    return study.periods[max(ends, default=-1)].name


def _count(number: int) -> str:
    return SPELT[number] if number < len(SPELT) else shown(number)


def _subject(moves: Sequence[PlannedMove], number: int, noun: Noun) -> str:
    """The plan's only move is told by name."""
    if len(moves) == 1 and len(moves[0].object) <= LONGEST_NAME:
        return isolated(moves[0].object)
    return f"{_count(number).capitalize()} {noun.one if number == 1 else noun.many}"


def _told(clauses: Clauses, subject: str) -> str:
    """`subject` is that of the first clause. The others have only their number."""
    subjects = [subject, *(_count(number) for _, number in clauses[1:])]
    verbs = [verb.one if number == 1 else verb.many for verb, number in clauses]
    told = [f"{who} {does}" for who, does in zip(subjects, verbs, strict=True)]
    return listing(told, "and", most=len(told))


def _nothing_changes(study: Study) -> str:
    if study.kind != "selection":
        return f"Every {study.noun.one} stays where it is"
    if any(item.area is not None for item in study.objects):
        return f"The choice of {study.noun.many} stays as it is"
    return f"No {study.noun.one} is {_taken(study)}"


# A matrix


def _directions(study: Study, moves: Sequence[PlannedMove]) -> list[Verb]:
    """By the areas' ranks: a move's own value says nothing of where it goes on the matrix."""
    ranks = {area.name: area.value for area in study.areas}

    def direction(move: PlannedMove) -> Verb:
        if move.to is None:
            return OUT
        if move.origin is None:
            return ADDED
        if ranks[move.to] == ranks[move.origin]:
            return ACROSS
        return UP if ranks[move.to] > ranks[move.origin] else DOWN

    return [direction(move) for move in moves]


def _arrival(area: str | None, directions: set[Verb]) -> Verb:
    if area is None:
        return OUT
    if directions == {UP}:
        return REACHES.then(isolated(area))
    return (Verb("enters", "enter") if ADDED in directions else MOVES.then("to")).then(isolated(area))


def _moves(study: Study, moves: Sequence[PlannedMove]) -> tuple[str, bool]:
    """The words, and whether they are a single clause."""
    directions = _directions(study, moves)
    arrivals = Counter(move.to for move in moves)
    reached = [area.name for area in best_first(study) if area.name in arrivals]
    can_be_named = all(len(name) <= LONGEST_NAME for name in reached)
    aside = ""
    if len(arrivals) <= NAMED_AREAS and can_be_named:
        clauses = []
        for area in filter(arrivals.__contains__, [*reached, None]):
            ways = {way for way, move in zip(directions, moves, strict=True) if move.to == area}
            clauses.append((_arrival(area, ways), arrivals[area]))
    else:
        counts = Counter(directions)
        clauses = [(way, counts[way]) for way in (UP, ADDED, ACROSS, DOWN, OUT) if way in counts]
        if len(clauses) == 1 and can_be_named:
            aside = f", {_count(arrivals[reached[0]])} of them to {isolated(reached[0])}"
    subject = _subject(moves, clauses[0][1], study.noun)
    return _told(clauses, subject) + aside, len(clauses) == 1 and not aside


# A list


def _taken(study: Study) -> str:
    return "bought" if study.shares else "chosen"


def _part_of_list(study: Study, moves: Sequence[PlannedMove]) -> str:
    """Such as "Three of 12 projects". Variants are not projects of their own, so they give no whole."""
    whole = len(study.objects)
    if len(moves) == 1 or any(item.variant_of for item in study.objects):
        return _subject(moves, len(moves), study.noun)
    if len(moves) == whole:
        return f"Both {study.noun.many}" if whole == 2 else f"All {_count(whole)} {study.noun.many}"
    return f"{_count(len(moves)).capitalize()} of {_count(whole)} {study.noun.many}"


def _choices(study: Study, moves: Sequence[PlannedMove]) -> tuple[str, bool]:
    """The words, and whether they are a single clause."""
    if any(item.area is not None for item in study.objects):
        counts = Counter(ADDED if not move.origin else SWITCHED if move.to else DROPPED for move in moves)
        clauses = [(way, counts[way]) for way in (ADDED, SWITCHED, DROPPED) if way in counts]
        return _told(clauses, _subject(moves, clauses[0][1], study.noun)), len(clauses) == 1
    pots = len({move.to for move in moves})
    taken = IS.then(_taken(study) + (f" across {_count(pots)} pots" if pots > 1 else ""))
    return _told([(taken, len(moves))], _part_of_list(study, moves)), True


# What follows either


def _is_rough(answer: Answer) -> bool:
    return len(set(answer.cost_range or ())) > 1


def _amount(study: Study, answer: Answer) -> str:
    return ("about " if _is_rough(answer) else "") + short_money(magnitude(answer.cost or 0), study.currency)


def _price(study: Study, answer: Answer, *, is_of_deed: bool) -> str:
    """`is_of_deed` if the words before it tell, in one clause, of all that the plan pays for."""
    cost, amount = answer.cost or 0, _amount(study, answer)
    if cost < 0:
        return f", and the plan frees {amount}"
    if not cost and not _is_rough(answer):
        return " at no cost" if is_of_deed else ", at no net cost"
    if not study.currency:  # a bare number after "for" could be anything
        return f" at a cost of {amount}" if is_of_deed else f", at a total cost of {amount}"
    return f" for {amount}" if is_of_deed else f", for {amount} in all"


def _caveat(answer: Answer) -> str:
    if answer.status is Status.OPTIMAL:
        return ""
    sources = {"chosen": "the plan chosen by hand", "gusek": "the plan from GUSEK"}
    return f", in {sources.get(answer.method, 'the best plan found so far')}"
