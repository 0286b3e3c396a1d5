"""The number style in force: whether 1,234 is over a thousand or a little over one.

Pages and reports put their study's style in force, so that what is printed can be typed back.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

POINT, COMMA = "point", "comma"
MARKS = {POINT: ".", COMMA: ","}
EXAMPLES = {POINT: "Point: 1,234.5", COMMA: "Comma: 1\u00a0234,5"}
_TO_COMMA = str.maketrans(",.", "\u00a0,")
_SEPARATORS = {POINT: re.compile(r"(?<=\d),(?=\d{3}(?!\d))"), COMMA: re.compile("\u00a0")}

style: ContextVar[str] = ContextVar("style", default=POINT)
unit: ContextVar[str] = ContextVar("unit", default="")
"""The study's currency. After a typed number it adds nothing, even if it has a scale, as k€ has."""


@contextmanager
def in_style(wanted: str | None) -> Iterator[None]:
    """Without a style, the one in force stays so. A unit that is set within ends with it too."""
    earlier, earlier_unit = style.set(wanted or style.get()), unit.set(unit.get())
    try:
        yield
    finally:
        style.reset(earlier)
        unit.reset(earlier_unit)


def styled(number: str) -> str:
    """A number as Python formats it, in the style in force."""
    return number if style.get() == POINT else number.translate(_TO_COMMA)


def ungrouped(text: str) -> str:
    """Without the thousands separators of the style in force."""
    return _SEPARATORS[style.get()].sub("", text)
