"""Answering 503, in plain words, while the database cannot be used."""

import logging
import sys
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from django.core.signals import got_request_exception
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from matrixapp.services.upkeep.outages import Outage, disconnect, outage_of
from matrixapp.views.site.health import health

WORDS = {
    Outage.AWAY: "The server cannot reach its database. Try again in a moment.",
    Outage.UNWRITABLE: "The database is not taking changes: its disk may be full. Tell your administrator.",
    Outage.LOCKED: "The database is busy with a long change. Try again in a moment.",
}
RETRY_SECONDS = 10

log = logging.getLogger(__name__)


def _note_fault(request: Any = None, **_: Any) -> None:
    if request is not None:
        request.fault = sys.exception()


def _is_no_outage(record: logging.LogRecord) -> bool:
    """An outage gets one line in the log, not a traceback for each request."""
    return not (record.exc_info and outage_of(record.exc_info[1]))


def _unavailable(request: HttpRequest, words: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        response: HttpResponse = JsonResponse({"detail": words}, status=503)
    else:
        # Without the request, since its user is in the database.
        response = HttpResponse(render_to_string("503.html", {"words": words}), status=503)
    if "HX-Request" in request.headers:  # a grid would take this header as final, and stop retrying
        response["X-Refusal"] = quote(words)
    response["Retry-After"], response["Cache-Control"] = RETRY_SECONDS, "no-store"
    return response


class OutageMiddleware:
    """Django turns another middleware's exception into a 500 at once, so that 500 is replaced afterwards."""

    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.respond = respond
        got_request_exception.connect(_note_fault)
        logging.getLogger("django.request").addFilter(_is_no_outage)

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.respond(request)
        fault = vars(request).pop("fault", None)
        if (outage := outage_of(fault)) is None:
            return response
        log.error("The database cannot be used: %s", fault)
        disconnect()
        answer = _unavailable(request, WORDS[outage])
        for header, value in response.items():
            if header != "Content-Length":
                answer.setdefault(header, value)
        return answer

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        """The health check is answered before anything looks up a session."""
        return health(request) if view is health else None
