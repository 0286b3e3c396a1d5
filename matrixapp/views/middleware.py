"""What every request goes through: signing in, the content security policy, and refusals."""

from collections.abc import Callable
from typing import Any
from urllib.parse import quote, urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied, RequestDataTooBig, TooManyFieldsSent
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views import defaults
from django_htmx.http import HttpResponseClientRedirect

from matrixapp.services.history.journal import acting
from matrixapp.services.runs.lifecycle import BusyError
from matrixapp.study.errors import StudyError
from matrixapp.study.numbers.styles import POINT, in_style

POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def _is_api(request: HttpRequest) -> bool:
    return request.resolver_match is not None and request.resolver_match.namespace == "api"


class SignInMiddleware(LoginRequiredMiddleware):
    """Every page needs a signed-in user unless it says otherwise. The API asks for a token instead."""

    def process_view(self, request: HttpRequest, *view: Any) -> Any:
        return None if _is_api(request) else super().process_view(request, *view)

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        """There is one sign-in page, for the admin too, and it is never swapped into part of another page."""
        if page := request.headers.get("HX-Current-URL"):
            return HttpResponseClientRedirect(redirect_to_login(urlsplit(page).path).url)
        return redirect_to_login(request.get_full_path())


def refusal(request: HttpRequest, words: str, status: int) -> HttpResponse:
    """A page, with the same words in a header for a script to show."""
    response = render(request, "refused.html", {"words": words}, status=status)
    response["X-Refusal"] = quote(words[:500])
    return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent):
        return refusal(request, "That is too much to send at once. Upload it as a file instead.", 413)
    return defaults.bad_request(request, exception)


class GuardMiddleware:
    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        earlier = acting.set(lambda: request.user)
        try:
            with in_style(POINT):  # a view may put another in force, until the request ends
                response = self.respond(request)
        finally:
            acting.reset(earlier)
        response["Content-Security-Policy"] = POLICY
        return response

    def process_view(self, request: HttpRequest, *_: Any) -> HttpResponse | None:
        fields = [*request.GET.values(), *(() if _is_api(request) else request.POST.values())]
        if any("\x00" in str(field) for field in fields):
            return refusal(request, "Text cannot hold a NUL character.", 400)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, PermissionDenied):
            return refusal(request, str(error) or "You may not do that.", 403)
        if isinstance(error, StudyError):
            return refusal(request, str(error), 429 if isinstance(error, BusyError) else 400)
        return None
