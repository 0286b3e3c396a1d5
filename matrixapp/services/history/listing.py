"""A study's changes with their words, for programs and the command line."""

from dataclasses import dataclass
from datetime import datetime
from itertools import groupby
from operator import attrgetter

from matrixapp.models import Entry, Study

PAGE = 100


@dataclass(frozen=True)
class Noted:
    id: int
    created: datetime
    author: str | None
    place: str
    texts: list[str]


def latest_changes(study: Study, before: int | None = None) -> list[Noted]:
    """Newest first."""
    changes = study.changes.filter(pk__lt=before) if before else study.changes.all()
    keys = list(changes.values_list("pk", flat=True)[:PAGE])
    entries = Entry.objects.filter(change__in=keys).select_related("author").order_by("-change_id", "pk")
    noted = []
    for key, lines in groupby(entries, attrgetter("change_id")):
        first, *rest = lines
        texts = [each.text for each in (first, *rest)]
        author = first.author.username if first.author else None
        noted.append(Noted(key, first.created, author, first.place, texts))
    return noted
