"""The panel's page: starting one, inviting members, seeing who has finished, and closing it."""

from typing import Any, NamedTuple
from urllib.parse import quote, urlsplit

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache

from matrixapp.models import Panel, Scenario
from matrixapp.services.panel import links, running
from matrixapp.services.panel.links import Invitation
from matrixapp.services.panel.progress import Questionnaire, progress_of
from matrixapp.services.store.panel import has_closed_panel, panel_of
from matrixapp.study.errors import StudyError
from matrixapp.views.panel.forms import InviteForm, tasks_in
from matrixapp.views.panel.settings import edit_settings
from matrixapp.views.workspace import alone, is_htmx, open_scenario, page

THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
STALE = "That member’s link has changed since this page was drawn, so nothing was done."


class Shown(NamedTuple):
    """A new link, for the one page that can show it."""

    name: str
    address: str
    mail: str


def _shown(request: HttpRequest, stored: Panel, invitation: Invitation) -> Shown:
    address = request.build_absolute_uri("/").rstrip("/") + invitation.path
    body = "\n\n".join(
        filter(None, [stored.brief[:1000], "This link is yours alone, and needs no account:", address])
    )
    return Shown(invitation.member.name, address, f"mailto:?subject={quote(stored.title)}&body={quote(body)}")


def _standing(stored: Panel) -> dict[str, Any]:
    progress = progress_of(Questionnaire(stored))
    return {
        "panel": stored,
        "members": progress,
        "finished": sum(each.is_finished for each in progress),
        "unlinked": sum(each.link is None for each in progress),
    }


@never_cache
@alone
def panel(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if (stored := panel_of(scenario.study)) is None:
        return HttpResponse(status=204) if is_htmx(request) else edit_settings(request, scenario)
    if is_htmx(request):
        return page(request, scenario, "panel/refresh.html", "panel", **_standing(stored))
    form, invitations, fault = InviteForm(request.POST if "names" in request.POST else None), [], ""
    if request.method == "POST":
        try:
            invitations = _invite(scenario, form) if form.is_bound else _act(request, stored)
        except StudyError as error:
            fault = str(error)
        if not (invitations or fault or form.errors):
            return redirect("panel", key)
    # A new link is in this response alone: a message for the next page would be kept in a cookie.
    return page(
        request,
        scenario,
        "panel/page.html",
        "panel",
        **_standing(stored),
        form=InviteForm() if invitations else form,
        invitations=[_shown(request, stored, each) for each in invitations],
        is_local=urlsplit(request.build_absolute_uri()).hostname in THIS_COMPUTER,
        fault=fault,
    )


def _invite(scenario: Scenario, form: InviteForm) -> list[Invitation]:
    if not form.is_valid():
        return []
    return running.invite(study=scenario.study, names=form.listed(), **tasks_in(form.cleaned_data["task"]))


def _act(request: HttpRequest, stored: Panel) -> list[Invitation]:
    """A button's value is the deed, and for one member also their key and that of the link that they had."""
    study, (deed, _, subject) = stored.study, request.POST.get("do", "").partition(":")
    if deed == "link-all":
        return running.issue_missing_links(study=study)
    if deed in ("link", "withdraw"):
        present = {key: link.pk for key, link in links.open_links(study).items()}
        members = {f"{each.pk}:{present.get(each.pk, '')}": each for each in stored.members.all()}
        if subject not in members:  # sending the form again must not withdraw the link that it has just made
            raise StudyError(STALE)
        if deed == "link":
            return [links.issue_link(member=members[subject])]
        links.withdraw_link(member=members[subject])
        messages.success(request, f"The link of {members[subject].name} is withdrawn. Their answers stay.")
    return []


def close(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    stored = panel_of(scenario.study)
    if stored is None or stored.closed:
        return redirect("panel", key)
    if request.method == "POST":
        running.close_panel(study=scenario.study)
        return redirect("panel-result", key)
    return page(request, scenario, "panel/close.html", "panel", **_standing(stored))


def reopen(request: HttpRequest, key: int) -> HttpResponse:
    scenario = open_scenario(request, key)
    if has_closed_panel(scenario.study):
        if request.method != "POST":
            return page(request, scenario, "panel/reopen.html", "panel")
        running.reopen_panel(study=scenario.study)
    return redirect("panel", key)
