"""The plan as a spreadsheet, with every object and move."""

from collections.abc import Iterator

from matrixapp.reports import sheet_periods
from matrixapp.reports.content import Report
from matrixapp.reports.story import deeds, disputes, holding_back, plan, risks, steps
from matrixapp.reports.story.parts import Cell, Story, Table
from matrixapp.reports.story.telling import tell
from matrixapp.reports.story.wording import cost_header, score_word
from matrixapp.sheets.workbook.output_sheet import Writer
from matrixapp.study.model.ways.table import holds
from matrixapp.study.numbers.exact import Number, shown, unscaled
from matrixapp.study.plan.moves import cheapest_offers
from matrixapp.study.schema import Limit, Rule, Study
from matrixapp.study.selection.months import HOW, monthly_means
from matrixapp.study.selection.shares import PRICE, RETURN
from matrixapp.study.wording.actions import repeated
from matrixapp.study.wording.direction import with_marks
from matrixapp.study.wording.limits import sentence_of
from matrixapp.study.wording.listing import capital
from matrixapp.study.wording.results import place

MOST_SUMS = 300_000  # beyond one for each object


def _of_no_object(report: Report) -> Iterator[list[Cell]]:
    """The shared actions and the bonuses that count today or in the plan, so that the totals are true."""
    played = report.played
    for each in played.shared:
        yield [f"Shared: {repeated(each.action.name, each.times)}", "", "", "", "", "", each.cost]
    costs = {each.bonus.name: each.cost for each in played.bonuses}
    for bonus in report.study.bonuses:
        now, then = holds(bonus, played.options.today), holds(bonus, played.places)
        if now or then:
            states = ["Holds" if each else "" for each in (now, then)]
            values = [bonus.value if each else 0 for each in (now, then)]
            yield [f"Bonus: {bonus.name}", "", *states, *values, costs.get(bonus.name, 0)]


def _everyone(report: Report) -> Table:
    options, choice = report.played.options, report.played.choice[: len(report.plan)]
    value, value_places = options.measure("value")
    cost, cost_places = options.measure("cost")
    columns = (array.tolist() for array in (options.staying[0], value[choice], cost[choice]))
    rows: list[list[Cell]] = [
        [
            item.name,
            item.group or "",
            place(options.today[item.name]),
            place(report.plan[item.name]),
            unscaled(now, value_places),
            unscaled(then, value_places),
            unscaled(paid, cost_places),
        ]
        for item, now, then, paid in zip(report.study.objects, *columns, strict=True)
    ]
    header = [
        capital(report.study.noun.one),
        "Group",
        "Today",
        "Plan",
        "Score today",
        "Score with the plan",
        cost_header(report),
    ]
    return Table("Today against the plan", header, [*rows, *_of_no_object(report)], "ttttnnn", (4, 5, 6))


def _not_chosen(report: Report) -> Table:
    """Each with what it would have cost in its cheapest pot."""
    offers = cheapest_offers(report.options)
    rows: list[list[Cell]] = []
    for name, pot in report.plan.items():
        if pot is None:
            offer = offers.get(name)
            rows.append([name, offer.gain, offer.cost] if offer else [name, "", "ruled out"])
    header = [capital(report.study.noun.one), "Value", cost_header(report)]
    return Table("Not chosen", header, rows, "tnn", (1, 2))


def _add_table(writer: Writer, name: str, table: Table, hint: str = "") -> None:
    rows = [*table.rows, table.total] if table.total else table.rows
    writer.sheet(name, with_marks(hint or table.title), table.header, rows, table.kinds)


def _add_monthly_means(writer: Writer, study: Study) -> None:
    """Nothing, unless it has shares from a price history."""
    if not study.shares:
        return
    figures = {item.name: item.figures or {} for item in study.objects}
    means = {name: monthly_means(own) for name, own in figures.items()}
    if months := sorted({month for own in means.values() for month in own}):
        header = [study.noun.one.capitalize(), PRICE, RETURN, *(month.brief for month in months)]
        rows = (
            [name, figures[name].get(PRICE), figures[name].get(RETURN), *map(own.get, months)]
            for name, own in means.items()
            if own
        )
        writer.sheet("Monthly means", HOW, header, rows, "tn")


