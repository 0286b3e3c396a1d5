"""Which year a start or a deadline is in, where it is a date and the years are fiscal."""

from calendar import month_name

from matrixapp.sheets.cells import Cell, FileQuestion, Findings, text_of
from matrixapp.sheets.settings import FISCAL, Settings
from matrixapp.sheets.values.days import ORDERS, readings
from matrixapp.sheets.values.periods import Calendar, Dating, stamp_in
from matrixapp.study.errors import quoted
from matrixapp.study.wording.results import long_date

_OF_ONE_NUMBER = ("january", "april", "april-before", "july-before", "october-before")  # such as FY27


def written(date: Cell) -> str:
    return quoted(text_of(date).removesuffix(" 00:00:00"))


def dating_of(dates: list[Cell], settings: Settings) -> Dating:
    """A date such as 31/12/2027 shows the order of the others."""
    orders = {order for cell in dates if len(found := readings(cell)) == 1 for order in found}
    return Dating(FISCAL.get(settings.fiscal, 0), orders.pop() if len(orders) == 1 else settings.dates)


def _first_month(name: str, date: Cell) -> FileQuestion:
    stamp = stamp_in(name)
    year = stamp.number if stamp else 0
    is_span = any(mark in name for mark in "/-–")
    keys = [key for key in FISCAL if FISCAL[key] > 0] if is_span else _OF_ONE_NUMBER
    answers = {key: f"{month_name[FISCAL[key] % 12 + 1]} {year + FISCAL[key] // 12}" for key in keys}
    return FileQuestion("fiscal", f"To find the year of {written(date)}: when does {name} begin?", answers)


def ask_about(dates: list[Cell], calendar: Calendar, settings: Settings, findings: Findings) -> bool:
    """Returns whether the dates must wait for an answer."""
    if dates and calendar.are_fiscal and not settings.fiscal:
        findings.ask(_first_month(calendar.names[0], dates[0]))
        return True
    dating = dating_of(dates, settings)
    if unclear := [cell for cell in dates if len(dating.years(cell)) > 1]:
        answers = {order: long_date(readings(unclear[0])[order]) for order in ORDERS}
        findings.ask(FileQuestion("dates", f"Which date is {written(unclear[0])}?", answers))
    return bool(unclear)
