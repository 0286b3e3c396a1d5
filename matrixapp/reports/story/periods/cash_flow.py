"""The cash flow: what each period has, spends, earns and leaves."""

from collections.abc import Sequence

from matrixapp.reports.content import Report
from matrixapp.reports.story.parts import Cell, Chapter, Table
from matrixapp.reports.story.periods.wording import cost_word, duration, has_income, roadmap_of, year
from matrixapp.reports.story.wording import (
    cash,
    cost_share,
    first_that_fits,
    less,
    limit_name,
    whole_budget,
)
from matrixapp.study.matrix.criteria import total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.plan.yearly import yearly_budget
from matrixapp.study.wording.listing import capital

TOPIC = "Cash flow"
CARRIED_IN, LEFT = "Carried in", "Left"

Columns = dict[str, list[Number | None]]


def _parts(report: Report) -> Columns:
    """They add up to the net cost."""
    flows = roadmap_of(report).cash
    parts: Columns = {
        capital(report.study.noun.many) if report.is_list else "Moves": [each.moves for each in flows],
        "Actions": [each.actions for each in flows],
        "Bonuses": [each.bonuses for each in flows],
        "Running costs": [each.running for each in flows],
        "Income": [each.income for each in flows],
    }
    unused = {"Actions": report.is_list, "Bonuses": not report.study.bonuses}
    return {name: amounts for name, amounts in parts.items() if any(amounts) or not unused.get(name)}


def table(report: Report, *, is_brief: bool = False) -> Table:
    """A brief one has no column of zeros, and no part that is the whole cost."""
    years, parts = report.years, _parts(report)
    if is_brief:
        parts = {name: amounts for name, amounts in parts.items() if any(amounts)}
        parts = parts if len(parts) > 1 else {}
    columns: list[tuple[str, Sequence[Number | None]]] = [
        ("Budget", [each.budget for each in years]),
        (CARRIED_IN, [each.carried_in for each in years]),
        *parts.items(),
        (cost_word(report), [each.spent for each in years]),
        (LEFT, [each.left for each in years]),
    ]
    columns = [(name, amounts) for name, amounts in columns if any(each is not None for each in amounts)]
    rows: list[list[Cell]] = [
        [each.period, *("" if (amount := amounts[t]) is None else amount for _, amounts in columns)]
        for t, each in enumerate(years)
    ]
    header = [capital(year(report)), *(name for name, _ in columns)]
    balances = (CARRIED_IN, LEFT) if CARRIED_IN in header else ()  # they would count the same money twice
    summed = [k for k, name in enumerate(header) if k and name not in balances]
    return Table(TOPIC, header, rows, "t" + "n" * len(columns), summed, duration(report))


def notes(report: Report) -> list[str]:
    currency = report.study.currency
    said = [f"Amounts are in {currency}."] if currency else []
    if budget := yearly_budget(report.study):
        fate = "carried over" if budget.carry_over else "not carried over"
        said.append(f"What a {year(report)} leaves of {limit_name(report, budget)} is {fate}.")
    if has_income(report):
        is_by_steps = any(cost < 0 for task in roadmap_of(report).tasks for cost in task.costs)
        said.append(f"Income{', with what a step frees,' if is_by_steps else ''} is a negative cost.")
    if len(set(report.result.cost_range or ())) > 1:
        said.append("Where a cost is a range, this is its likely amount.")
    return said


def _of_income(report: Report) -> str:
    income = -total(each.income for each in roadmap_of(report).cash)
    if not income:
        return ""
    spending, opening = total([report.cost, income]), f"Income of {cash(report, income)}"
    if spending <= 0:
        return f"The plan frees {cash(report, -report.cost)} in {duration(report)}"
    part = "all" if income >= spending else cost_share(income, spending)
    return f"{opening} pays for {part} of the {cash(report, spending)} spent in {duration(report)}"


def _of_budget(report: Report) -> str:
    if (budget := whole_budget(report)) is None or not 0 <= report.cost <= budget:
        return ""
    if report.cost == budget:
        return f"The plan spends all of its {cash(report, budget)} in {duration(report)}"
    left = cash(report, less(budget, report.cost))
    return (
        f"The plan spends {cash(report, report.cost)} in {duration(report)}, and leaves {left} of the budget"
    )


def chapter(report: Report) -> Chapter | None:
    brief = table(report, is_brief=True)
    if len(brief.header) <= 2 or not any(any(each) for each in roadmap_of(report).cash):
        return None
    whole = f"The plan's {cost_word(report).lower()} is {cash(report, report.cost)} in {duration(report)}"
    title = first_that_fits(_of_income(report), _of_budget(report), whole)
    return Chapter(TOPIC, title, tables=[brief], notes=notes(report))
