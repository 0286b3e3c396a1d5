"""The number style in force: whether 1,234 is over a thousand or a little over one.

Pages and reports put their study's style in force, so that what is printed can be typed back.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

POINT, COMMA = "point", "comma"
MARKS = {POINT: ".", COMMA: ","}
EXAMPLES = {POINT: "Point: 1,234.5", COMMA: "Comma: 1\u00a0234,5"}
_TO_COMMA = str.maketrans(",.", "\u00a0,")

style: ContextVar[str] = ContextVar("style", default=POINT)


@contextmanager
def in_style(wanted: str | None) -> Iterator[None]:
    """Without a style, the one in force stays so."""
    earlier = style.set(wanted or style.get())
    try:
        yield
    finally:
        style.reset(earlier)


def styled(number: str) -> str:
    """A number as Python formats it, in the style in force."""
    return number if style.get() == POINT else number.translate(_TO_COMMA)
