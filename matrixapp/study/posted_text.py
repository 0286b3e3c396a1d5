"""Telling a text that a user has changed from one that only a browser has."""

from collections.abc import Iterable, Iterator


def as_stored(posted: str, *stored: str) -> str:
    """The stored text of which the posted one is only what a form makes; if there is none, the posted one.

    A one-line box drops line breaks, any other control sends them as CR LF, and padding is trimmed.
    """
    posted = _unified(posted)
    return posted if posted in stored else next(_shown_as(posted.strip(), stored), posted)


def _unified(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _shown_as(posted: str, stored: Iterable[str]) -> Iterator[str]:
    for text in stored:
        if posted in (_unified(text).strip(), _unified(text).replace("\n", "").strip()):
            yield text
