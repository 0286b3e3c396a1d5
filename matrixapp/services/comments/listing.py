"""Comments as plain values, for the API and the command line."""

from dataclasses import dataclass
from datetime import datetime

from matrixapp.models import Scenario
from matrixapp.services.comments.threads import threads_of


@dataclass(frozen=True)
class ListedComment:
    id: int
    about: str
    title: str
    object: str | None
    to: str | None
    run: int | None
    text: str
    author: str | None
    created: datetime
    settled: datetime | None
    settled_by: str | None


def list_comments(scenario: Scenario) -> list[ListedComment]:
    """Those on the objects and on this scenario's plan, oldest first."""
    listed = [
        ListedComment(
            id=comment.pk,
            about=comment.about,
            title=thread.title,
            object=thread.subject.object or None,
            to=thread.subject.to,
            run=comment.run_key,
            text=comment.text,
            author=comment.author.username if comment.author else None,
            created=comment.created,
            settled=comment.settled,
            settled_by=comment.settled_by.username if comment.settled_by else None,
        )
        for thread in threads_of(scenario.study)
        if thread.subject.scenario in (None, scenario.pk)
        for comment in thread.comments
    ]
    return sorted(listed, key=lambda comment: comment.id)
