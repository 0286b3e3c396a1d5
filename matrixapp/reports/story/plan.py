"""The plan: where it leaves everything."""

from collections import Counter
from functools import partial

from matrixapp.reports.content import Report
from matrixapp.reports.drawing.charts import portfolio_scene
from matrixapp.reports.story.parts import Cell, Chapter, Figure, Table
from matrixapp.reports.story.today import starts_empty
from matrixapp.reports.story.wording import cash, first_that_fits, score_change, score_word, things
from matrixapp.study.matrix.criteria import total
from matrixapp.study.matrix.placement import best_first
from matrixapp.study.numbers.exact import shown
from matrixapp.study.numbers.money import short
from matrixapp.study.plan.moves import cheapest_offers
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital
from matrixapp.study.wording.results import place, share

TOPIC = "The plan"
CROWDED = range(30, 61)  # objects: each has a label, and there are many


def _subject(report: Report) -> str:
    return "The plan" if report.is_proven else "The plan, not proven best,"


def areas(report: Report) -> Table:
    """How many each area or pot holds, today and with the plan."""
    study = report.study
    now, then = Counter(report.options.today.values()), Counter(report.plan.values())
    ranks = {area.name: area.value for area in best_first(study)}
    places = [*ranks, *([None] if now[None] or then[None] else [])]
    if report.is_list:
        rows: list[list[Cell]] = [[place(each, study.kind), then[each]] for each in places]
        return Table("In each pot", ["Pot", capital(study.noun.many)], rows, "tn", (1,))
    rows = [[place(each), ranks[each] if each else 0, now[each], then[each]] for each in places]
    title = f"{capital(study.noun.many)} in each area"
    return Table(title, ["Area", "Rank", "Today", "Plan"], rows, "tnnn", (2, 3))


def _growth(report: Report) -> str:
    """Of the best area that grows."""
    now, then = Counter(report.options.today.values()), Counter(report.plan.values())
    for area in best_first(report.study):
        before, after = now[area.name], then[area.name]
        if after > before:
            return f"{isolated(area.name)} from {shown(before)} to {things(report.study, after)}"
    return ""


def _on_the_matrix(report: Report) -> str:
    verb, rest = score_change(report, report.result.current_value, report.value).split(" ", 1)
    score, growth = f"{_subject(report)} {verb}s {rest}", _growth(report)
    return first_that_fits(growth and f"{score}, and takes {growth}", score)


def _from_the_offers(report: Report) -> str:
    """Shares are given where they mean something: nothing is negative, and every offer could be taken."""
    study, word = report.study, score_word(report)
    adds = (
        f"{_subject(report)} adds a {word} of {short(report.gain)} at a cost of {cash(report, report.cost)}"
    )
    offers = cheapest_offers(report.options).values()
    is_plain = len(study.areas) == 1 and not any(item.variant_of or item.area for item in study.objects)
    if (
        not is_plain
        or study.bonuses
        or len(report.planned_moves) > report.moved
        or any(min(o.gain, o.cost) < 0 for o in offers)
    ):
        return adds
    of_value = share(report.gain, total(offer.gain for offer in offers))
    of_cost = share(report.cost, total(offer.cost for offer in offers))
    if not of_value or not of_cost or report.moved == len(offers):
        return adds
    return f"{_subject(report)} gets {of_value} of the {word} on offer for {of_cost} of the cost"


def chapter(report: Report) -> Chapter | None:
    if not report.moved and not report.played.changed:
        return None
    title = _from_the_offers(report) if starts_empty(report) else _on_the_matrix(report)
    has_places = len(report.study.areas) > 1 or not starts_empty(report)
    figure = Figure(
        partial(portfolio_scene, report), height_on_paper=720 if len(report.plan) in CROWDED else 500
    )
    return Chapter(TOPIC, title, figure=figure, tables=[areas(report)] if has_places else [])
