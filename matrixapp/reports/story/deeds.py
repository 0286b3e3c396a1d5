"""Step by step: each action that the plan takes, with what it changes and costs. And the bonuses."""

from collections.abc import Iterator

from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, Table
from matrixapp.reports.story.wording import cash, cost_header, first_that_fits, less, score_word
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.numbers.money import short
from matrixapp.study.plan.moves import PlannedMove
from matrixapp.study.wording.actions import deed_parts, planned_bonus_words, repeated, shared_words
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital, names_of
from matrixapp.study.wording.results import counted, move_text

TOPIC, BONUSES = "Step by step", "Bonuses"
FEW_BONUSES = 3


def _own_rows(move: PlannedMove, *, is_move: bool) -> Iterator[list[Cell]]:
    deeds = [deed for deed in move.deeds if not deed.is_shared]
    yield from ([move.object, *deed_parts(deed), deed.cost] for deed in deeds)
    if is_move:
        yield [move.object, "Make the priced move", move_text(move.origin, move.to), move.cost]
    elif staying := less(move.cost, total(deed.cost for deed in deeds)):
        yield [move.object, "Go on as today", "", staying]


def table(report: Report) -> Table:
    """With the moves, stays and bonuses that have a price, so that the costs add up to the plan's."""
    study, played = report.study, report.played
    rows: list[list[Cell]] = [
        ["Shared", repeated(each.action.name, each.times), shared_words(study, each), each.cost]
        for each in played.shared
    ]
    for move in played.moves if study.actions else ():
        rows += _own_rows(move, is_move=move.object in played.movers)
    if priced := [each for each in played.bonuses if each.cost]:
        names = names_of([each.bonus.name for each in priced], "and")
        rows.append(
            ["Bonus" if len(priced) == 1 else BONUSES, names, "", total(each.cost for each in priced)]
        )
    header = [capital(study.noun.one), "What to do", "What it changes", cost_header(report)]
    return Table("What to do", header, rows, "tppn", (3,), counted(len(rows), "step"))


def _title(report: Report) -> str:
    spent: dict[str, Number] = {each.action.name: each.cost for each in report.played.shared}
    for deed in (deed for move in report.planned_moves for deed in move.deeds):
        spent[deed.action] = total([spent.get(deed.action, 0), deed.cost])
    count = counted(sum(bool(step.action) for step in report.played.steps), "action")
    dearest, *others = sorted(spent, key=lambda name: -spent[name])
    stands_out = others and spent[dearest] > max(spent[others[0]], 0)
    most = f"Take {count}, and spend the most on “{isolated(dearest)}”: {cash(report, spent[dearest])}"
    return first_that_fits(
        most if stands_out else "", f"Take {count}, for {cash(report, total(spent.values()))} in all"
    )


def chapter(report: Report) -> Chapter | None:
    if not any(step.action for step in report.played.steps):
        return None
    return Chapter(TOPIC, _title(report), tables=[table(report)], runs_on=True)


def bonuses(report: Report) -> Table:
    rows: list[list[Cell]] = [
        [each.bonus.name, planned_bonus_words(report.study, each), each.gain, each.cost]
        for each in report.played.bonuses
    ]
    header = ["Bonus", "Because", capital(score_word(report)), cost_header(report)]
    return Table(BONUSES, header, rows, "tpnn", (2, 3), counted(len(rows), "bonus", "bonuses"))


def bonus_chapter(report: Report) -> Chapter | None:
    """With only a few, the list of what to do has told of them."""
    listed = report.played.bonuses
    if len(listed) <= FEW_BONUSES:
        return None
    gain, many = total(each.gain for each in listed), counted(len(listed), "bonus", "bonuses")
    effect = f"add {short(gain)} to" if gain >= 0 else f"take {short(-gain)} off"
    return Chapter(BONUSES, f"Together, {many} {effect} the {score_word(report)}", tables=[bonuses(report)])
