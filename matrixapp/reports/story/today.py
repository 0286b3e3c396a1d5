"""Today: where everything stands, or what is on offer if nothing stands anywhere yet."""

from collections import Counter, defaultdict
from fractions import Fraction
from functools import partial

from matrixapp.charts.portfolio import has_areas_to_show
from matrixapp.reports.content import Report
from matrixapp.reports.drawing.charts import portfolio_scene
from matrixapp.reports.story.parts import Cell, Chapter, Figure, KeyNumber, Table
from matrixapp.reports.story.periods.wording import duration, is_weighted
from matrixapp.reports.story.wording import (
    cash,
    cost_header,
    first_that_fits,
    less,
    score_word,
    things,
    whole_budget,
)
from matrixapp.study.matrix.criteria import total
from matrixapp.study.matrix.placement import best_first
from matrixapp.study.numbers.exact import Number, few_digits, shown, unscaled
from matrixapp.study.numbers.money import short
from matrixapp.study.numbers.thirds import decimal_of
from matrixapp.study.plan.moves import PlannedMove, cheapest_offers
from matrixapp.study.schema import Study
from matrixapp.study.wording.direction import isolated
from matrixapp.study.wording.listing import capital
from matrixapp.study.wording.results import place, share

TOPIC = "Today"
BESIDE_A_TABLE = 14  # the most objects whose chart does without a slide's whole width


def starts_empty(report: Report) -> bool:
    """Whether the study is told as a choice from what is on offer."""
    return report.is_list or not any(report.options.today.values())


def is_or_are(count: int) -> str:
    return "is" if count == 1 else "are"


# A matrix


def _standing(report: Report) -> str:
    """How many are in the best area, and in the worst that holds any."""
    study, counts = report.study, Counter(report.options.today.values())
    best, *others = best_first(study)
    count = counts[best.name]
    who = f"{shown(count)} of {things(study, len(report.plan))}" if count else f"no {study.noun.one}"
    top = f"Today {who} {is_or_are(count or 1)} in {isolated(best.name)}"
    both = ""
    if worst := next((area.name for area in reversed(others) if counts[area.name]), None):
        both = f"{top}, and {shown(counts[worst])} {is_or_are(counts[worst])} in {isolated(worst)}"
    score = f"{short(report.result.current_value)} of an ideal {short(report.result.ideal_value)}"
    return first_that_fits(both, top, f"Today the score is {score}")


def _areas(report: Report) -> Table:
    study, (values, places) = report.study, report.options.staying
    scores: dict[str | None, list[int]] = defaultdict(list)
    for area, value in zip(report.options.today.values(), values.tolist(), strict=True):
        scores[area].append(value)
    areas = [*(area.name for area in best_first(study)), *([None] if None in scores else [])]
    rows: list[list[Cell]] = [[place(a), len(scores[a]), unscaled(sum(scores[a]), places)] for a in areas]
    if bonuses := less(report.result.current_value, unscaled(values.sum(), places)):
        rows.append(["Bonuses", "", bonuses])
    return Table("Today, by area", ["Area", capital(study.noun.many), "Score"], rows, "tnn", (1, 2))


def _weakest_criterion(study: Study) -> str:
    ratings: dict[str, list[Number]] = defaultdict(list)
    for item in study.objects:
        for criterion, rating in (item.ratings or {}).items():
            ratings[criterion].append(rating)
    means = {name: Fraction(total(given)) / len(given) for name, given in ratings.items()}
    if len(set(means.values())) < 2:
        return ""
    low, high = min(means, key=means.__getitem__), max(means, key=means.__getitem__)
    lowest, highest = (
        f"{isolated(name)} ({few_digits(decimal_of(means[name], 9), 2)})" for name in (low, high)
    )
    return f"Average ratings run from {lowest} to {highest}."


def _share_of_size(report: Report) -> str:
    study, best = report.study, best_first(report.study)[0].name
    sizes = [item.size for item in study.objects]
    held = total(item.size for item in study.objects if report.options.today[item.name] == best)
    if len(set(sizes)) < 2 or not held:
        return ""
    return f"By size, {share(held, total(sizes))} of the whole is in {isolated(best)}."


def _on_the_matrix(report: Report) -> Chapter:
    study, today, ideal = report.study, report.result.current_value, report.result.ideal_value
    part = share(today, ideal)
    score = f"Today's score is {part} of the ideal {short(ideal)}." if part else ""
    draw = partial(portfolio_scene, report, planned=False)
    figure = Figure(draw, least_width=780) if len(report.plan) <= BESIDE_A_TABLE else Figure(draw)
    return Chapter(
        TOPIC,
        _standing(report),
        figure=figure if has_areas_to_show(study) else None,
        tables=[_areas(report)],
        points=list(filter(None, [score, _share_of_size(report), _weakest_criterion(study)])),
    )


# A list


def _demand(report: Report, offers: list[PlannedMove], asked: Number) -> str:
    study, budget = report.study, whole_budget(report)
    amount = ("at least " if len(study.areas) > 1 else "") + cash(report, asked)
    cost = f"{things(study, len(offers))} on offer would cost {amount}"
    against = ""
    if budget is not None:
        link, over = "but" if asked > budget else "and", f" over {duration(report)}" if study.periods else ""
        against = f"The {cost}, {link} the budget is {cash(report, budget)}{over}"
    return first_that_fits(against, f"The {cost}", f"All that is on offer would cost {amount}")


def _on_offer(report: Report) -> Chapter | None:
    study, word = report.study, score_word(report)
    offers = sorted(cheapest_offers(report.options).values(), key=lambda offer: -offer.gain)
    if not offers:
        return None
    asked, worth = total(offer.cost for offer in offers), total(offer.gain for offer in offers)
    required = sum(item.required for item in study.objects)
    detail = f"{shown(required)} must be chosen" if required else f"of {shown(len(report.plan))} listed"
    numbers = [
        KeyNumber("On offer", things(study, len(offers)), detail),
        KeyNumber("Their cost", cash(report, asked), "all together"),
        KeyNumber(f"Their {word}", short(worth), "all together"),
    ]
    rows: list[list[Cell]] = [
        [each.object, "Yes" if report.plan[each.object] else "No", each.gain, each.cost] for each in offers
    ]
    header = [
        f"{capital(study.noun.one)}, most valuable first",
        "In the plan",
        capital(word),
        cost_header(report),
    ]
    notes = [f"Each {study.noun.one} counts at its lowest cost."] if len(study.areas) > 1 else []
    if study.periods:
        summed = f"the {'weighted ' if is_weighted(report) else ''}sum over {duration(report)}"
        notes.append(f"Each {word} is {summed}, for the best start at that cost.")
    if any(item.variant_of for item in study.objects):
        notes.append("Every variant counts, though they may exclude each other.")
    if study.bonuses:
        notes.append("Bonuses for combinations come on top of these values.")
    table = Table("On offer", header, rows, "ttnn", (2, 3))
    return Chapter(TOPIC, _demand(report, offers, asked), numbers, tables=[table], notes=notes)


def chapter(report: Report) -> Chapter | None:
    return _on_offer(report) if starts_empty(report) else _on_the_matrix(report)
