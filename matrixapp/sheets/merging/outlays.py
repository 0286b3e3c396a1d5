"""A list's costs: one column, a low and a high one, or parts; and spending that is written as negative."""

from decimal import Decimal

from matrixapp.sheets.cells import FileQuestion
from matrixapp.sheets.settings import Settings
from matrixapp.sheets.values.columns import Columns
from matrixapp.study.errors import quoted
from matrixapp.study.matrix.criteria import times, total
from matrixapp.study.numbers.exact import Number
from matrixapp.study.schema import Amount
from matrixapp.study.uncertain import HIGH, LIKELY, LOW, Words, corner, order_fault

Costs = list[Amount | None]
_NEGATIVES = {"negative": "money spent", "positive": "income"}


def as_amount(ends: list[Number]) -> Amount:
    return ends[LIKELY] if ends[LOW] == ends[HIGH] else ends


def sum_of(parts: tuple[Amount | None, ...], words: Words) -> Amount | None:
    given = [part for part in parts if part is not None]

    def end(which: int) -> Number:
        return total(corner(part, which, words) for part in given)

    return as_amount([end(LOW), end(LIKELY), end(HIGH)]) if given else None


def _ranges(columns: Columns, likely: Costs, words: Words) -> Costs:
    """With no likely cost, it is halfway between the ends. An end that is missing is the likely cost."""
    table = columns.table
    found: Costs = []
    places = [table.column(role) for role in ("cost-low", "cost-high")]
    lows, highs = map(columns.numbers, places)
    for row, low, middle, high in zip(table.rows, lows, likely, highs, strict=True):
        ends = [end for end in (low, high) if end is not None]
        if not ends:
            found.append(middle)
            continue
        if middle is None:
            centre = times(total([ends[0], ends[-1]]), Decimal("0.5"))
        else:
            centre = corner(middle, LIKELY, words)
        amount = [centre if each is None else each for each in (low, centre, high)]
        if (fault := order_fault(amount)) and max(amount) > 0:
            columns.fault(row, next(place for place in places if place is not None), fault)
        found.append(as_amount(sorted(amount)))
    titles = " and ".join(quoted(table.title(place)) for place in places if place is not None)
    if table.column("cost") is None and not table.columns_of("cost-part"):
        columns.findings.doubt(
            f"Each cost is a range between {titles}. The plan counts it halfway between them."
        )
    else:
        columns.findings.notes.append(f"Each cost is a range, with its ends in {titles}.")
    return found


def _turned(amount: Amount | None) -> Amount | None:
    if isinstance(amount, list):
        return [times(end, -1) for end in reversed(amount)]
    return amount if amount is None or isinstance(amount, str) else times(amount, -1)


def _are_outlays_negative(columns: Columns, costs: Costs, words: Words) -> bool:
    """Cash flows show what is spent as negative, where a study shows income so."""
    figures = [corner(cost, LIKELY, words) for cost in costs if cost]
    negative = sum(figure < 0 for figure in figures)
    table = columns.table
    if not negative:
        return False
    title = quoted(table.title(next(c for c, role in table.roles.items() if role.startswith("cost"))))
    if negative == len(figures) > 1:
        text = f"Every amount in {title} is negative, so each is read as money spent."
        columns.findings.doubt(FileQuestion("outlays", text, {"positive": "to read them as income"}))
        return True
    if 2 * negative > len(figures) > 1:
        text = f"Most amounts in {title} are negative. What is a negative one?"
        columns.findings.ask(FileQuestion("outlays", text, _NEGATIVES))
    else:
        columns.findings.notes.append(f"A negative amount in {title} counts as income.")
    return False


def costs_of(columns: Columns, words: Words, settings: Settings) -> Costs:
    table = columns.table
    costs = columns.amounts(table.column("cost"), words)
    if parts := [columns.amounts(column, words, gaps=True) for column in table.columns_of("cost-part")]:
        costs = [sum_of(row, words) for row in zip(costs, *parts, strict=True)]
    if table.columns_of("cost-low") or table.columns_of("cost-high"):
        costs = _ranges(columns, costs, words)
    return as_spending(columns, costs, words, settings)


def as_spending(columns: Columns, costs: Costs, words: Words, settings: Settings) -> Costs:
    are_negative = (
        settings.outlays == "negative" if settings.outlays else _are_outlays_negative(columns, costs, words)
    )
    return list(map(_turned, costs)) if are_negative else costs


def _are_cash_flows(years: list[Costs], words: Words) -> bool:
    """Most rows begin below zero, and some amount is above it."""
    rows = [[corner(cost, LIKELY, words) for cost in row if cost] for row in zip(*years, strict=True)]
    firsts = [row[0] for row in rows if row]
    has_gain = any(figure > 0 for row in rows for figure in row)
    return has_gain and 2 * sum(first < 0 for first in firsts) > len(firsts)


def as_yearly_spending(columns: Columns, years: list[Costs], words: Words, settings: Settings) -> list[Costs]:
    """A sign means the same in every year."""
    if not settings.outlays and _are_cash_flows(years, words):
        text = "Most rows begin with a negative amount, as cash flows do. What is a negative one?"
        columns.findings.ask(FileQuestion("outlays", text, _NEGATIVES))
        return years
    spent = iter(as_spending(columns, [cost for year in years for cost in year], words, settings))
    return [[next(spent) for _ in year] for year in years]
