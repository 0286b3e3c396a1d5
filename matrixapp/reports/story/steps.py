"""What to do: the plan's moves, and the stays that it pays for."""

from matrixapp.reports.content import Report
from matrixapp.reports.story.deeds import FEW_BONUSES, bonuses
from matrixapp.reports.story.parts import Cell, Chapter, KeyNumber, Table
from matrixapp.reports.story.wording import (
    cash,
    cost_header,
    cost_share,
    dearest_moves,
    first_that_fits,
    is_money,
    move_word,
    named,
    score_word,
    things,
)
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import shown
from matrixapp.study.numbers.money import short
from matrixapp.study.plan.moves import PlannedMove
from matrixapp.study.wording.actions import repeated
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital
from matrixapp.study.wording.results import counted, move_text, place, share

TOPIC = "What to do"
LEADERS = 5  # of a long list, the title tells what so many bring
LONG_LIST = 100  # of more steps, the first few bring too little to tell
NAMED_STAYERS = 220  # letters of their names


def _is_plain_choice(report: Report) -> bool:
    """Whether each step is to choose something that was not chosen before."""
    return report.is_list and all(move.origin is None and move.to for move in report.planned_moves)


def _gain_word(report: Report) -> str:
    return "value" if _is_plain_choice(report) else "gain"


def _deed(report: Report) -> str:
    """Such as "Make 3 moves and pay for 1 stay"."""
    study, stays = report.study, len(report.planned_moves) - report.moved
    if _is_plain_choice(report):
        verb = "Buy" if study.shares else "Fund" if is_money(study) else "Choose"
        return f"{verb} {things(study, report.moved)}"
    moves = f"make {counted(report.moved, 'change' if report.is_list else 'move')}" if report.moved else ""
    has_income = any(move.origin == move.to and move.cost < 0 for move in report.planned_moves)
    keep = "keep" if has_income else "pay to keep"
    kept = f"{keep} {things(study, stays)} in place" if stays else ""
    if stays and all(move.gain > 0 for move in report.planned_moves if move.origin == move.to):
        kept = f"strengthen {things(study, stays)} in place"
    return capital(" and ".join(filter(None, [moves, kept])))


def _only_step(report: Report, move: PlannedMove) -> str:
    name, kind = named(report, move.object), report.study.kind
    origin, to = (isolated(place(area, kind)) for area in (move.origin, move.to))
    if move.origin == move.to:
        deed = f"Keep {name} in place"
    elif move.to is None:
        deed = f"Drop {name}" if report.is_list else f"Move {name} outside"
    elif _is_plain_choice(report):
        deed = f"Choose {name}" + (f" for {to}" if len(report.study.areas) > 1 else "")
    else:
        deed = f"Move {name} from {origin} to {to}" if move.origin else f"Bring {name} into {to}"
    return f"{deed}, at a cost of {cash(report, move.cost)}"


def _spread(report: Report) -> str:
    """Such as "costing €280 k to €380 k each"."""
    costs = [move.cost for move in report.planned_moves]
    ends = dict.fromkeys(cash(report, end) for end in (min(costs), max(costs)))
    return f"costing {' to '.join(ends)} each" if min(costs) >= 0 and max(costs) > 0 else ""


def _leaders(report: Report) -> list[str]:
    """What the largest gains bring, first by name and then without, if they stand out from the next."""
    moves = report.planned_moves
    if report.gain <= 0 or report.cost <= 0 or any(min(move.gain, move.cost) < 0 for move in moves):
        return []
    first = moves[:LEADERS] if len(moves) >= 2 * LEADERS else moves[:1]
    if first[-1].gain == moves[len(first)].gain or len(moves) > LONG_LIST:
        return []
    of_gain = share(total(move.gain for move in first), report.gain)
    of_cost = cost_share(total(move.cost for move in first), report.cost)
    brings = f"{of_gain} of the {_gain_word(report)} for {of_cost} of the cost"
    if len(first) > 1:
        return [f"the top {len(first)} bring {brings}"]
    return [f"{named(report, first[0].object)} brings {brings}", f"the first brings {brings}"]


