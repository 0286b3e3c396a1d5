"""A member's way in, without an account.

The link's secret follows a #, so it is in no address that a server sees. The door's script posts it, and it
comes back as a cookie for that link's own address alone. One browser can so hold several members' links.
"""

from functools import partial
from urllib.parse import quote

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from matrixapp.services.panel.links import LinkEndedError, State, find_link, mark_opened, member_of
from matrixapp.services.panel.sitting import Sitting
from matrixapp.services.store.loading import noun_of
from matrixapp.study.numbers.styles import style
from matrixapp.views.panel.answering import Answering
from matrixapp.views.workspace import use_numbers_of

COOKIE = "stratmatrix_panel"
TITLES = {State.WITHDRAWN: "This link has been withdrawn", State.CLOSED: "The panel has closed"}
UNKNOWN = "This is no link of a panel here. Check that all of it was copied, or ask for a new one."
NOT_OPENED = "Open the link that you were sent, to go on with your answers. Those that you gave are saved."


def _shut(request: HttpRequest, title: str, words: str, status: int) -> HttpResponse:
    """A page, with the same words in a header for a script to show."""
    response = render(request, "panel/answering/shut.html", {"title": title, "words": words}, status=status)
    response["X-Refusal"] = quote(words)
    return response


def _ended(request: HttpRequest, error: LinkEndedError) -> HttpResponse:
    return _shut(request, TITLES[error.state], str(error), 410)


@login_not_required
@never_cache
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def door(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return render(request, "panel/answering/door.html")
    secret = request.POST.get("link", "").rpartition("#")[2].strip().rstrip(".,;)>")  # as a message may end
    if (link := find_link(secret)) is None:
        return _shut(request, "This link does not work", UNKNOWN, 404)
    try:
        member_of(link)
    except LinkEndedError as error:
        return _ended(request, error)
    mark_opened(link)
    address = reverse("panel-questions", args=[link.pk])
    response = redirect(address)
    response.set_cookie(COOKIE, secret, path=address, secure=settings.HTTPS, httponly=True, samesite="Lax")
    return response


@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def questions(request: HttpRequest, link: int) -> HttpResponse:
    held = find_link(request.COOKIES.get(COOKIE, ""))
    if held is None or held.pk != link:
        return _shut(request, "Open your link", NOT_OPENED, 404)
    if "leave" in request.POST:
        response = _shut(request, "You have left", NOT_OPENED, 200)
        response.delete_cookie(COOKIE, path=request.path, samesite="Lax")
        return response
    try:
        sitting = Sitting(member_of(held), held)
        use_numbers_of(request, sitting.study)
        return Answering(request, sitting, partial(_draw, request, sitting)).respond()
    except LinkEndedError as error:
        return _ended(request, error)


def _draw(request: HttpRequest, sitting: Sitting, template: str, **context: object) -> HttpResponse:
    frame = {
        "frame": "panel/answering/base.html",
        "noun": noun_of(sitting.study),
        "number_style": style.get(),
    }
    return render(request, template, frame | context)