def _figures(report: Report) -> list[tuple[str, Number | None]]:
    result, word = report.result, score_word(report)
    return [
        (f"{capital(word)} today", result.current_value),
        (f"{capital(word)} with the plan", report.value),
        (f"Ideal {word}", result.ideal_value),
        ("No plan is worth over" if report.is_list else "No plan scores over", result.bound),
        (cost_header(report), report.cost),
        ("Changes" if report.is_list else "Moves", report.moved),
    ]


def _add_summary(writer: Writer, report: Report, story: Story) -> None:
    figures = sheet_periods.figures(report) if report.roadmap else _figures(report)
    hint = f"{story.name} · {report.subtitle}. {story.headline}. {report.verdict}."
    writer.sheet("Summary", with_marks(hint), ["Figure", "Amount"], figures, "tn")
    findings = ((each.topic, each.title) for each in story.chapters)
    writer.sheet("Findings", "The titles of the slides and the report", ["Topic", "Finding"], findings, "tp")


def _of_ways(report: Report) -> dict[str, Table]:
    steps_by_action = {"What to do": deeds.table(report)} if report.study.actions else {}
    return steps_by_action | {"Bonuses": deeds.bonuses(report)}


def _of_plan(report: Report) -> dict[str, Table]:
    if report.roadmap:
        return sheet_periods.tables(report) | ({"Not chosen": _not_chosen(report)} if report.is_list else {})
    if report.is_list:
        tables = {"Chosen": steps.table(report), "Not chosen": _not_chosen(report)}
    else:
        tables = {"Plan": _everyone(report), "Moves": steps.table(report), "Areas": plan.areas(report)}
    return tables | {name: table for name, table in _of_ways(report).items() if table.rows}


def _add_plan(writer: Writer, report: Report) -> None:
    for name, table in _of_plan(report).items():
        _add_table(writer, name, table)


def _add_limits(writer: Writer, report: Report) -> None:
    sums, title = report.result.limits, "The use of limits"
    if len(sums) > MOST_SUMS + len(report.plan):
        title = f"{title}: of {shown(len(sums))} sums, those nearest to each limit"
        sums = [gauge.use for gauge in report.gauges if gauge.use]
    if report.roadmap:
        _add_table(writer, "Limits", sheet_periods.limits(report, title, sums))
        return
    uses = ((use.name, use.for_, use.used, use.min, use.max) for use in sums)
    writer.sheet("Limits", title, ["Limit", "For", "Used", "At least", "At most"], uses, "ttnnn")


def _add_evidence(writer: Writer, story: Story) -> None:
    """The chapters' tables that no other sheet holds."""
    names = {
        holding_back.UNDONE: holding_back.UNDONE,
        holding_back.LOOSENED: "Loosening",
        **{title: title for title in (disputes.AGENDA, disputes.STEPS, disputes.LOSSES)},
        risks.CHANCES: "Risk",
    }
    for chapter in story.chapters:
        for table in chapter.tables:
            if table.title in names:
                _add_table(writer, names[table.title], table, " ".join([f"{chapter.title}.", *chapter.notes]))


def _add_frontier(writer: Writer, report: Report) -> None:
    if curve := report.curve:
        points = ((point.used, point.plan.value, point.plan.cost) for point in curve.frontier.points)
        header = [curve.name, f"Best {score_word(report)}", "Cost"]
        writer.sheet("Frontier", f"{curve.title}. {curve.frontier.verdict}.", header, points, "n")


def _add_assumptions(writer: Writer, report: Report, story: Story) -> None:
    study = report.study
    entries: list[Limit | Rule] = [*study.limits, *study.rules]
    rows: list[list[Cell]] = [["The plan", remark] for remark in story.chapters[0].remarks]
    rows += story.assumptions.tables[0].rows
    rows += [[each.name, f"{sentence_of(study, each)}."] for each in entries if each.enabled]
    writer.sheet("Assumptions", story.assumptions.title, ["Topic", "Assumption"], rows, "tp")


def write_sheet(report: Report) -> bytes:
    writer, story = Writer(with_marks), tell(report)
    _add_summary(writer, report, story)
    _add_plan(writer, report)
    _add_limits(writer, report)
    _add_evidence(writer, story)
    _add_frontier(writer, report)
    _add_monthly_means(writer, report.study)
    _add_assumptions(writer, report, story)
    if story.comments:
        _add_table(writer, "Comments", story.comments)
    return writer.finish()
