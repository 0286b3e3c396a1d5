"""The plan as a spreadsheet, with every object and move."""

from matrixapp.reports.content import Cell, Report, Table
from matrixapp.sheets.workbook.output_sheet import Writer
from matrixapp.study.numbers.exact import shown, unscaled
from matrixapp.study.plan.moves import choice_of
from matrixapp.study.schema import Study
from matrixapp.study.selection.months import HOW, monthly_means
from matrixapp.study.selection.shares import PRICE, RETURN
from matrixapp.study.wording.results import place

MOST_SUMS = 300_000  # beyond one for each object


def _everyone(report: Report) -> Table:
    options = report.options
    choice = choice_of(options, report.plan)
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
        report.name_header,
        "Group",
        "Today",
        "Plan",
        "Score today",
        "Score with the plan",
        report.cost_header,
    ]
    return Table("Today against the plan", header, rows, "ttttnnn")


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


def _add_summary(writer: Writer, report: Report) -> None:
    result = report.result
    figures = [
        ("Score today", result.current_value),
        ("Score with the plan", report.value),
        ("Ideal score", result.ideal_value),
        ("No plan scores over", result.bound),
        (report.cost_header, report.cost),
        ("Moves", report.moved),
    ]
    hint = f"{report.study.name} · {report.subtitle}. {report.headline}. {report.verdict}."
    writer.sheet("Summary", hint, ["Figure", "Amount"], figures, "tn")


def _add_plan(writer: Writer, report: Report) -> None:
    if report.study.kind == "selection":
        tables = {table.title: table for table in (report.moves, report.areas)}
    else:
        tables = {"Plan": _everyone(report), "Moves": report.moves, "Areas": report.areas}
    for name, table in tables.items():
        writer.sheet(name, table.title, table.header, table.rows, table.kinds)


def _add_limits(writer: Writer, report: Report) -> None:
    sums = report.result.limits
    title = report.limits.title
    if len(sums) > MOST_SUMS + len(report.plan):
        title = f"{title}: of {shown(len(sums))} sums, those nearest to each limit"
        sums = [gauge.use for gauge in report.gauges if gauge.use]
    uses = ((use.name, use.for_, use.used, use.min, use.max) for use in sums)
    writer.sheet("Limits", title, ["Limit", "For", "Used", "At least", "At most"], uses, "ttnnn")


def _add_risk(writer: Writer, report: Report) -> None:
    if risk := report.risk:
        writer.sheet("Risk", " ".join(risk.notes) or risk.empty, risk.header, risk.rows, risk.kinds)


def _add_frontier(writer: Writer, report: Report) -> None:
    if report.curve:
        steps = ((point.used, point.plan.value, point.plan.cost) for point in report.curve.frontier.points)
        hint = f"{report.curve.title}. {report.curve.frontier.verdict}."
        writer.sheet("Frontier", hint, [report.curve.limit.name, "Best score", "Cost"], steps, "n")


def _add_assumptions(writer: Writer, report: Report) -> None:
    meanings = [f"{name}: {sentence}." for name, sentence, *_ in report.limits.rows]
    notes = ([each] for each in [*report.standing, *report.assumptions, *meanings])
    writer.sheet("Assumptions", "What the plan rests on", ["Assumption"], notes, "p")


def write_sheet(report: Report) -> bytes:
    writer = Writer()
    _add_summary(writer, report)
    _add_plan(writer, report)
    _add_limits(writer, report)
    _add_risk(writer, report)
    _add_frontier(writer, report)
    _add_monthly_means(writer, report.study)
    _add_assumptions(writer, report)
    return writer.finish()
