"""The bonuses that a roadmap earns or loses, and when they hold."""

from matrixapp.reports.content import Report
from matrixapp.reports.story.deeds import BONUSES
from matrixapp.reports.story.parts import Cell, Chapter, KeyNumber, Table
from matrixapp.reports.story.periods.wording import duration, roadmap_of
from matrixapp.reports.story.wording import cash, cost_header, score_word
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import magnitude
from matrixapp.study.numbers.money import short
from matrixapp.study.wording.conditions import facts
from matrixapp.study.wording.results import counted
from matrixapp.study.wording.schedule import stretches


def table(report: Report) -> Table:
    roadmap = roadmap_of(report)
    rows: list[list[Cell]] = [
        [
            each.bonus.name,
            facts(report.study, each.bonus.if_),
            stretches(roadmap.periods, roadmap.bonus_periods[each.bonus.name]) or "Never",
            each.gain,
            each.cost,
        ]
        for each in report.played.bonuses
    ]
    header = ["Bonus", "If", "Holds in", f"Gain in {score_word(report)}", cost_header(report)]
    return Table(BONUSES, header, rows, "tptnn", (3, 4), counted(len(rows), "bonus", "bonuses"))


def chapter(report: Report) -> Chapter | None:
    if not (listed := report.played.bonuses):
        return None
    gain, word = total(each.gain for each in listed), score_word(report)
    effect = f"{short(magnitude(gain))} {'more' if gain >= 0 else 'less'}"
    title = (
        f"Through {counted(len(listed), 'bonus', 'bonuses')}, the {word} is {effect} than by doing nothing"
    )
    numbers = [
        KeyNumber(f"Gain in {word}", short(gain), f"over {duration(report)}"),
        KeyNumber("Cost", cash(report, total(each.cost for each in listed)), "paid when each first holds"),
    ]
    return Chapter(BONUSES, title, numbers, tables=[table(report)])
