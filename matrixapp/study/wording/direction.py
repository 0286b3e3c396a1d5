"""Names that run from right to left, inside sentences that run from left to right."""

import unicodedata

_OWN_DIRECTION, _LEFT_TO_RIGHT, _END = "\u2068", "\u2066", "\u2069"  # Unicode's isolates
_MARK = "\u200e"  # an invisible left-to-right letter
_AS_MARKS = str.maketrans(dict.fromkeys((_OWN_DIRECTION, _LEFT_TO_RIGHT, _END), _MARK))
_DROPPED = str.maketrans(dict.fromkeys((_OWN_DIRECTION, _LEFT_TO_RIGHT, _END)))


def _has_right_to_left(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(each) in ("R", "AL", "AN") for each in text)


def isolated(name: str) -> str:
    """The name, kept from changing places with its neighbours. Most names stay as they are."""
    return f"{_OWN_DIRECTION}{name}{_END}" if _has_right_to_left(name) else name


def arrow(before: str, after: str) -> str:
    """ "A → B", with A on the left in any script, so that the arrow points at B."""
    text = f"{isolated(before)} → {isolated(after)}"
    return f"{_LEFT_TO_RIGHT}{text}{_END}" if _has_right_to_left(text) else text


def with_marks(text: str) -> str:
    """The same order for office programs, some of which draw an isolate as a box."""
    return text.translate(_AS_MARKS)


def without_isolates(text: str) -> str:
    """For measuring or searching a text."""
    return text.translate(_DROPPED)