def _title(report: Report) -> str:
    moves, deed, cost = report.planned_moves, _deed(report), cash(report, report.cost)
    if report.played.shared or report.played.bonuses:  # no object's own gain and cost tell the whole
        telling = []
    elif len(moves) == 1 and moves[0].gain > 0 and moves[0].origin == moves[0].to:
        telling = [f"Strengthen {named(report, moves[0].object)}, at a cost of {cost}"]
    elif len(moves) == 1:
        telling = [_only_step(report, moves[0])]
    else:
        spread = _spread(report)
        telling = [*(f"{deed}: {each}" for each in _leaders(report)), spread and f"{deed}, {spread}"]
    return first_that_fits(*telling, f"{deed}, at a cost of {cost}", f"The plan costs {cost} in all")


def _counted(report: Report) -> str:
    """Such as "40 moves"."""
    rows, word = len(report.planned_moves), move_word(report)
    return counted(rows, word) if rows == report.moved else counted(rows, "stay", f"{word}s and stays")


def _extras(report: Report) -> list[list[Cell]]:
    """Rows for what belongs to no object, so that the totals are the plan's. Many bonuses share one."""
    played = report.played
    rows: list[list[Cell]] = [
        [f"Shared: {repeated(e.action.name, e.times)}", "", "", e.cost] for e in played.shared
    ]
    if len(played.bonuses) > FEW_BONUSES:
        return [*rows, [counted(len(played.bonuses), "bonus", "bonuses"), "", *bonuses(report).total[2:]]]
    kinds = {True: "Bonus", False: "No longer"}
    return rows + [
        [f"{kinds[e.is_earned]}: {isolated(e.bonus.name)}", "", e.gain, e.cost] for e in played.bonuses
    ]


def table(report: Report) -> Table:
    study, is_plain = report.study, _is_plain_choice(report)
    way = "Move" if not report.is_list else "Pot" if is_plain else "Change"
    header = [capital(study.noun.one), way, capital(_gain_word(report)), cost_header(report)]
    rows: list[list[Cell]] = [
        [move.object, move_text(move.origin, move.to, study.kind), move.gain, move.cost]
        for move in report.planned_moves
    ]
    whole = f"{things(study, len(rows))} chosen" if is_plain else _counted(report)
    rows += _extras(report)
    title = "Chosen" if is_plain else "The changes" if report.is_list else "The moves"
    if is_plain and len(study.areas) == 1:
        return Table(
            title, [header[0], *header[2:]], [[row[0], *row[2:]] for row in rows], "tnn", (1, 2), whole
        )
    return Table(title, header, rows, "ttnn", (2, 3), whole)


def _numbers(report: Report) -> list[KeyNumber]:
    dearest, *as_dear = dearest_moves(report)
    numbers = [
        KeyNumber(f"Gain in {score_word(report)}", short(report.gain), "over today"),
        KeyNumber("Cost", cash(report, report.cost), "in total"),
    ]
    if len(report.planned_moves) > 1 and dearest.cost > 0 and not as_dear and not report.played.shared:
        detail = first_that_fits(f"for {named(report, dearest.object)}", f"for one {move_word(report)}")
        numbers.append(KeyNumber("Largest cost", cash(report, dearest.cost), detail))
    else:
        ideal = f"of an ideal {short(report.result.ideal_value)}"
        numbers.append(KeyNumber(f"{capital(score_word(report))} with the plan", short(report.value), ideal))
    return numbers


def _the_others(report: Report) -> list[str]:
    listed = {move.object for move in report.planned_moves}
    others = [isolated(name) for name in report.plan if name not in listed]
    if report.is_list or not others:
        return []
    noun = report.study.noun
    who = (
        f"{noun.one} stays where it is"
        if len(others) == 1
        else f"{shown(len(others))} {noun.many} stay where they are"
    )
    names = f": {'; '.join(others)}" if sum(map(len, others)) <= NAMED_STAYERS else ""
    return [f"The other {who}{names}."]


def chapter(report: Report) -> Chapter | None:
    if not report.planned_moves:
        return None
    is_rough = len(set(report.result.cost_range or ())) > 1
    notes = ["Where a cost is a range, this is its likely amount."] if is_rough else []
    points = _the_others(report)
    return Chapter(
        TOPIC, _title(report), _numbers(report), tables=[table(report)], points=points, notes=notes
    )
