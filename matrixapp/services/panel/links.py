"""A member's link: a secret that is shown once, and of which only a digest is stored."""

import secrets
from dataclasses import dataclass

from django.utils import timezone

from matrixapp.models import PanelLink, Panellist, Study
from matrixapp.services.accounts.setup import digest_of
from matrixapp.services.history.journal import note
from matrixapp.services.locks import lock
from matrixapp.services.store.turns import writing
from matrixapp.study.errors import StudyError

State = PanelLink.State
SECRET_BYTES = 16  # in hex, since a mail program takes a last "-" or "_" for punctuation
DOOR = "/panel/#"  # a browser sends what follows the # to no server, so it is in no log and no referrer
ENDED = {
    State.WITHDRAWN: "This link has been withdrawn. If you should still answer, ask for a new one.",
    State.CLOSED: "The panel has closed, so this link has ended. The answers that you gave are kept.",
}
REOPENED = "This link ended when the panel closed. It has been reopened since, so ask for a new link."


class LinkEndedError(StudyError):
    def __init__(self, state: PanelLink.State, words: str = "") -> None:
        super().__init__(words or ENDED[state])
        self.state = state


@dataclass(frozen=True)
class Invitation:
    member: Panellist
    secret: str

    @property
    def path(self) -> str:
        """The link, without the site's address."""
        return DOOR + self.secret


def open_links(study: Study) -> dict[int, PanelLink]:
    """By the member's primary key."""
    return {link.member_key: link for link in study.panel_links.filter(state=State.OPEN)}


def end_links(study: Study, state: PanelLink.State, member: Panellist | None = None) -> int:
    """One member's, or everyone's, under the study's lock. Returns how many there were."""
    links = study.panel_links.filter(state=State.OPEN)
    return (links.filter(member_key=member.pk) if member else links).update(state=state)


def make_link(study: Study, member: Panellist) -> Invitation:
    """Under the study's lock. Any earlier link of the member is withdrawn."""
    end_links(study, State.WITHDRAWN, member)
    secret = secrets.token_hex(SECRET_BYTES)
    study.panel_links.create(member_key=member.pk, digest=digest_of(secret))
    return Invitation(member, secret)


def issue_link(*, member: Panellist) -> Invitation:
    study = member.panel.study
    with lock(study.pk):
        if not study.panels.filter(members=member, closed=False).exists():
            raise StudyError("The panel is closed. Reopen it first.")
        note(study, "Panel", f"Made a new link for {member.name}")
        return make_link(study, member)


def withdraw_link(*, member: Panellist) -> None:
    """The member's answers stay."""
    study = member.panel.study
    with lock(study.pk):
        if end_links(study, State.WITHDRAWN, member):
            note(study, "Panel", f"Withdrew the link of {member.name}")


def find_link(secret: str) -> PanelLink | None:
    return PanelLink.objects.filter(digest=digest_of(secret)).first()


def member_of(link: PanelLink) -> Panellist:
    """As things stand now. History can close a panel, or remove a member, without touching the link."""
    state = PanelLink.objects.filter(pk=link.pk).values_list("state", flat=True).first()
    members = Panellist.objects.filter(panel__study=link.study_id, panel__study__deleted=None)
    member = members.filter(pk=link.member_key).select_related("panel__study").first()
    if member is None or state in (None, State.WITHDRAWN):
        raise LinkEndedError(State.WITHDRAWN)
    if member.panel.closed:
        raise LinkEndedError(State.CLOSED)
    if state == State.CLOSED:
        raise LinkEndedError(State.WITHDRAWN, REOPENED)
    return member


def mark_opened(link: PanelLink) -> None:
    if link.opened is None:
        with writing():
            PanelLink.objects.filter(pk=link.pk, opened=None).update(opened=timezone.now())
