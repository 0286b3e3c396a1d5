"""One cell as a date, in any of the ways that people and programs write them."""

import re
from datetime import date, timedelta

from matrixapp.sheets.cells import Cell, text_of
from matrixapp.sheets.languages.vocabulary import meaning, months, words

ORDERS = {"day": "Day first: 9/1 is 9 January", "month": "Month first: 9/1 is 1 September"}
_TIME = re.compile(r"[ T]\d{1,2}:\d\d.*")
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)?")
_QUARTER = re.compile(r"(?:(\d{4}) )?[qt] ([1-4])(?: (\d{4}))?")
_SPREADSHEETS_START, _UNIX_START = date(1899, 12, 30), date(1970, 1, 1)

Readings = dict[str, date]
"""A date by each order in which it can be read."""


def _date(year: str, month: str | int, day: str = "1") -> date | None:
    if len(year) not in (2, 4) or len(str(month)) > 2 or len(day) > 2:
        return None
    century = 0
    if len(year) == 2:
        century = 1900 if int(year) > 68 else 2000
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None


def _counted(digits: str) -> date | None:
    """20240131, 202401, a year, a spreadsheet's day number, or Unix time in seconds or milliseconds."""
    if compact := _COMPACT.fullmatch(digits):
        return _date(compact[1], compact[2], compact[3] or "1")
    if len(digits) == 4 and digits[:2] in ("19", "20"):
        return _date(digits, 1)
    if len(digits) == 5 and 20_000 < int(digits) < 70_000:
        return _SPREADSHEETS_START + timedelta(days=int(digits))
    return _UNIX_START + timedelta(seconds=int(digits[:10])) if len(digits) in (10, 13) else None


def _month_of(word: str) -> int | None:
    return months().get(word) or months().get(word[:4]) or months().get(word[:3])


def _with_named_month(month: int, numbers: list[str], written: str) -> date | None:
    if len(numbers) == 2:
        day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
        return _date(year, month, day)
    # Jan-24 is a month, but Jan 24 may be a day.
    is_month = len(numbers) == 1 and (len(numbers[0]) == 4 or re.search(r"[-/'’] ?\d\d$", written))
    return _date(numbers[0], month) if is_month else None


def _numbered(numbers: list[str], written: str) -> dict[str, date | None]:
    if len(numbers) == 2 and not re.fullmatch(r"\d{4},\d+|\d{4}\.\d|\d+,\d{4}", written):
        year, month = numbers if len(numbers[0]) == 4 else numbers[::-1]
        return dict.fromkeys(ORDERS, _date(year, month) if year[:2] in ("19", "20") and year[3:] else None)
    if len(numbers) != 3:
        return {}
    if len(numbers[0]) == 4:
        return dict.fromkeys(ORDERS, _date(*numbers))
    first, second, year = numbers
    return {"day": _date(year, second, first), "month": _date(year, first, second)}


def readings(cell: Cell) -> Readings:
    """A month counts as its first day."""
    written = _TIME.sub("", text_of(cell)[:80])
    if (iso := _ISO.fullmatch(written)) and (day := _date(*iso.groups())):
        return dict.fromkeys(ORDERS, day)
    text = words(written)
    numbers = re.findall(r"\d+", text)
    names = [word for word in re.findall(r"[a-z]{3,}", text) if not meaning(word).has("weekday", "filler")]
    found: dict[str, date | None]
    if written.isdecimal():
        found = dict.fromkeys(ORDERS, _counted(text))
    elif (quarter := _QUARTER.fullmatch(text)) and (year := quarter[1] or quarter[3]):
        found = dict.fromkeys(ORDERS, _date(year, 3 * int(quarter[2]) - 2))
    elif not names:
        found = _numbered(numbers, written)
    else:
        month = _month_of(names[0]) if len(names) == 1 else None
        found = dict.fromkeys(ORDERS, _with_named_month(month, numbers, written) if month else None)
    return {order: day for order, day in found.items() if day}
