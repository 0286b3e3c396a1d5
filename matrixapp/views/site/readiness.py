"""What a page asks before it sends a form, so that it never leaves what was typed for a page of refusal."""

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import resolve
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import ensure_csrf_cookie

from matrixapp.services.accounts.access import fetch
from matrixapp.views.rights import NEEDS
from matrixapp.views.workspace import user_of

OF_DELETED = ("restore-study", "erase-study")


@never_cache
@ensure_csrf_cookie
def ready(request: HttpRequest) -> HttpResponse:
    """204 if the user is signed in, and may post `to` that page."""
    try:
        route = resolve(request.GET.get("to", "/"))
    except Http404:
        return HttpResponse(status=204)
    if not route.namespace and route.url_name in NEEDS:
        _, right = NEEDS[route.url_name]
        fetch(user_of(request), route.kwargs["key"], right, deleted=route.url_name in OF_DELETED)
    return HttpResponse(status=204)
